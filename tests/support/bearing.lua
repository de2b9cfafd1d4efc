-- The solid cylindrical actuator, and its answers for a bias of 1 A.
local am = require "armature"
local rect = require("support.shapes").rect

local bearing = {}

function bearing.analytic(changes)
  local options = { r1 = 0.025, r2 = 0.035, r3 = 0.043, d1 = 0.015, d2 = 0.02, d3 = 0.015, gap = 1.016e-3,
    mur = 1000, sigma = 2e6, turns = 738 }
  for key, value in pairs(changes or {}) do
    options[key] = value
  end
  return am.reluctance.cylindrical(options)
end

function bearing.model()
  return bearing.analytic():model():air { shape = rect(0, 150, -100, 150) }
end

-- Computed: frequency (Hz); attraction (N/A) and its phase (degrees) by an independent high-order code, by the
-- full formulas of Zhu, Knospe and Maslen, and by their half-order form; resistance and reactance (ohm).
bearing.ANSWERS = {
  { 0.1, 632.67, -0.1867, 615.429, -0.2895, 610.208, -0.6424, 0.0017059, 0.531858 },
  { 0.3, 632.279, -0.5556, 613.836, -0.6634, 605.166, -1.1036, 0.0152233, 1.59453 },
  { 1, 628.523, -1.7188, 608.34, -1.6542, 595.444, -1.9827, 0.155883, 5.28175 },
  { 3, 613.021, -3.8363, 594.224, -3.2530, 580.084, -3.3468, 1.01546, 15.4328 },
  { 10, 575.211, -7.2453, 564.11, -5.9266, 551.455, -5.8155, 5.96205, 48.0453 },
  { 30, 519.166, -11.4880, 519.591, -9.4215, 509.033, -9.3231, 25.3459, 128.948 },
  { 100, 431.945, -17.6864, 447.415, -14.8102, 439.223, -14.7860, 107.308, 350.543 },
  { 300, 335.367, -24.1010, 361.904, -20.7478, 355.504, -20.9639, 336.93, 793.155 },
  { 1000, 230.522, -30.7512, 261.133, -27.2650, 255.387, -27.9860, 973.59, 1756.56 },
  { 3000, 151.958, -35.6524, 179.637, -32.2176, 173.564, -33.5298, 2221.83, 3410.17 },
  { 10000, 90.8317, -39.6016, 112.269, -36.1488, 106.013, -38.0235, 4945.87, 6831.98 },
}

function bearing.check_sector(angle)
  local t, frequencies, forces, impedances = require "support.harness", {}, {}, {}
  for i = 1, 7 do
    frequencies[i] = bearing.ANSWERS[i][1]
  end
  local sweep = bearing.model():to_3d { angle = angle }
    :frequency_sweep { frequencies = frequencies, bias = { currents = { coil = 1 } }, forces = "flotor" }
  for i, row in ipairs(sweep) do
    local _, gain, phase, _, _, _, _, resistance, reactance = table.unpack(bearing.ANSWERS[i])
    local attraction = gain * am.complex(math.cos(phase * am.deg), math.sin(phase * am.deg))
    forces[i] = { (row["flotor.force_response"] / attraction + 1):abs(), 0 }
    impedances[i] = { (row["coil.impedance"] / am.complex(resistance, reactance) - 1):abs(), 0 }
  end
  t.all_close("error of the force's phasor", forces, 1e-2, 1)
  t.all_close("error of the impedance", impedances, 1e-2, 1)
end

return bearing
