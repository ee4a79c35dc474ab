#!lua flags=no-writes
local depth, oldest = 0, now
for _, waiting in ipairs(ARGV) do
  depth = depth + redis.call('ZCARD', waiting)
  oldest = math.min(oldest, tonumber(redis.call('ZRANGE', waiting, 0, 0, 'WITHSCORES')[2]) or now)
end
return { depth, string.format('%.3f', now - oldest) }
