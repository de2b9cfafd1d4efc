-- Prints the cost of a 200-frequency sweep of the bearing, beside that of one frequency on the same mesh.
local am = require "armature"
package.path = arg[0]:gsub("scripts/[^/]*$", "tests/?.lua;") .. package.path
local model = require("support.bearing").model()
local bias = { currents = { coil = 1 } }

local function least_seconds(work)
  local least = math.huge
  for _ = 1, 3 do -- the first also makes the mesh, which the others keep
    local started = os.clock()
    work()
    least = math.min(least, os.clock() - started)
  end
  return least
end

local sweep
local single = least_seconds(function() model:harmonic { frequency = 1e4, bias = bias }:force_response("flotor") end)
local whole = least_seconds(function()
  sweep = model:frequency_sweep { frequencies = am.logspace(0.1, 1e4, 200), bias = bias }
end)
print(("The bearing, %d unknowns: one frequency %.3f s; 200 frequencies %.3f s, with %d factorizations: %.1f times one")
  :format(sweep.statistics.unknowns, single, whole, sweep.statistics.factorizations, whole / single))
