-- A clapper relay. Its armature pivots shut when a switch closes, and drops out after the switch opens,
-- once the current has died away through a diode. A Zener clamp in series with the diode hurries that.
--
--   armature relay.lua             closes at 4.3 ms, and lets go 6.3 ms after the switch opens
--   armature relay.lua clamp=48    lets go after 1.1 ms
local am = require "armature"
local mm, deg = am.mm, am.deg
local p = am.parameters{ clamp = { 0, help = "the Zener voltage, V; 0 for the diode alone" } }

local function rect(x0, x1, y0, y1)
  return am.rect{ x = { x0 * mm, x1 * mm }, y = { y0 * mm, y1 * mm } }
end
local steel, hinge = am.materials["M350-50A"], { -2 * mm, 20.4 * mm }

local model = am.model{ kind = "planar", depth = 10 * mm }
model:region{ name = "yoke", material = steel, shape = rect(0, 20, 0, 20) - rect(3, 15, 3, 20) }
model:region{ name = "armature", material = steel, shape = rect(-2, 22, 20.4, 23):rotate(5 * deg, hinge) }
model:coil{ name = "coil", turns = 1500, resistance = 60, shape = rect(9, 14, 4, 18),
  return_shape = rect(21, 26, 4, 18) }
model:motion{ name = "swing", regions = { "armature" }, pivot = hinge, inertia = 1e-6, stops = { -5 * deg, 0 },
              spring = { preload = -3e-3, stiffness = 0.02 }, restitution = 0.2 }

local run = model:transient{ stop = 0.06, circuit = am.circuit{
  am.voltage{ "supply", "0", value = 24 },
  am.switch{ "supply", "top", off = 0.02 },
  am.winding{ "top", "0", coil = "coil" },
  am.diode{ "0", "clamp", drop = 0.7 },
  p.clamp > 0 and am.zener{ "top", "clamp", voltage = p.clamp } or am.resistor{ "top", "clamp", value = 0.1 },
} }

for _, event in ipairs(run.events) do
  print(("%-7s at %5.2f ms"):format(event.kind, 1e3 * event.time))
end
local last = run[#run]
print(("energy not accounted for: %.2f %%"):format(100 * last["energy.residual"] / last["energy.supplied"]))
run:plot{ y = { "coil.voltage", "coil.current", "swing.position" }, file = "relay.png" }
