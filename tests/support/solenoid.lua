-- The plunger solenoid, and its answers as computed by an independent high-order code.
local am = require "armature"
local rect = require("support.shapes").rect

local solenoid = {}

solenoid.DRAWN_GAP = 5e-3

function solenoid.model(options)
  options = options or {}
  local steel = am.material { bh = am.bh.arctan { js = 1.9, mur = 2000 }, sigma = options.sigma or 0 }
  local model = am.model { kind = "axisymmetric" }
  model:region { name = "stator", material = steel,
    shape = rect(0, 24, 0, 50) - rect(8, 20, 5, 45) - rect(0, 8.5, 18, 50) }
  model:region { name = "plunger", material = steel, shape = rect(0, 8, 23, 63) }
  model:coil { name = "coil", turns = 800, resistance = 6, shape = rect(10, 19, 7, 43) }
  model:air { shape = rect(0, 80, -50, 120) }
  if options.held then
    return model:motion { name = "stroke", regions = { "plunger" }, translate = { 0, -1 } }
  end
  model:motion { name = "stroke", regions = { "plunger" }, translate = { 0, -1 }, mass = 0.063,
    stops = { 0, options.travel or 4.8e-3 }, spring = { preload = 5, stiffness = 1000 }, friction = { viscous = 2 } }
  return model
end

function solenoid.circuit(volts)
  return am.circuit { am.voltage { "in", "0", value = volts or 24 }, am.winding { "in", "0", coil = "coil" } }
end

-- Computed: gap (m), current (A), axial force (N), flux linkage (Wb).
solenoid.STATIC = {
  { 0.005, 0.5, -0.961682, 0.0296846 }, { 0.005, 2, -15.3505, 0.118593 }, { 0.005, 4, -60.2124, 0.234743 },
  { 0.004, 0.5, -1.33903, 0.0342124 }, { 0.004, 2, -21.3428, 0.136579 }, { 0.004, 4, -81.027, 0.265626 },
  { 0.003, 0.5, -2.07726, 0.0408583 }, { 0.003, 2, -32.9975, 0.162827 }, { 0.003, 4, -109.196, 0.293779 },
  { 0.002, 0.5, -3.91803, 0.0522003 }, { 0.002, 2, -61.5129, 0.206782 }, { 0.002, 4, -149.334, 0.317365 },
  { 0.001, 0.5, -11.5002, 0.0787452 }, { 0.001, 2, -154.786, 0.288465 }, { 0.001, 4, -207.914, 0.334248 },
  { 0.0005, 0.5, -30.6501, 0.115907 }, { 0.0005, 2, -219.655, 0.311866 }, { 0.0005, 4, -250.896, 0.340722 },
  { 0.0002, 0.5, -83.3501, 0.174881 }, { 0.0002, 2, -261.545, 0.318038 }, { 0.0002, 4, -284.328, 0.343859 },
}

-- Computed: time (s) and current (A) under 24 V, without eddy currents.
solenoid.LAMINATED = {
  { 0.0000, 0 }, { 0.0005, 0.197111 }, { 0.0010, 0.384519 }, { 0.0015, 0.56271 }, { 0.0020, 0.732144 },
  { 0.0025, 0.893256 }, { 0.0030, 1.04646 }, { 0.0035, 1.19214 }, { 0.0040, 1.33032 }, { 0.0045, 1.46034 },
  { 0.0050, 1.58118 }, { 0.0055, 1.69151 }, { 0.0060, 1.78983 }, { 0.0065, 1.8744 }, { 0.0070, 1.94327 },
  { 0.0075, 1.99416 }, { 0.0080, 2.0244 }, { 0.0085, 2.0307 }, { 0.0090, 2.00874 }, { 0.0095, 1.95234 },
  { 0.0100, 1.85159 }, { 0.0105, 1.68998 }, { 0.0110, 1.43306 }, { 0.0115, 0.995093 }, { 0.0120, 0.543908 },
  { 0.0125, 0.576135 }, { 0.0130, 0.608858 }, { 0.0135, 0.6423 }, { 0.0140, 0.676842 }, { 0.0145, 0.713064 },
  { 0.0150, 0.751872 }, { 0.0155, 0.794478 }, { 0.0160, 0.84292 }, { 0.0165, 0.901783 }, { 0.0170, 0.983122 },
  { 0.0175, 1.11771 }, { 0.0180, 1.33312 }, { 0.0185, 1.6613 }, { 0.0190, 2.03994 }, { 0.0195, 2.40749 },
  { 0.0200, 2.7286 }, { 0.0205, 2.99511 }, { 0.0210, 3.21283 }, { 0.0215, 3.38157 }, { 0.0220, 3.51231 },
  { 0.0225, 3.61496 }, { 0.0230, 3.69644 }, { 0.0235, 3.76146 }, { 0.0240, 3.81338 }, { 0.0245, 3.85473 },
  { 0.0250, 3.88749 }, { 0.0255, 3.91329 }, { 0.0260, 3.93347 }, { 0.0265, 3.94914 }, { 0.0270, 3.96125 },
  { 0.0275, 3.97056 }, { 0.0280, 3.97768 }, { 0.0285, 3.9831 }, { 0.0290, 3.98723 }, { 0.0295, 3.99036 },
  { 0.0300, 3.99272 },
}

-- Computed: the same with 2e6 S/m in both iron parts, up to the impact.
solenoid.SOLID = {
  { 0.0005, 0.23108 }, { 0.0010, 0.43031 }, { 0.0015, 0.61603 }, { 0.0020, 0.79059 }, { 0.0025, 0.95505 },
  { 0.0030, 1.1102 }, { 0.0035, 1.2567 }, { 0.0040, 1.395 }, { 0.0045, 1.5247 }, { 0.0050, 1.645 },
  { 0.0055, 1.7548 }, { 0.0060, 1.8529 }, { 0.0065, 1.9377 }, { 0.0070, 2.0077 }, { 0.0075, 2.0609 },
  { 0.0080, 2.0951 }, { 0.0085, 2.1077 }, { 0.0090, 2.0953 }, { 0.0095, 2.0528 }, { 0.0100, 1.9731 },
  { 0.0105, 1.8441 }, { 0.0110, 1.6437 }, { 0.0115, 1.3248 },
}

-- With a plunger of any radius, and the gap as drawn; both in millimetres.
function solenoid.variant(radius, gap)
  local steel = am.material { bh = am.bh.arctan { js = 1.9, mur = 2000 } }
  local model = am.model { kind = "axisymmetric" }
  model:region { name = "stator", material = steel,
    shape = rect(0, 24, 0, 50) - rect(radius, 20, 5, 45) - rect(0, radius + 0.5, 18, 50) }
  model:region { name = "plunger", material = steel, shape = rect(0, radius, 18 + gap, 58 + gap) }
  return model:coil { name = "coil", turns = 800, shape = rect(10, 19, 7, 43) }
end

function solenoid.force(model)
  return model:static { currents = { coil = 2 } }:force("plunger").y
end

local function between(low, high)
  return low * (high / low) ^ math.random()
end

-- The gap is in units of the model, unless given in metres.
function solenoid.random(gap_in_metres)
  local unit, radius, wall, length = between(1e-5, 0.1), between(3, 15), between(2, 8), between(25, 80)
  local clearance, gap, window = between(0.05, 1), between(0.01, 8), between(5, 20)
  gap = gap_in_metres and gap_in_metres / unit or gap
  local outer, pole = radius + window + wall, wall + 0.3 * (length - 2 * wall)
  local function scaled(r0, r1, z0, z1)
    return am.rect { x = { r0 * unit, r1 * unit }, y = { z0 * unit, z1 * unit } }
  end
  local steel = am.materials[({ "AISI 1008", "pure iron", "X6Cr17", "M350-50A", "9SMnPb28" })[math.random(5)]]
  local model = am.model { kind = "axisymmetric" }
  model:region { name = "stator", material = steel, shape = scaled(0, outer, 0, length)
    - scaled(radius, radius + window, wall, length - wall) - scaled(0, radius + clearance, pole, length) }
  model:region { name = "plunger", material = steel, shape = scaled(0, radius, pole + gap, pole + gap + length) }
  model:coil { name = "coil", turns = 1000,
    shape = scaled(radius + 1.5, radius + window - 0.5, wall + 1, length - wall - 1) }
  model:motion { name = "lift", regions = "plunger", translate = { 0, 1 } }
  return model, between(30, 3e4) * unit
end

return solenoid
