#!lua flags=allow-oom
-- Keep a method's candidate: its best so far, or with `counts` its last word.
local id, method, holder, lease, outcome, schedule, counts = unpack(ARGV)
if not holds(id, method, holder) then return 0 end

if schedule ~= '' then
  set(id, 'candidate:' .. method, outcome)
  redis.call('HSET', key('documents', id), 'schedule:' .. method, schedule)
end
if not counts then return 0 end
count(cjson.decode(counts))
return close(id, method, outcome, lease)
