#!lua flags=allow-oom
local id = ARGV[1]
if not is_ours(id) then return end

erase(id)
redis.call('PUBLISH', key('endings'), id)
