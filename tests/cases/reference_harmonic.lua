-- Harmonic fields against Bessel solutions, TEAM problem 28 and a transient, with default settings.
local am = require "armature"
local shapes = require "support.shapes"
local solenoid = require "support.solenoid"
local t = require "support.harness"
local rect, pi, mu0 = shapes.rect, math.pi, am.mu0

-- I0(z) and I1(z), times exp(-z), from their integrals over an angle.
local function bessel(z)
  local i0, i1, count = 0, 0, 2000
  for k = 1, count do
    local cosine = math.cos((k - 0.5) * pi / count)
    local term = (z * (cosine - 1)):exp() / count
    i0, i1 = i0 + term, i1 + cosine * term
  end
  return i0, i1
end

t.test("a solid rod in a long coil", function()
  local model = am.model { kind = "axisymmetric" }:boundary { periodic = "y" }
  model:region { name = "rod", material = am.material { mur = 200, sigma = 5e6 }, shape = rect(0, 10, 0, 5) }
  model:coil { name = "coil", turns = 50, shape = rect(12, 12.01, 0, 5) }
  local rod = am.reluctance.rod { length = 5e-3, radius = 0.01, mur = 200, sigma = 5e6 }
  for _, frequency in ipairs { 1, 50, 2e3, 1e5 } do
    local field, z = model:harmonic { frequency = frequency },
      am.complex(0, 2 * pi * frequency * 5e6 * 200 * mu0):sqrt() * 0.01
    local i0, i1 = bessel(z)
    local area = 200 * pi * 1e-4 * 2 * i1 / (z * i0) + pi * (0.012 ^ 2 - 1e-4 + 2 * 0.012 * 1e-5 / 3)
    local wanted = am.complex(0, 2 * pi * frequency) * mu0 * 50 ^ 2 / 5e-3 * area
    t.close("resistance", field:resistance("coil"), wanted.re, 1e-3)
    t.close("reactance", field:impedance("coil").im, wanted.im, 1e-3)
    local inside = 200 * mu0 * bessel(0.98 * z) / i0 * (-0.02 * z):exp()
    t.close("B under the surface", (field:b(0.0098, 1e-3).y - 1e4 * inside):abs(), 0, 1e-2, 200 * mu0 * 1e4)
    t.close("the rod's effective permeability", (rod:permeability(frequency, 0.0098) - inside):abs(), 0, 1e-9,
      inside:abs())
  end
end)

t.test("a round wire's AC resistance", function()
  local model = am.model { kind = "planar" }:air { shape = shapes.disc(6) }
  model:coil { name = "wire", solid = true, material = am.materials.copper, shape = shapes.disc(2) }
  for _, frequency in ipairs { 50, 5e3, 1e5, 1e7 } do
    local z = am.complex(0, 2 * pi * frequency * 5.8e7 * mu0):sqrt() * 2e-3
    local i0, i1 = bessel(z)
    local wanted = z / 2 * i0 / i1 / (5.8e7 * pi * 4e-6) + am.complex(0, frequency * mu0 * math.log(3))
    local field = model:harmonic { frequency = frequency, voltages = { wire = 1 } }
    t.close("resistance", field:resistance("wire"), wanted.re, 1e-3)
    t.close("reactance", field:impedance("wire").im, wanted.im, 1e-3)
    t.close("loss", field:loss(), (1 / wanted).re / 2, 1e-3)
  end
end)

t.test("TEAM 28: the mean lift on a disc held still", function()
  local model = am.model { kind = "axisymmetric" }
  model:coil { name = "inner", turns = 960, shape = rect(27, 55, -52, 0) }
  model:coil { name = "outer", turns = 576, shape = rect(80, 95, -52, 0) }
  model:region { name = "disc", material = am.material { sigma = 3.4e7 }, shape = rect(0, 65, 3.8, 6.8) }
  model:motion { name = "rise", regions = "disc", translate = { 0, 1 } }
  for _, case in ipairs { { 3.8, 3.290 }, { 10.8, 1.0964 }, { 11.3, 1.0069 } } do
    local field = model:harmonic { frequency = 50, currents = { inner = 20, outer = -20 },
      positions = { rise = (case[1] - 3.8) * am.mm } }
    t.close(("at %g mm"):format(case[1]), field:force("disc").y, case[2], 3e-3)
  end
end)

t.slow("a small sinusoid in a transient, on saturated iron", function()
  local model, frequency, amplitude = solenoid.model { sigma = 2e6, held = true }, 200, 0.01
  local place, omega, periods = { stroke = 4e-3 }, 2 * pi * frequency, 3
  local wanted = -model:harmonic { frequency = frequency, currents = { coil = amplitude }, bias = { coil = 3 },
    positions = place }
    :force_response("plunger").y
  local run = model:transient { stop = periods / frequency,
    initial = model:static { currents = { coil = 3 }, positions = place },
    currents = { coil = function(time) return 3 + amplitude * math.sin(omega * time) end } }
  local found, count = 0, 64
  for k = 1, count do
    local time = (periods - 1 + (k - 0.5) / count) / frequency
    found = found + run:at(time)["stroke.force"] * am.phasor(2 / count, pi / 2 - omega * time)
  end
  t.close("force response", (found - wanted):abs(), 0, 1e-2, wanted:abs())
end)
