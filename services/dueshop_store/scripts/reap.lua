#!lua flags=allow-oom
-- Returns the tasks to send again. It reads only what is due, and gives each task to one caller alone.
local lease, batch, urgent_lines = ARGV[1], ARGV[2], cjson.decode(ARGV[3])

-- Senders race, so messages may join a line a little out of order.
local DISORDER = 1

-- Lines are first in, first out: a task that joined before the one now at the front has left the line.
-- It has one lease in which to be claimed. Tasks that merely wait, however long, are never touched.
local function expect_overtaken(line)
  local front = redis.call('LINDEX', line, -1)
  local readable, joined = pcall(function() return cjson.decode(front).headers.joined + 0 end)
  if front and not readable then return end
  local passed = (front and joined or now) - DISORDER
  for _, task in ipairs(redis.call('ZRANGE', key('waiting', line), 0, passed, 'BYSCORE', 'LIMIT', 0, batch)) do
    redis.call('ZREM', key('waiting', line), task)
    redis.call('ZADD', DEADLINES, now + lease, task)
  end
end

for line in pairs(urgent_lines) do expect_overtaken(line) end

local due = {}
for _, task in ipairs(redis.call('ZRANGE', DEADLINES, 0, now, 'BYSCORE', 'LIMIT', 0, batch)) do
  local id, method = task:match('(.-):(.*)')
  if is_open(id, method) then
    redis.call('ZREM', DEADLINES, task)
    join_line(id, method, urgent_lines[get(id, 'line:' .. method)])
    count({ { 'dueshop_repairs_total||', 1 } })
    table.insert(due, { id, method })
  elseif is_ours(id) and method == '' then
    redis.call('ZADD', DEADLINES, now + lease, task)
    table.insert(due, { id, method })
  elseif get(id, 'format') and not is_ours(id) then
    redis.call('ZADD', DEADLINES, now + lease, task) -- for a newer reaper to find
  else
    redis.call('ZREM', DEADLINES, task)
  end
end
return { tostring(now), due }
