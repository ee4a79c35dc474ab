#!lua flags=allow-oom
-- Make the claims (id, token, id, token, ...) due in so many seconds. Returns how many were still held.
local seconds, release = ARGV[1], ARGV[2] == '1'

local held = 0
for index = 3, #ARGV, 2 do
  local id = ARGV[index]
  if redis.call('HGET', key('webhook', id), 'claim') == ARGV[index + 1] then
    redis.call('ZADD', OUTBOX, now + seconds, id)
    if release then redis.call('HDEL', key('webhook', id), 'claim') end
    held = held + 1
  end
end
return held
