-- Seeded properties that hold whatever the device.
local am = require "armature"
local shapes = require "support.shapes"
local t = require "support.harness"

math.randomseed(20260101)
local function between(low, high)
  return low + (high - low) * math.random()
end
local STEEL = am.materials["9SMnPb28"]

t.test("moving and turning a device turns its force", function()
  local study = { currents = { coil = between(2, 8) } }
  local gap = between(0.3, 2)
  local plain = shapes.u_core { steel = STEEL, gap = gap }:static(study)
  local force = plain:force("blade")
  for _ = 1, 2 do
    local angle, dx, dy = between(0, 6), between(-1, 1), between(-1, 1)
    local field = shapes.u_core { steel = STEEL, gap = gap,
      place = function(s) return s:rotate(angle):move(dx, dy) end }:static(study)
    local turned = field:force("blade")
    t.close("x", turned.x, force.x * math.cos(angle) - force.y * math.sin(angle), 3e-4, force:abs())
    t.close("y", turned.y, force.x * math.sin(angle) + force.y * math.cos(angle), 3e-4, force:abs())
    t.close("torque", field:torque("blade", { dx, dy }), plain:torque("blade"), 3e-4, 0.03 * force:abs())
    t.close("linkage", field:flux_linkage("coil"), plain:flux_linkage("coil"), 3e-4)
  end
end)

t.test("scaling lengths and currents by k scales force by k squared", function()
  local force = shapes.u_core { steel = STEEL }:static { currents = { coil = 5 } }:force("blade").y
  for _, k in ipairs { 10 ^ between(-4, -2), 10 ^ between(1, 3) } do
    local model = shapes.u_core { steel = STEEL, depth = 0.02 * k, place = function(s) return s:scale(k) end }
    t.close("force", model:static { currents = { coil = 5 * k } }:force("blade").y, k * k * force, 3e-4)
  end
end)

t.test("reciprocity, and action and reaction", function()
  local model = shapes.u_core { steel = STEEL }
  model:coil { name = "search", turns = 30, shape = shapes.disc(2, between(-10, 10), 33),
    return_shape = shapes.disc(3, 5, 60) }
  local currents = { coil = between(3, 8), search = between(-5, 5) }
  local field = model:static { currents = currents }
  local nudged = model:static { currents = { coil = currents.coil, search = currents.search + 1e-3 } }
  local slope = (nudged:flux_linkage("coil") - field:flux_linkage("coil")) / 1e-3
  t.close("mutual", field:incremental_inductance("search", "coil"), slope, 1e-3)
  t.close("reaction", field:force { "core", "coil", "search" }.y, -field:force("blade").y, 3e-4)
end)

t.test("force is the slope of coenergy", function()
  local angle = between(0.3, 1.2)
  local model = shapes.u_core { steel = STEEL }
  model:motion { name = "lift", regions = "blade", translate = { math.cos(angle), math.sin(angle) } }
  local map = model:map { positions = { lift = { -1e-6, 0, 1e-6 } }, currents = { coil = between(2, 8) } }
  t.close("force", map["lift.force"][2], (map["energy.coenergy"][3] - map["energy.coenergy"][1]) / 2e-6, 1e-4)
end)

t.slow("energy balances with a magnet, eddy currents, bouncing and a ringing circuit", function()
  local model = shapes.u_core { steel = STEEL:with { sigma = between(1e5, 1e6) }, gap = 2 }
  model:region { name = "magnet", material = am.materials.N35, magnetization = { 1, 0 },
    shape = shapes.rect(-8, 8, 32, 37) }
  model:motion { name = "pull", regions = "blade", translate = { 0, -1 }, mass = 0.08, stops = { 0, 1.7e-3 },
    restitution = between(0.2, 0.5), gravity = { 0, -9.81 }, spring = { { 0, 3 }, { 1e-3, 4 }, { 2e-3, 9 } },
    friction = { coulomb = 0.5, viscous = 1, quadratic = 3 }, load = function(time) return math.sin(500 * time) end }
  local run = model:transient { stop = 0.02, circuit = am.circuit {
    am.capacitor { "a", "0", value = between(4e-4, 8e-4), voltage = 40 }, am.resistor { "a", "b", value = 1 },
    am.inductor { "b", "c", value = 2e-3 }, am.winding { "c", "0", coil = "coil" },
  } }
  local residuals = {}
  for i, residual in ipairs(run["energy.residual"]) do
    residuals[i] = { residual, 0 }
  end
  t.holds(#run.events >= 3, "it should bounce")
  t.all_close("residual", residuals, 2e-3, math.min(table.unpack(run["energy.circuit"])))
end)

t.test("a run repeats exactly", function()
  local function linkage()
    return shapes.u_core { steel = STEEL }:static { currents = { coil = 4 } }:flux_linkage("coil")
  end
  t.equal(linkage(), linkage())
end)
