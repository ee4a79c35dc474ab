#!lua flags=allow-oom
local worker, seconds = unpack(ARGV)

redis.call('ZADD', key('workers'), now + seconds, worker)
redis.call('ZREMRANGEBYSCORE', key('workers'), 0, now)
