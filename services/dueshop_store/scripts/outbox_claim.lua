#!lua flags=allow-oom
-- A claim only moves a webhook's due time on by a lease, so one whose courier dies falls due again.
local token, lease, most = ARGV[1], ARGV[2], tonumber(ARGV[3])

local claimed, passed_over = {}, 0
while #claimed < most do
  local id = redis.call('ZRANGE', OUTBOX, '-inf', now, 'BYSCORE', 'LIMIT', passed_over, 1)[1]
  if not id then break end
  if is_ours(id) then
    local webhook = key('webhook', id)
    redis.call('ZADD', OUTBOX, now + lease, id)
    redis.call('HSET', webhook, 'format', FORMAT, 'claim', token)
    redis.call('HDEL', webhook, 'again')
    table.insert(claimed, { id, redis.call('HGET', webhook, 'failures') or 0, get(id, 'about') })
  elseif get(id, 'format') then
    passed_over = passed_over + 1 -- a later version's to deliver
  else
    redis.call('ZREM', OUTBOX, id)
  end
end
return claimed
