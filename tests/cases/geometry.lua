-- Shapes and meshes.
local am = require "armature"
local shapes = require "support.shapes"
local t = require "support.harness"
local rect, disc, pi = shapes.rect, shapes.disc, math.pi

local function check_area(what, shape, square_mm)
  t.close(what, shape:area(), square_mm * 1e-6, 1e-8)
  local field = am.model { kind = "planar" }:region { name = "it", shape = shape,
    material = am.material { mur = 10 } }:static {}
  t.close(what .. ", meshed", field:integral("it", "area"), square_mm * 1e-6, 1e-6)
end

t.test("booleans", function()
  check_area("union", rect(0, 10, 0, 10) + rect(5, 20, 0, 4), 140)
  check_area("hole", rect(0, 10, 0, 10) - disc(2, 5, 5), 100 - 4 * pi)
  check_area("quadrant", disc(5) * rect(0, 9, 0, 9), 25 * pi / 4)
  check_area("lens", disc(1) * disc(1, 1, 0), 2 * pi / 3 - math.sqrt(3) / 2)
  check_area("two pieces that meet at a corner", rect(0, 1, 0, 1) + rect(1, 2, 1, 2), 2)
  check_area("island in a hole", disc(9) - disc(6) + disc(3), 54 * pi)
  t.equal((rect(0, 1, 0, 1) * rect(2, 3, 0, 1)):area(), 0)
end)

t.test("cusps and thin rings", function()
  check_area("disc cut from a square that it touches", rect(-5, 5, -5, 5) - disc(5), 100 - 25 * pi)
  check_area("crescent", disc(5) - disc(3, 2, 0), 16 * pi)
  check_area("a cusp with unequal sides", rect(3, 11, 1, 6) - disc(8, 7, -2) - rect(3, 7, 1, 6),
    32 - 2 * math.sqrt(48) - 16 * pi / 3)
  check_area("ring", disc(20) - disc(19.95), pi * (400 - 19.95 ^ 2))
  check_area("needle", am.polygon { { 0, 0 }, { 0.05, 0 }, { 0.05, 0.001 } }, 25)
end)

t.test("polygons with arcs, and sectors", function()
  check_area("half disc", am.polygon { { 1e-3, 0, arc = pi }, { -1e-3, 0 } }, pi / 2)
  check_area("clockwise, closed by repeating", am.polygon { { 0, 0 }, { 0, 2e-3 }, { 2e-3, 0 }, { 0, 0 } }, 2)
  check_area("bitten square", am.polygon { { 0, 0 }, { 4e-3, 0 }, { 4e-3, 4e-3, arc = -pi }, { 0, 4e-3 } }, 16 - 2 * pi)
  check_area("sector", am.sector { radius = { 2e-3, 3e-3 }, angle = { 0.5, 5.5 } }, 12.5)
  check_area("slice", am.sector { radius = { 0, 2e-3 }, angle = { -1, 1 } }, 4)
end)

t.test("transforms", function()
  local box = rect(1, 3, 0, 1):move(1e-3, 2e-3):rotate(pi / 2):mirror { y = 0 }:scale(2):bounds()
  t.all_close("bound", { { box.x[1], -6e-3 }, { box.x[2], -4e-3 }, { box.y[1], -8e-3 }, { box.y[2], -4e-3 } }, 1e-12)
  local half = am.polygon { { 1, 0, arc = pi }, { -1, 0 } }:mirror { y = 0 }:bounds()
  t.close("a mirrored arc bulges the other way", half.y[1], -1, 1e-12)
end)

t.test("fillets", function()
  local corner = 1 - pi / 4
  check_area("all corners", rect(0, 10, 0, 6):fillet(2e-3), 60 - 16 * corner)
  check_area("whole ends", rect(0, 10, 0, 6):fillet(3e-3), 24 + 9 * pi)
  check_area("an inner corner", (rect(0, 10, 0, 10) - rect(4, 10, 4, 10)):fillet(1e-3, { 4e-3, 4e-3 }), 64 + corner)
  local widest = (disc(4) * rect(-5, 5, 0, 5)):fillet(1.999999999e-3)
  t.close("a half disc, nearly to its largest circle", widest:area(), 4e-6 * pi, 1e-4)
  local angle = math.asin(1 / 3)
  local lost = 8 * angle - math.sqrt(2) - (pi / 2 + angle) / 2
  check_area("a line and an arc", (disc(4) * rect(-5, 5, 0, 5)):fillet(1e-3), 8 * pi - 2 * lost)
  t.fails(function() rect(0, 10, 0, 6):fillet(4e-3) end, "does not fit")
  t.fails(function() rect(0, 10, 0, 6):fillet(1e-3, { 5e-3, 3e-3 }) end, "no corner")
end)

t.test("each order converges on curved elements", function()
  local exact, before = am.mu0 / pi * (0.25 + math.log(10 / 2)), math.huge
  for order, tolerance in ipairs { 1e-2, 1e-4, 2e-5, 2e-5, 2e-5 } do
    local model = am.model { kind = "planar" }:coil { name = "coax", turns = 1,
      shape = disc(2) }:air { shape = disc(10) }
    t.equal(model:mesh { order = order }.order, order)
    local inductance = 2 * model:static {}:inductance("coax")
    t.close("order " .. order, inductance, exact, tolerance)
    t.holds(order > 2 or math.abs(inductance - exact) < before, "no better than the order below")
    before = math.abs(inductance - exact)
  end
end)

t.test("sizes can be set", function()
  local model = shapes.air_coil()
  local default = model:mesh {}
  t.holds(default.quality.least > 0.1 and default.nodes > 0 and default.unknowns > default.elements)
  t.holds(model:mesh { refinement = 2 }.elements > 2 * default.elements)
  t.holds(model:mesh { refinement = 1, size = 1e-3 }.elements > 200 / 0.5)
  t.fails(function() model:mesh { size = 1e-7 } end, "limit")
  t.close("the settings before the refusal hold", model:static {}:inductance("coil"), shapes.COIL_INDUCTANCE, 1e-4)
end)
