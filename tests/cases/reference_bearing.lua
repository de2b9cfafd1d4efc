-- The solid bearing by finite elements and by reluctances, with default settings.
local am = require "armature"
local bearing = require "support.bearing"
local t = require "support.harness"

local BIAS = { currents = { coil = 1 } }

-- `found` has a phasor for each row of the answers.
local function compare(what, found, wanted_of, tolerance, degrees)
  local sizes, worst = {}, 0
  for i, answer in ipairs(bearing.ANSWERS) do
    local wanted = wanted_of(answer)
    sizes[i] = { found[i]:abs(), wanted:abs() }
    worst = math.max(worst, math.abs((found[i] / wanted):arg()) / am.deg)
  end
  t.all_close(what, sizes, tolerance)
  t.close("its worst phase error, in degrees", worst, 0, degrees, 1)
end

local function polar(column)
  return function(answer) return am.phasor(answer[column], answer[column + 1] * am.deg) end
end

local function impedance(answer)
  return am.complex(answer[8], answer[9])
end

local frequencies = {}
for i, answer in ipairs(bearing.ANSWERS) do
  frequencies[i] = answer[1]
end

t.test("both reluctance models", function()
  local full, study = bearing.analytic(), { frequencies = frequencies, bias = 1 }
  t.close("R0", full.R0, 846104.8, 1e-7)
  t.close("c", full.c, 17118.38, 1e-6)
  compare("full model", full:frequency_sweep(study).force_response, polar(4), 1e-5, 1e-3)
  compare("half-order model", full:half_order():frequency_sweep(study).force_response, polar(6), 1e-5, 1e-3)
end)

t.slow("finite elements, one frequency at a time", function()
  local model, forces, impedances = bearing.model(), {}, {}
  for i, frequency in ipairs(frequencies) do
    local field = model:harmonic { frequency = frequency, currents = { coil = 1 }, bias = BIAS }
    forces[i], impedances[i] = -field:force_response("flotor").y, field:impedance("coil")
    if i == 1 then
      t.close("bias force", -field.bias:force("flotor").y, 316.36, 3e-3)
    end
  end
  compare("force response", forces, polar(2), 3e-3, 0.2)
  compare("impedance", impedances, impedance, 3e-3, 0.2)
end)

t.slow("a sweep of 200 more, from a few full solutions", function()
  local many = table.move(am.logspace(0.1, 1e4, 200), 1, 200, #frequencies + 1, { table.unpack(frequencies) })
  local sweep = bearing.model():frequency_sweep { frequencies = many, currents = { coil = 1 }, bias = BIAS }
  t.holds(sweep.statistics.factorizations <= 20 and sweep.statistics.meshes == 1)
  compare("force response", sweep["pull.force_response"], polar(2), 3e-3, 0.2)
  compare("impedance", sweep["coil.impedance"], impedance, 3e-3, 0.2)
  local losses = {}
  for i, row in ipairs(sweep) do
    losses[i] = { row["stator.loss"] + row["flotor.loss"], row["coil.impedance"].re / 2 }
  end
  t.all_close("loss against resistance", losses, 1e-6)
end)
