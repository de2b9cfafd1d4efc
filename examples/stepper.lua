-- The air gap of a linear stepper motor, after Rhee and Lee (1980). The iron is infinitely permeable, so only
-- the air of one tooth pitch is solved, for the scalar potential. The paper gives no slot depth; 5 mm is taken.
-- The thrust comes by virtual work, and by the paper's polynomial through nine energies, which is poor at its ends.
--
--   armature stepper.lua                   3.707 uH aligned, 1.837 uH unaligned; a thrust of -58.7 N at 2.5 mm
--   armature stepper.lua method=sliding    the same; or analytical
--   armature stepper.lua method=patches    the paper's way: eight quadrilaterals, cut into linear triangles
local am = require "armature"
local mm = am.mm
local p = am.parameters{
  method = { "meshed", choices = { "meshed", "sliding", "analytical", "patches" }, help = "how the gap is solved" },
  divisions = { 24, help = "of each side of a patch" },
}

local function rect(x0, x1, y0, y1)
  return am.rect{ x = { x0 * mm, x1 * mm }, y = { y0 * mm, y1 * mm } }
end

local function motor(shift)   -- drawn with the upper teeth this many millimetres along
  local model = am.model{ kind = "planar", depth = 200 * mm, potential = "scalar" }
  model:air{ shape = rect(0, 10, -7, 7.4) }:boundary{ periodic = "x" }
  model:pole{ name = "lower", potential = 0, shape = rect(0, 10, -7, 0) - rect(2.5, 7.5, -5, 0) }
  local slots = rect(2.5, 7.5, 0.4, 5.4) + rect(-7.5, -2.5, 0.4, 5.4)
  return model:pole{ name = "upper", potential = 500, shape = rect(0, 10, 0.4, 7.4) - slots:move(shift * mm, 0) }
end

local zone = p.method == "analytical" and am.zone.analytical{ y = { 0, 0.4 * mm } } or am.zone.sliding{ y = 0.2 * mm }
local moving = motor(0):motion{ name = "shift", regions = "upper", translate = { 1, 0 }, zone = zone }
if p.method == "patches" then
  local patches = { rect(2.5, 7.5, -5, 0), rect(2.5, 7.5, 0.4, 5.4) }
  for _, x in ipairs{ { 0, 2.5 }, { 2.5, 7.5 }, { 7.5, 10 } } do
    table.insert(patches, rect(x[1], x[2], 0, 0.2))
    table.insert(patches, rect(x[1], x[2], 0.2, 0.4))
  end
  moving:mesh{ patches = patches, divisions = p.divisions, order = 1 }:plot{ file = "stepper_mesh.png" }
end

local shifts, permeance, flux, thrust, normal = am.linspace(0, 5 * mm, 9), {}, {}, {}, {}
for i, shift in ipairs(shifts) do
  local field = p.method == "meshed" and motor(shift / mm):static{} or moving:static{ positions = { shift = shift } }
  local force = field:force("upper")
  permeance[i], flux[i], thrust[i], normal[i] = field:permeance(), field:flux("upper"), force.x, force.y
  if i == 5 then
    field:plot{ file = "stepper_potential.png", equipotentials = { 50, 150, 250, 350, 450 }, lines = 0,
                title = "equipotentials at 0.1, 0.3, 0.5, 0.7 and 0.9 of 500 A" }
    field:plot{ file = "stepper_flux.png", interval = 5e-5 }
  end
end

local fit, by_polynomial = am.polynomial{ x = shifts, y = permeance }, {}
for i, shift in ipairs(shifts) do
  by_polynomial[i] = 500 ^ 2 / 2 * fit:derivative(shift)
end
local results = am.table{ { "shift", shifts, unit = "m" }, { "permeance", permeance, unit = "H" },
  { "flux", flux, unit = "Wb" }, { "thrust", thrust, unit = "N" }, { "normal_force", normal, unit = "N" },
  { "polynomial_thrust", by_polynomial, unit = "N" } }
io.write(results:csv())
results:plot{ file = "stepper.png", x = "shift", y = { "flux", "thrust", "polynomial_thrust" }, style = "both" }
