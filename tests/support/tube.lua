-- A magnet in a copper tube.
local am = require "armature"
local rect = require("support.shapes").rect

local tube = {}

-- Steady, by speed, from a Fourier-Bessel integral.
tube.DRAG = { [0.1] = 0.119269, [1] = 1.19006, [5] = 5.6498, [20] = 13.0556 }

function tube.model(speed, travel, zone)
  local model = am.model { kind = "axisymmetric" }
  model:region { name = "magnet", material = am.material { br = { 0, 1.2 } }, shape = rect(0, 5, -5, 5) }
  model:region { name = "tube", material = am.materials.copper, shape = rect(6.5, 8.5, -50, 50 + travel / am.mm) }
  return model:motion { name = "fall", regions = "magnet", translate = { 0, 1 }, speed = speed, zone = zone }
end

-- Pairs of the drag and its answer, over the last quarter of a run.
function tube.drags(run, speed)
  local drags = {}
  for _, row in ipairs(run) do
    drags[#drags + 1] = row.time > 0.75 * run[#run].time and { -row["fall.force"], tube.DRAG[speed] } or nil
  end
  return drags
end

return tube
