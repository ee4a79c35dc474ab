#!lua flags=allow-oom
local id, status, reason, has_webhook, counts = unpack(ARGV)
if not is_ours(id) or get(id, 'left') ~= '0' then return 0 end

unlist(id)
list_as(id, status)
reserve(id, 0)
set(id, 'finished_at', tostring(now))
if reason ~= '' then set(id, 'error', reason) end
redis.call('HDEL', key('run', id), 'left')
redis.call('ZREM', DEADLINES, id .. ':')
redis.call('ZADD', FINISHED, now, id)
if has_webhook == '1' then redis.call('ZADD', OUTBOX, now, id) end
count(cjson.decode(counts))
redis.call('PUBLISH', key('endings'), id)
return 1
