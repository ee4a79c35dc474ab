#!lua flags=allow-oom
-- Whoever is running the method finds that it no longer holds it, and stops.
local id, method, otherwise, lease = unpack(ARGV)
if not is_open(id, method) then return 0 end

local best, since = get(id, 'candidate:' .. method), get(id, 'since:' .. method)
if best and since then
  local outcome = cjson.decode(best)
  outcome.seconds = math.floor((now - since) * 1000) / 1000
  set(id, 'candidate:' .. method, cjson.encode(outcome))
end
return close(id, method, otherwise, lease)
