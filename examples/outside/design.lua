-- One design, for another program to run: parameters come in, and results go out.
--
--   armature --output json design.lua radius=0.007   {"force":...}
local am = require "armature"
local mm = am.mm
local p = am.parameters{ radius = { 8 * mm, help = "of the plunger, in m" }, gap = { 2 * mm, help = "in m" } }

local function rect(r0, r1, z0, z1)
  return am.rect{ x = { r0, r1 }, y = { z0, z1 } }
end
local steel = am.materials["AISI 1008"]
local model = am.model{ kind = "axisymmetric" }
model:region{ name = "stator", material = steel, shape = rect(0, 24 * mm, 0, 50 * mm)
  - rect(p.radius, 20 * mm, 5 * mm, 45 * mm) - rect(0, p.radius + 0.5 * mm, 18 * mm, 50 * mm) }
model:region{ name = "plunger", material = steel, shape = rect(0, p.radius, 18 * mm + p.gap, 58 * mm + p.gap) }
model:coil{ name = "coil", turns = 800, material = am.materials.copper, fill = 0.55,
            shape = rect(p.radius + 1 * mm, 19.5 * mm, 6 * mm, 44 * mm) }

local watts = 20
local current = math.sqrt(watts / model:static{}:resistance("coil"))
return { radius = p.radius, gap = p.gap, force = -model:static{ currents = { coil = current } }:force("plunger").y }
