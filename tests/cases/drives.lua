-- Switches, diodes, controllers and heating, against closed forms.
local am = require "armature"
local shapes = require "support.shapes"
local t = require "support.harness"
local L = shapes.COIL_INDUCTANCE

local function run_with(stop, elements, options)
  options = options or {}
  elements[#elements + 1] = am.winding { "top", "0", coil = "coil" }
  return (options.model or shapes.air_coil(2)):transient { stop = stop, circuit = am.circuit(elements),
    controller = options.controller }
end

local SUPPLY = am.voltage { "in", "0", value = 10, name = "supply" }
local AT_2MS = 5 * (1 - math.exp(-4e-3 / L))

t.test("a diode takes over the current, until its drop has used it up", function()
  local run = run_with(6e-3, { SUPPLY, am.switch { "in", "top", off = 2e-3 }, am.diode { "0", "top", drop = 1 } })
  t.close("decay", run:at(3e-3)["coil.current"], (AT_2MS + 0.5) * math.exp(-2e-3 / L) - 0.5, 2e-3)
  t.close("blocked", run:at(5e-3)["coil.current"], 0, 1e-9, 1)
  t.close("its voltage then", run:at(5e-3)["coil.voltage"], 0, 1e-4, 1)
  t.close("ledger", run[#run]["energy.residual"], 0, 1e-3, run[#run]["energy.supplied"])
end)

t.test("a Zener clamp", function()
  local run = run_with(3e-3, { SUPPLY, am.switch { "in", "top", off = 2e-3 }, am.diode { "0", "mid" },
    am.zener { "top", "mid", voltage = 40 } })
  t.holds(run.statistics.steps < 150)
  t.close("clamped", math.min(table.unpack(run["coil.voltage"])), -40, 1e-6)
  t.close("decay", run:at(2.1e-3)["coil.current"], (AT_2MS + 20) * math.exp(-2e-4 / L) - 20, 2e-3)
end)

t.test("a switch with no other path loses the stored energy, and the rest stays finite", function()
  local run = run_with(3e-3, { SUPPLY, am.switch { "in", "top", off = 2e-3 } })
  t.close("lost", run[#run]["energy.resistors"], L * AT_2MS ^ 2 / 2, 2e-3)
  t.holds(math.min(table.unpack(run["coil.voltage"])) > -100)
  t.close("ledger", run[#run]["energy.residual"], 0, 1e-3, run[#run]["energy.supplied"])
end)

t.test("a thyristor passes one half wave", function()
  local run = run_with(5e-3, { am.capacitor { "c", "0", value = 1e-4, voltage = 100, name = "C" },
    am.thyristor { "c", "top", fire = 1e-3 } })
  t.close("waiting", run:at(0.9e-3)["C.voltage"], 100, 1e-9)
  t.close("left reversed", run[#run]["C.voltage"],
    -100 * math.exp(-math.pi / L / math.sqrt(1 / (L * 1e-4) - 1 / L ^ 2)), 2e-3)
end)

t.test("a bridge rectifies, and PWM gives its mean", function()
  local sine = am.voltage { "a", "b", value = function(time) return 10 * math.sin(1000 * math.pi * time) end }
  local bridge = run_with(0.012, { sine, am.diode { "a", "top" }, am.diode { "b", "top" }, am.diode { "0", "a" },
    am.diode { "0", "b" } })
  local chopper = run_with(0.012, { SUPPLY, am.switch { "in", "top", closed = am.pwm { frequency = 2e3, duty = 0.3 } },
    am.diode { "0", "top" } })
  for run, mean in pairs { [bridge] = 10 / math.pi, [chopper] = 1.5 } do
    local sum = 0
    for k = 1, 200 do
      sum = sum + run:at(0.011 + (k - 0.5) * 5e-6)["coil.current"] / 200
    end
    t.close("mean current", sum, mean, 2e-3)
  end
end)

t.test("narrow pulses in a long run", function()
  local pulses = am.voltage { "top", "0", value = am.pwm { frequency = 1e3, duty = 2e-4, high = 1e4 } }
  local run = run_with(0.02, { pulses })
  t.close("peak", run:at(0.0190003)["coil.current"], 2e-3 / L / (1 - math.exp(-2e-3 / L)), 2e-3)
  pulses = am.voltage { "top", "0", value = am.pwm { frequency = 1e3, duty = function() return 50 end } }
  t.fails(function() run_with(0.02, { pulses }) end, "from 0 to 1")
end)

t.test("a switch that closes on a capacitor loses half the energy, and one that shorts a source fails", function()
  local switch = am.switch { "in", "top", on = 1e-3 }
  local run = run_with(1e-2, { SUPPLY, switch, am.capacitor { "top", "0", value = 1e-3 } })
  t.close("lost", run[#run]["energy.resistors"], 0.05, 5e-3)
  t.close("ledger", run[#run]["energy.residual"], 0, 1e-3, run[#run]["energy.supplied"])
  t.fails(function() run_with(1e-2, { SUPPLY, switch, am.diode { "top", "0" } }) end, "shorts a source")
end)

t.test("a bridge of diodes returns the current and then blocks, with no spike", function()
  local run = shapes.air_coil(2):transient { stop = 4e-3, circuit = am.circuit {
    SUPPLY, am.switch { "in", "a", off = 2e-3 }, am.switch { "b", "0", off = 2e-3 },
      am.winding { "a", "b", coil = "coil" },
    am.diode { "a", "in" }, am.diode { "b", "in" }, am.diode { "0", "a" }, am.diode { "0", "b" },
  } }
  for _, row in ipairs(run) do
    t.holds(row.time < 2.001e-3 or row["coil.voltage"] < 0.01)
  end
  t.close("returning", run:at(2.3e-3)["coil.current"], (AT_2MS + 5) * math.exp(-6e-4 / L) - 5, 2e-3)
end)

t.test("a switch that a position works", function()
  local model = shapes.air_coil(2):motion { name = "m", regions = "coil", translate = { 0, 1 }, speed = 1 }
  local run = run_with(4e-3, { SUPPLY, am.switch { "in", "top", motion = "m", above = 1e-3, below = 3e-3 },
    am.diode { "0", "top" } }, { model = model })
  t.close("before", run:at(0.9e-3)["coil.current"], 0, 1e-9, 1)
  t.close("after", run[#run]["coil.current"], AT_2MS * math.exp(-2e-3 / L), 3e-3)
end)

t.test("a sampled controller follows its difference equation", function()
  local seen, decay = {}, math.exp(-2 * 2e-4 / L)
  local controller = { period = 2e-4, run = function(state)
    seen[#seen + 1] = state
    return { supply = 4 * (3 - state["coil.current"]) }
  end }
  run_with(2e-3, { am.voltage { "top", "0", value = 0, name = "supply" } }, { controller = controller })
  t.equal(#seen, 10)
  local current = 0
  for i, state in ipairs(seen) do
    t.close("time", state.time, (i - 1) * 2e-4, 1e-6, 2e-4)
    t.close("current", state["coil.current"], current, 1e-3, 2)
    current = current * decay + 2 * (3 - current) * (1 - decay)
  end
  controller.run = function() return { suply = 1 } end
  t.fails(function()
    run_with(1, { am.voltage { "top", "0", value = 0, name = "supply" } }, { controller = controller })
  end, 'did you mean "supply"')
end)

t.test("a coil's resistance rises with its heat", function()
  local model = am.model { kind = "axisymmetric" }
  model:coil { name = "coil", turns = 1, resistance = 2, shape = shapes.rect(20, 30, 0, 20),
    heating = { capacity = 0.5, coefficient = 0.004 } }
  local run = run_with(2, { am.voltage { "top", "0", value = 10 } }, { model = model })
  local rise = (math.sqrt(1 + 2 * 0.004 * 50 * 2 / 0.5) - 1) / 0.004
  t.close("temperature", run[#run]["coil.temperature_rise"], rise, 1e-3)
  t.close("loss", run[#run]["coil.loss"], 50 / (1 + 0.004 * rise), 1e-3)
  t.close("heat", run[#run]["energy.copper"], 0.5 * rise, 1e-3)
end)
