-- Seeded random solenoids: the default mesh against a much finer one.
local am = require "armature"
local t = require "support.harness"

local function between(low, high)
  return low * (high / low) ^ math.random()
end

local function random_solenoid()
  local unit, radius, wall, length = between(1e-5, 0.1), between(3, 15), between(2, 8), between(25, 80)
  local clearance, gap, window = between(0.05, 1), between(0.01, 8), between(5, 20)
  local outer, pole = radius + window + wall, wall + 0.3 * (length - 2 * wall)
  local function rect(r0, r1, z0, z1)
    return am.rect { x = { r0 * unit, r1 * unit }, y = { z0 * unit, z1 * unit } }
  end
  local steel = am.materials[({ "AISI 1008", "pure iron", "X6Cr17", "M350-50A", "9SMnPb28" })[math.random(5)]]
  local model = am.model { kind = "axisymmetric" }
  model:region { name = "stator", material = steel, shape = rect(0, outer, 0, length)
    - rect(radius, radius + window, wall, length - wall) - rect(0, radius + clearance, pole, length) }
  model:region { name = "plunger", material = steel, shape = rect(0, radius, pole + gap, pole + gap + length) }
  model:coil { name = "coil", turns = 1000,
    shape = rect(radius + 1.5, radius + window - 0.5, wall + 1, length - wall - 1) }
  model:motion { name = "lift", regions = "plunger", translate = { 0, 1 } }
  return model, between(30, 3e4) * unit
end

t.test("100 random solenoids, 0.01 to 100 times the usual size, far into saturation", function()
  math.randomseed(2)
  local mapped, single = {}, {}
  for i = 1, 100 do
    local model, current = random_solenoid()
    local study = { currents = { coil = current } }
    local map_force, field_force = model:map(study)["lift.force"][1], model:static(study):force("plunger").y
    model:mesh { order = 6, refinement = 1.2 }
    local fine = model:static(study):force("plunger").y
    mapped[i], single[i] = { map_force, fine }, { field_force, fine }
  end
  t.all_close("force in a map", mapped, 2e-3)
  t.all_close("force from a field", single, 2e-3)
end)
