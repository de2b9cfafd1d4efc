-- Eddy currents in 3D against independent answers. The long runs are in tests/long/eddy_3d.lua.
local t = require "support.harness"
local bearing = require "support.bearing"
local tube = require "support.tube"

t.slow("a narrow sector of the bearing, up to 100 Hz", function()
  bearing.check_sector(0.1)
end)

t.slow("a narrow sector of the magnet in its tube, on a coarse mesh", function()
  local model = tube.model(20, 25e-3):to_3d { angle = 0.1 }
  model:mesh { refinement = 0.6 }
  local run = model:transient { stop = 25e-3 / 20, step = 1e-4, tolerance = 5e-3 }
  t.close("drag", -run[#run]["fall.force"], tube.DRAG[20], 2e-2)
end)
