-- Results to a tolerance, and results that are smooth in the design.
local t = require "support.harness"
local shapes = require "support.shapes"
local solenoid = require "support.solenoid"
local bearing = require "support.bearing"

-- The answers have six digits.
local function check_estimate(what, field, got, wanted, tolerance)
  t.holds(field.error_estimate <= tolerance)
  t.close(("%s, estimated within %.2g %%"):format(what, 100 * field.error_estimate), got, wanted,
    math.min(tolerance, 3 * field.error_estimate + 3e-6))
end

for _, tolerance in ipairs { 1e-3, 1e-4, 1e-5 } do
  (tolerance == 1e-3 and t.test or t.slow)(("two coils to %g"):format(tolerance), function()
    local model = shapes.air_coil():coil { name = "two", turns = 100, shape = shapes.rect(10, 15, 25, 35) }
    local field = model:static { currents = { coil = 1, two = 1 }, tolerance = tolerance }
    check_estimate("force", field, field:force("two").y, -7.11637e-3, tolerance)
    check_estimate("linkage", field, field:flux_linkage "coil", shapes.COIL_INDUCTANCE + 118.584e-6, tolerance)
    t.equal(model:static {}.mesh.order, 4)
  end)
end

for _, row in ipairs { 2, 15, 19 } do
  local gap, current, force, linkage = table.unpack(solenoid.STATIC[row])
  t.slow(("the solenoid to 1e-4, at %g m and %g A"):format(gap, current), function()
    local field = solenoid.model():static { positions = { stroke = solenoid.DRAWN_GAP - gap },
      currents = { coil = current }, tolerance = 1e-4 }
    check_estimate("force", field, field:force("plunger").y, force, 1e-4)
    check_estimate("linkage", field, field:flux_linkage "coil", linkage, 1e-4)
  end)
end

t.slow("a harmonic field to a tolerance", function()
  local field = bearing.model():harmonic { frequency = 100, bias = { currents = { coil = 1 } }, tolerance = 1e-4 }
  t.holds(field.error_estimate <= 1e-4)
  t.close("force response", field:force_response("flotor"):abs(), bearing.ANSWERS[7][2], 4e-4)
end)

t.slow("a 3D field to a tolerance", function()
  local field = shapes.air_coil():to_3d { angle = 0.3 }:static { currents = { coil = 1 }, tolerance = 1e-3 }
  check_estimate("inductance", field, field:inductance "coil", shapes.COIL_INDUCTANCE, 1e-3)
end)

t.slow("with the mesh of a reference design, force is smooth in steps of 0.01 % of the radius", function()
  local reference, forces, slopes = solenoid.variant(8, 2), {}, {}
  for i = -5, 5 do
    local model = solenoid.variant(8 * (1 + 1e-4 * i), 2)
    model:mesh { like = reference }
    forces[i] = solenoid.force(model)
  end
  local wide = (solenoid.force(solenoid.variant(8.08, 2)) - solenoid.force(solenoid.variant(7.92, 2))) / 200
  for i = -5, 4 do
    slopes[i + 6] = { forces[i + 1] - forces[i], wide }
  end
  t.all_close("difference", slopes, 1e-2)
end)

t.test("a design some way from its reference keeps its accuracy, and an unlike one is refused", function()
  local model = solenoid.variant(8.4, 1.7)
  local own = solenoid.force(model)
  t.equal(model:mesh { like = solenoid.variant(8, 2) }.elements, solenoid.variant(8, 2):mesh {}.elements)
  t.close("force", solenoid.force(model), own, 1e-3)
  t.fails(function() model:mesh { like = shapes.air_coil() } end, "same regions")
  t.fails(function() solenoid.variant(2, 0.05):mesh { like = solenoid.variant(9, 15) } end, "too far")
end)
