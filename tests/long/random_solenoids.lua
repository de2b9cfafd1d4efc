-- Seeded random solenoids: the default mesh against a much finer one.
local t = require "support.harness"
local solenoid = require "support.solenoid"

t.test("100 random solenoids, 0.01 to 100 times the usual size, far into saturation", function()
  math.randomseed(2)
  local mapped, single = {}, {}
  for i = 1, 100 do
    local model, current = solenoid.random()
    local study = { currents = { coil = current } }
    local map_force, field_force = model:map(study)["lift.force"][1], model:static(study):force("plunger").y
    model:mesh { order = 6, refinement = 1.2 }
    local fine = model:static(study):force("plunger").y
    mapped[i], single[i] = { map_force, fine }, { field_force, fine }
  end
  t.all_close("force in a map", mapped, 2e-3)
  t.all_close("force from a field", single, 2e-3)
end)
