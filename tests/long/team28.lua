-- TEAM problem 28, a disc levitated over two coils, against a computed coupled-ring model.
local am = require "armature"
local rect = require("support.shapes").rect
local t = require "support.harness"

t.test("the disc's first peak, and where it settles", function()
  local model = am.model { kind = "axisymmetric" }
  model:coil { name = "inner", turns = 960, shape = rect(27, 55, -52, 0) }
  model:coil { name = "outer", turns = -576, shape = rect(80, 95, -52, 0) }
  model:region { name = "disc", material = am.material { sigma = 3.4e7 }, shape = rect(0, 65, 3.8, 6.8) }
  model:motion { name = "rise", regions = "disc", translate = { 0, 1 }, mass = 0.107, gravity = { 0, -9.81 },
    stops = { 0, 0.03 } }
  local function current(time)
    return 20 * math.sin(100 * math.pi * time)
  end
  local run = model:transient { stop = 1.7, currents = { inner = current, outer = current } }
  local peak, mean = 0, 0
  for _, position in ipairs(run["rise.position"]) do
    peak = math.max(peak, position)
  end
  for k = 1, 300 do
    mean = mean + run:at(1.4 + k / 1000)["rise.position"] / 300
  end
  t.close("first peak, mm", 3.8 + peak / am.mm, 19.3, 0.3 / 19.3)
  t.close("settled, mm", 3.8 + mean / am.mm, 11.03, 0.1 / 11.03)
end)
