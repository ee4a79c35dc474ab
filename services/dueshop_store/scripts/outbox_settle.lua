#!lua flags=allow-oom
local id, token, attempt, most_kept, outcome, delay, counts = unpack(ARGV)
local webhook = key('webhook', id)
if redis.call('HGET', webhook, 'claim') ~= token then return end

local attempts = cjson.decode(redis.call('HGET', webhook, 'attempts') or '[]')
table.insert(attempts, cjson.decode(attempt))
if #attempts > tonumber(most_kept) then table.remove(attempts, 1) end
redis.call('HSET', webhook, 'attempts', cjson.encode(attempts), 'outcome', outcome)
redis.call('HDEL', webhook, 'claim')
count(cjson.decode(counts))

if redis.call('HDEL', webhook, 'again') == 1 then
  redis.call('ZADD', OUTBOX, now, id)
elseif outcome == 'failed' then
  redis.call('HINCRBY', webhook, 'failures', 1)
  redis.call('ZADD', OUTBOX, now + delay, id)
else
  redis.call('ZREM', OUTBOX, id)
  -- Nobody has heard of this result, so it gets a whole retention in which to be sent again.
  if outcome == 'abandoned' then redis.call('ZADD', FINISHED, 'XX', now, id) end
end
