#!lua flags=no-writes
local used, limit = memory()
return { used, limit, redis.call('ZCOUNT', key('workers'), now, '+inf') }
