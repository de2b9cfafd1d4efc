-- The scalar potential and its poles, against exact answers and the vector potential.
local am = require "armature"
local shapes = require "support.shapes"
local t = require "support.harness"
local zones = require "support.zones"
local rect, disc, mm, pi = shapes.rect, shapes.disc, am.mm, math.pi
local steel = am.material { bh = am.bh.arctan { js = 1.9, mur = 2000 } }

local function ball(radius)
  return am.sector { radius = { 0, radius * mm }, angle = { -pi / 2, pi / 2 } }
end

t.test("two round poles in open space, whole and as a quarter", function()
  local function acosh(x) return math.log(x + math.sqrt(x * x - 1)) end
  local permeance = pi * am.mu0 * 0.1 / acosh(1.2)
  local force = 200 ^ 2 / 2 * permeance / acosh(1.2) / math.sqrt(1.2 ^ 2 - 1) / (10 * mm)
  local whole = am.model { kind = "planar", depth = 0.1, potential = "scalar" }
  whole:pole { name = "north", shape = disc(5, 6, 0), potential = 230 }
  whole:pole { name = "south", shape = disc(5, -6, 0), potential = 30 }
  local field = whole:static {}
  t.close("permeance", field:permeance(), permeance, 1e-4)
  t.close("flux", field:flux("south"), -200 * permeance, 1e-4)
  t.close("force", field:force("south").x, force, 1e-3)
  t.close("potential", field:at(0, 3 * mm).potential, 130, 1e-4)
  t.close("mmf", field:line_integral({ { 0.999 * mm, 0 }, { -0.999 * mm, 0 } }, "mmf"), 199.8, 1e-3)
  t.fails(function() field:b(6 * mm, 0) end, "within a pole")
  local quarter = am.model { kind = "planar", depth = 0.1, potential = "scalar" }
  quarter:symmetry { x = 0, field = "normal" }:symmetry { y = 0, field = "tangential" }
  field = quarter:pole { name = "north", shape = disc(5, 6, 0), potential = 100 }:static {}
  t.close("permeance of the quarter", field:permeance(), permeance, 1e-4)
  t.close("its flux", field:flux("north"), 200 * permeance, 1e-4)
  t.close("its image", field:at(-0.5 * mm, -1 * mm).potential, -field:at(0.5 * mm, 1 * mm).potential, 1e-12)
end)

t.test("a floating shell between concentric spheres", function()
  local model = am.model { kind = "axisymmetric", potential = "scalar" }:air { shape = ball(20) }
  model:boundary { field = "normal" }
  model:pole { name = "core", shape = ball(5), potential = 100 }:pole { name = "shell", shape = ball(12) - ball(9) }
  local field, inner, outer = model:static {}, 1 / 5 - 1 / 9, 1 / 12 - 1 / 20
  t.close("permeance", field:permeance(), 4 * pi * am.mu0 * mm / (inner + outer), 1e-4)
  t.close("the shell's net flux", field:flux("shell"), 0, 1e-9, field:flux("core"))
  t.close("B on the axis", field:b(0, 7 * mm).y, field:flux("core") / (4 * pi * (7 * mm) ^ 2), 5e-3)
  t.close("flux through a ring", field:line_integral({ { 0, 15 * mm }, { 10 * mm, 15 * mm } }, "flux"),
    field:flux("core") * (1 - 15 / math.sqrt(325)) / 2, 1e-3)
end)

t.test("saturating iron in series with a gap", function()
  for _, b in ipairs { 0.3, 1.5, 1.85, 2.4 } do
    local mmf = steel.bh:h(b) * 20 * mm + b / am.mu0 * 0.2 * mm
    local model = am.model { kind = "planar", potential = "scalar" }:air { shape = rect(0, 5, 0, 20.2) }
    model:region { name = "bar", material = steel, shape = rect(0, 5, 0, 20) }
    model:boundary { side = "top", potential = 0 }:boundary { side = "bottom", potential = mmf }
    t.close("permeance", model:static {}:permeance(), b * 5 * mm / mmf, 1e-6)
  end
end)

t.slow("a magnet, steel and an applied field give what the vector potential gives", function()
  for _, kind in ipairs { "planar", "axisymmetric" } do
    local fields = {}
    for i, potential in ipairs { "vector", "scalar" } do
      local model = am.model { kind = kind, potential = potential }:boundary { applied = { 0, 0.05 } }
      model:region { name = "magnet", material = am.materials.N42, magnetization = { 0, 1 }, shape = rect(0, 8, 0, 6) }
      model:region { name = "plate", material = steel, shape = rect(0, 12, 7, 8.5) }
      fields[i] = model:static {}
    end
    t.close("force", fields[2]:force("plate").y, fields[1]:force("plate").y, 2e-3)
    t.close("B in the plate", fields[2]:b(7 * mm, 7.7 * mm).x, fields[1]:b(7 * mm, 7.7 * mm).x, 2e-3)
    t.close("H in the magnet", fields[2]:h(3 * mm, 3 * mm).y, fields[1]:h(3 * mm, 3 * mm).y, 2e-3)
    t.holds(fields[2]:plot { file = t.folder() .. "/scalar.png", equipotentials = 10 })
  end
end)

t.test("a rod within a long tube feels no force, in every zone", function()
  local force = 300 ^ 2 * pi * am.mu0 / math.log(6 / 5)
  for _, kind in ipairs(zones.ALL) do
    local model = am.model { kind = "axisymmetric", potential = "scalar" }:air { shape = rect(0, 9, -40, 60) }
    model:pole { name = "tube", shape = rect(6, 9, -40, 60), potential = 0 }
    model:pole { name = "rod", shape = rect(0, 5, 0, 20), potential = 300 }
    model:motion { name = "m", regions = "rod", translate = { 0, 1 }, zone = zones.across(kind, "x", 5, 6) }
    local map = model:map { positions = { m = { 0, 3 * mm } } }
    t.close("force in the middle", map["m.force"][2], 0, 1e-3, force)
    t.close("flux", map["rod.flux"][2], 300 * map.permeance[1], 1e-3)
    t.holds(map.permeance[1] > 2 * pi * am.mu0 * 20 * mm / math.log(6 / 5))
  end
end)

t.test("Newton's polynomial, and the force from it", function()
  local cubic = am.polynomial { x = { 2, -1, 0, 5 }, y = { 6, 0, 0, 120 } } -- x³ - x
  t.close("value", cubic:at(3), 24, 1e-13)
  t.close("slope", cubic:derivative(3), 26, 1e-13)
  t.fails(function() am.polynomial { x = { 1, 2, 1 }, y = { 1, 2, 3 } } end, "twice through 1")
  local model = shapes.air_coil():coil { name = "two", turns = 100, shape = rect(10, 15, 25, 35) }
  model:motion { name = "m", regions = "two", translate = { 0, 1 }, zone = zones.across("analytical", "x", 15, 20) }
  local map = model:map { currents = { coil = 1, two = { 1, -2 } }, positions = { m = am.linspace(-4 * mm, 4 * mm, 5) },
    polynomial = true }
  t.close("force", map["m.polynomial_force"][5], -7.11637e-3, 1e-3)
  t.close("at the other current", map["m.polynomial_force"][6], 2 * 7.11637e-3, 1e-3)
  t.fails(function() model:map { polynomial = true } end, "several positions")
  t.fails(function() model:map { polynomial = true, positions = { m = am.linspace(0, 1, 30) } } end, "2 to 21 points")
end)

t.test("what a scalar potential cannot do", function()
  local model = am.model { kind = "planar", potential = "scalar" }
  model:pole { name = "a", shape = rect(0, 1, 0, 1), potential = 1 }
  t.fails(function() model:coil { name = "c", turns = 1, shape = rect(3, 4, 0, 1) } end, "carries no currents")
  t.fails(function() model:transient { stop = 1 } end, "serves only model:static and model:map")
  t.fails(function() model:harmonic { frequency = 1 } end, "serves only")
  t.fails(function() model:static {}:permeance() end, "two given potentials, and the model has 1")
  model:pole { name = "b", shape = rect(1, 2, 0, 1), potential = 0 }
  t.fails(function() model:static {} end, "touches another pole")
  local walled = am.model { kind = "planar", potential = "scalar" }:boundary { y = 0, field = "normal" }
  t.fails(function() walled:pole { name = "a", shape = rect(0, 1, 0, 1), potential = 1 }:static {} end,
    'pole "a" touches a different potential')
  t.fails(function() shapes.air_coil():pole { name = "a", shape = rect(0, 1, 0, 1) } end, 'potential = "scalar"')
  t.fails(function() shapes.air_coil():static {}:plot { equipotentials = 3 } end, "equipotentials need")
end)
