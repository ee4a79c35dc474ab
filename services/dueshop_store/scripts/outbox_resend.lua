#!lua flags=allow-oom
local id = ARGV[1]
if not is_ours(id) then return end

local webhook = key('webhook', id)
redis.call('HSET', webhook, 'format', FORMAT, 'failures', 0)
if redis.call('HEXISTS', webhook, 'claim') == 1 then
  redis.call('HSET', webhook, 'again', 1) -- after the attempt that is under way
else
  redis.call('ZADD', OUTBOX, now, id)
end
