#!lua flags=allow-oom
local retention, batch, postponement = unpack(ARGV)

local due = redis.call('ZRANGE', FINISHED, 0, now - retention, 'BYSCORE', 'LIMIT', 0, batch)
for _, id in ipairs(due) do
  if not get(id, 'format') then
    redis.call('ZREM', FINISHED, id)
  elseif is_ours(id) and not redis.call('ZSCORE', OUTBOX, id) then
    erase(id)
  else
    redis.call('ZADD', FINISHED, now - retention + postponement, id)
  end
end
return #due
