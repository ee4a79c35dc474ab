-- Put before every script, after FORMAT. keys.py says what each key holds.
--
-- Until a run ends, each method that has not answered is a task, "run:method", and is in exactly one of:
--   a waiting set, while its message should be in that line of the broker's;
--   the deadlines, while a worker holds it or ought to be taking it.
-- After the last answer, the final step is in the deadlines as "run:". So nothing can be forgotten.
--
-- Scripts that only carry accepted runs to their end say allow-oom, and go on when memory is full.

local function key(...)
  return 'dueshop:' .. table.concat({ ... }, ':')
end

local DEADLINES, FINISHED, OUTBOX = key('deadlines'), key('finished'), key('outbox')

local clock = redis.call('TIME')
local now = (clock[1] * 1000 + math.floor(clock[2] / 1000)) / 1000

local function get(id, field)
  return redis.call('HGET', key('run', id), field)
end

local function set(id, ...)
  redis.call('HSET', key('run', id), ...)
end

local function is_ours(id)
  return get(id, 'format') == FORMAT
end

local function count(counts)
  for _, each in ipairs(counts) do
    redis.call('HINCRBYFLOAT', key('metrics'), each[1], each[2])
  end
end

local function memory()
  local info = redis.pcall('INFO', 'memory')
  if type(info) ~= 'string' then return 0, 0 end
  return tonumber(info:match('used_memory:(%d+)')) or 0, tonumber(info:match('maxmemory:(%d+)')) or 0
end

-- Each unfinished run has memory reserved for its schedules, and the last tenth is kept in case that is short.
local function has_room(bytes)
  local used, limit = memory()
  return limit == 0 or used + (redis.call('GET', key('reserved')) or 0) + bytes < 0.9 * limit
end

local function reserve(id, bytes)
  if redis.call('INCRBY', key('reserved'), bytes - (get(id, 'reserved') or 0)) == 0 then
    redis.call('DEL', key('reserved'))
  end
  if bytes > 0 then set(id, 'reserved', bytes) else redis.call('HDEL', key('run', id), 'reserved') end
end

local function unlist(id)
  local status = get(id, 'status')
  redis.call('ZREM', key('listing', status, get(id, 'owner')), id)
  redis.call('ZREM', key('unfinished', status), id)
end

local function list_as(id, status)
  set(id, 'status', status)
  redis.call('ZADD', key('listing', status, get(id, 'owner')), get(id, 'serial'), id)
  if status == 'queued' or status == 'running' then
    redis.call('ZADD', key('unfinished', status), get(id, 'created_at'), id)
  end
end

local function join_line(id, method, line)
  set(id, 'line:' .. method, line)
  redis.call('ZADD', key('waiting', line), now, id .. ':' .. method)
end

local function leave_line(id, method)
  redis.call('ZREM', key('waiting', get(id, 'line:' .. method)), id .. ':' .. method)
end

local function is_open(id, method)
  return is_ours(id) and get(id, 'line:' .. method) ~= false
end

local function holds(id, method, holder)
  return is_ours(id) and get(id, 'holder:' .. method) == holder
end

local function extend(id, method, lease)
  leave_line(id, method)
  set(id, 'until:' .. method, tostring(now + lease))
  redis.call('ZADD', DEADLINES, now + lease, id .. ':' .. method)
end

local function release(id, method)
  redis.call('HDEL', key('run', id), 'holder:' .. method, 'since:' .. method, 'until:' .. method)
end

-- Make a method's candidate final; `otherwise` stands in if it has none. Returns 1 if that was the last
-- method, and so the caller must see to the final step.
local function close(id, method, otherwise, lease)
  leave_line(id, method)
  redis.call('ZREM', DEADLINES, id .. ':' .. method)
  redis.call('HSETNX', key('run', id), 'candidate:' .. method, otherwise)
  release(id, method)
  redis.call('HDEL', key('run', id), 'line:' .. method, 'attempts:' .. method)
  if redis.call('HINCRBY', key('run', id), 'left', -1) > 0 then return 0 end
  redis.call('ZADD', DEADLINES, now + lease, id .. ':')
  return 1
end

local function erase(id)
  for method in get(id, 'methods'):gmatch('%S+') do
    if is_open(id, method) then leave_line(id, method) end
    redis.call('ZREM', DEADLINES, id .. ':' .. method)
  end
  unlist(id)
  reserve(id, 0)
  local owner, idempotency = get(id, 'owner'), get(id, 'idempotency')
  if idempotency then redis.call('DEL', key('idempotency', idempotency, owner)) end
  redis.call('ZREM', key('listing', 'all', owner), id)
  redis.call('ZREM', DEADLINES, id .. ':')
  redis.call('ZREM', FINISHED, id)
  redis.call('ZREM', OUTBOX, id)
  redis.call('DEL', key('run', id), key('documents', id), key('webhook', id))
end
