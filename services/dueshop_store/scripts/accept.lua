#!lua flags=allow-oom
-- It checks for room itself, so that a repeated request is still answered when there is none.
local id, owner, about, tasks, most_unfinished, idempotency, fingerprint, problem, warnings = unpack(ARGV)

local earlier = idempotency ~= '' and redis.call('GET', key('idempotency', idempotency, owner))
if earlier then
  if is_ours(earlier) and get(earlier, 'fingerprint') ~= fingerprint then return { 'conflict' } end
  return { 'repeated', earlier, redis.call('HGETALL', key('run', earlier)) }
end

local unfinished = redis.call('ZCARD', key('listing', 'queued', owner))
  + redis.call('ZCARD', key('listing', 'running', owner))
if unfinished >= tonumber(most_unfinished) then return { 'too many', unfinished } end
local schedule_bytes = 10 * #problem -- five schedules, each about twice the size of the problem
if not has_room(#problem + schedule_bytes) then return redis.error_reply('FULL no room for a run') end

local methods = {}
for index, task in ipairs(cjson.decode(tasks)) do
  methods[index] = task[1]
  join_line(id, task[1], task[2])
end
local serial = redis.call('INCR', key('serial'))
set(id, 'format', FORMAT, 'owner', owner, 'serial', serial, 'created_at', tostring(now), 'about', about,
  'methods', table.concat(methods, ' '), 'left', #methods)
redis.call('HSET', key('documents', id), 'format', FORMAT, 'problem', problem, 'warnings', warnings)
if idempotency ~= '' then
  set(id, 'idempotency', idempotency, 'fingerprint', fingerprint)
  redis.call('SET', key('idempotency', idempotency, owner), id)
end
redis.call('ZADD', key('listing', 'all', owner), serial, id)
list_as(id, 'queued')
reserve(id, schedule_bytes)
count({ { 'dueshop_runs_accepted_total||', 1 } })
return { 'accepted', id, redis.call('HGETALL', key('run', id)) }
