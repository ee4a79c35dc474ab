#!lua flags=no-writes
local listing, before, most = unpack(ARGV)

local found = redis.call('ZRANGE', listing, before, '-inf', 'BYSCORE', 'REV', 'LIMIT', 0, most, 'WITHSCORES')
local runs = {}
for index = 1, #found, 2 do
  table.insert(runs, { found[index], found[index + 1], redis.call('HGETALL', key('run', found[index])) })
end
return runs
