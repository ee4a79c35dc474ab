#!lua flags=allow-oom
-- The attempt is not held against the run, and the next reaper to look sends the task again.
local id, method, holder = unpack(ARGV)
if not holds(id, method, holder) then return end

release(id, method)
leave_line(id, method)
redis.call('HINCRBY', key('run', id), 'attempts:' .. method, -1)
redis.call('ZADD', DEADLINES, now, id .. ':' .. method)
