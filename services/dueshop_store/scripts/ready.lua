#!lua
-- Redis refuses a script that does not say no-writes whenever it would refuse a write.
if not has_room(0) then return redis.error_reply('FULL no room for a run') end
