-- How far the effective curve of a large-signal harmonic study is from the fundamental of a transient.
local am = require "armature"
local shapes = require "support.shapes"
local t = require "support.harness"

t.test("a U-core under a sinusoidal voltage, below and beyond its knee", function()
  local model = shapes.u_core { steel = am.materials["M350-50A"], gap = 0.2 }
  for _, case in ipairs { { volts = 300, allowed = 0.01 }, { volts = 450, allowed = 0.2 } } do
    local field = model:harmonic { frequency = 400, voltages = { coil = case.volts } }
    local run = model:transient { stop = 1 / 400, circuit = am.circuit {
      am.voltage { "a", "0", value = function(time) return case.volts * math.cos(800 * math.pi * time) end },
      am.winding { "a", "0", coil = "coil" },
    } }
    local fundamental = 0
    for k = 1, 100 do
      local share = (k - 0.5) / 100
      fundamental = fundamental + run:at(share / 400)["coil.current"] * am.phasor(0.02, -2 * math.pi * share)
    end
    local what = ("current at %.1f T"):format(field:b(0, 0.005):abs())
    t.close(what, field.currents.coil:abs(), fundamental:abs(), case.allowed)
  end
end)
