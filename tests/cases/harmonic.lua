-- Harmonic studies: circuits, lossy and saturating iron, and bad input.
local am = require "armature"
local shapes = require "support.shapes"
local t = require "support.harness"
local rect, disc, pi, mu0, j = shapes.rect, shapes.disc, math.pi, am.mu0, am.complex(0, 1)

local function same(what, got, wanted, tolerance)
  t.close(what, (got - wanted):abs(), 0, tolerance, wanted:abs())
end

t.test("complex arithmetic", function()
  local z = am.complex(3, 4)
  t.equal(tostring((2 * z - 1) / j + z * z:conj()), "33-5j")
  same("root", z:sqrt(), am.complex(2, 1), 1e-15)
  t.fails(function() return z / 0 end, "division by zero")
end)

t.test("a resonant circuit, from 0 Hz", function()
  local circuit = am.circuit { am.voltage { "a", "0", value = am.phasor(2, 0.5) },
    am.capacitor { "a", "b", value = 1e-6, name = "C" }, am.winding { "b", "0", coil = "coil" } }
  local sweep = shapes.air_coil(30):frequency_sweep { frequencies = { 0, 100, 3700, 2e4 }, circuit = circuit }
  t.equal(sweep["coil.current"][1]:abs(), 0)
  for row = 2, 4 do
    local s = 2 * pi * sweep.frequency[row] * j
    same("current", sweep["C.current"][row], am.phasor(2, 0.5) / (30 + s * shapes.COIL_INDUCTANCE + 1 / (s * 1e-6)),
      2e-4)
  end
  t.contains(sweep:csv(), "frequency,coil.current.re,coil.current.im,")
end)

-- A ring of 5 to 8 mm round a wire of 2 mm.
local function ring(material)
  local model = am.model { kind = "planar" }:coil { name = "wire", turns = 1, shape = disc(2) }:air { shape = disc(8) }
  return model:region { name = "ring", material = material, shape = disc(8) - disc(5) }
end
local function ring_impedance(frequency, mur)
  return j * frequency * mu0 * (0.25 + math.log(2.5) + mur * math.log(1.6))
end

t.test("complex permeability", function()
  local mur = am.complex(800, -150)
  local field = ring(am.material { mur = mur }):harmonic { frequency = 1e3, currents = { wire = 2 } }
  same("impedance", field:impedance("wire"), ring_impedance(1e3, mur), 1e-4)
  t.close("loss", field:loss("ring"), 2 * ring_impedance(1e3, mur).re, 1e-4)
  same("H", field:h(6e-3, 0).y, am.complex(2 / (2 * pi * 6e-3)), 1e-3)
  t.close("energy", field:energy(), field:energy { "ring", "wire" } + field:integral("air", "energy"), 1e-9)
end)

t.test("laminated iron", function()
  local model = ring(am.material { mur = 2000, sigma = 2e6, lamination = { thickness = 0.5e-3, stacking = 0.9 } })
  t.close("at DC", model:static {}:inductance("wire"), ring_impedance(1, 1800.1).im / (2 * pi), 1e-4)
  for _, row in ipairs(model:frequency_sweep { frequencies = am.logspace(50, 1e5, 12) }) do
    local x = (j * 2 * pi * row.frequency * 2e6 * 2000 * mu0):sqrt() * 0.25e-3
    local tanh = (1 - (-2 * x):exp()) / (1 + (-2 * x):exp())
    same("impedance", row["wire.impedance"], ring_impedance(row.frequency, 1800 * tanh / x + 0.1), 1e-4)
  end
end)

t.test("about a bias, saturated iron is soft across the field and stiff along it", function()
  local model = ring(am.materials["M350-50A"])
  local field = model:harmonic { frequency = 50, bias = { currents = { wire = 100 } } }
  local slope = (model:static { currents = { wire = 100.1 } }:flux_linkage("wire")
    - model:static { currents = { wire = 99.9 } }:flux_linkage("wire")) / 0.2
  t.close("inductance", field:inductance("wire"), slope, 1e-3)
  same("H", field:h(6e-3, 0).y, am.complex(1 / (2 * pi * 6e-3)), 1e-2)
end)

t.test("a magnet is a bias by itself", function()
  local model = shapes.air_coil():region { name = "magnet", material = am.material { br = { 0, 1 } },
    shape = rect(0, 8, 20, 30) }
  local static = model:static { currents = { coil = 1 } }
  local field = model:harmonic { frequency = 100 }
  same("on the coil", field:force_response("coil").y, am.complex(static:force("coil").y), 1e-3)
  same("on the magnet", field:force_response("magnet").y, am.complex(-static:force("coil").y), 1e-3)
end)

-- In a thin ring that has nearly all of the flux, B is sinusoidal, and the effective curve is exact.
t.slow("a large signal matches the fundamental of a transient under the same voltage", function()
  local model = am.model { kind = "planar" }:coil { name = "coil", turns = 1, shape = disc(40) - disc(39.9) }
  model:region { name = "ring", material = am.materials["M350-50A"],
    shape = disc(41) - disc(40) }:air { shape = disc(41) }
  local field = model:harmonic { frequency = 400, voltages = { coil = 4.2 } }
  local source = am.voltage { "a", "0", value = function(time) return 4.2 * math.cos(800 * pi * time) end }
  local run = model:transient { stop = 1 / 400, step = 1e-5,
    circuit = am.circuit { source, am.winding { "a", "0", coil = "coil" } } }
  local fundamental = 0
  for k = 1, 100 do
    fundamental = fundamental + run:at((k - 0.5) / 4e4)["coil.current"] * am.phasor(0.02, -2 * pi * (k - 0.5) / 100)
  end
  t.holds(field.currents.coil:abs() > 2 * 4.2 / (800 * pi * model:static {}:inductance("coil")), "it should saturate")
  t.close("current", field.currents.coil:abs(), fundamental:abs(), 5e-3)
end)

t.slow("a large signal in solid iron converges, and its power balances", function()
  local model = require("support.solenoid").model { sigma = 2e6 }
  for _, row in ipairs(model:frequency_sweep { frequencies = { 5, 50 }, currents = { coil = 8 },
    positions = { stroke = 4e-3 } }) do
    t.close("power", row["coil.loss"] + row["stator.loss"] + row["plunger.loss"], 32 * row["coil.impedance"].re, 1e-5)
  end
end)

t.test("pictures", function()
  local model = ring(am.material { mur = 50, sigma = 1e6 })
  local field, sweep = model:harmonic { frequency = 5e3 },
    model:frequency_sweep { frequencies = am.logspace(10, 1e4, 9) }
  local path = t.folder() .. "/p.svg"
  field:plot { file = path, quantity = "j", phase = 1 }
  t.contains(t.read(path), "|J|")
  am.bode { { sweep, "wire.impedance", title = "mine" }, file = path }
  t.contains(t.read(path), "frequency (Hz)", "phase (deg)", "amplitude (ohm)", "mine")
  am.nyquist { { sweep, "wire.impedance" }, file = path }
  t.contains(t.read(path), "real part (ohm)")
  field:save(t.folder() .. "/f.vtu")
  t.contains(t.read(t.folder() .. "/f.vtu"), 'Name="B_re"', 'Name="J_im"')
end)

t.test("bad input", function()
  local model = shapes.air_coil()
  t.fails(function() model:harmonic { frequency = -50 } end, "not negative", "-50")
  t.fails(function() model:frequency_sweep { frequencies = { 1, -1 } } end, "not negative")
  t.fails(function() model:harmonic { frequency = 1 }:force_response("coil") end, "give bias")
  t.fails(function() model:harmonic { frequency = 0, voltages = { coil = 1 } } end, "no unique solution", "0 Hz")
  t.fails(function() am.material { mur = am.complex(100, 5) } end, "mu' - j mu''")
end)
