-- The kinds of zone, in a gap that is given in millimetres.
local am = require "armature"

local zones = { KINDS = { "sliding", "analytical" }, ALL = { "remesh", "sliding", "analytical" } }

function zones.across(kind, axis, low, high)
  if kind == "remesh" then
    return am.zone.remesh {}
  end
  return am.zone[kind] { [axis] = kind == "sliding" and (low + high) / 2 * am.mm or { low * am.mm, high * am.mm } }
end

return zones
