#!lua flags=allow-oom
local id, method, holder, lease, most_attempts, given_up = unpack(ARGV)
if not is_open(id, method) then return { 'needless' } end

if not holds(id, method, holder) then
  if tonumber(get(id, 'until:' .. method) or 0) > now then return { 'needless' } end
  if redis.call('HINCRBY', key('run', id), 'attempts:' .. method, 1) > tonumber(most_attempts) then
    count({ { 'dueshop_method_failures_total|' .. method .. '|', 1 } })
    return { 'given up', close(id, method, given_up, lease) }
  end
  set(id, 'holder:' .. method, holder, 'since:' .. method, tostring(now))
end
extend(id, method, lease)
if get(id, 'status') == 'queued' then
  unlist(id)
  list_as(id, 'running')
end
return {
  'claimed',
  get(id, 'attempts:' .. method),
  string.format('%.3f', math.max(0, now - get(id, 'created_at'))),
  get(id, 'candidate:' .. method),
  redis.call('HGET', key('documents', id), 'problem'),
}
