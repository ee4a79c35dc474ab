#!lua flags=allow-oom
local id, method, holder, lease = unpack(ARGV)
if not holds(id, method, holder) then return 0 end

extend(id, method, lease)
return 1
