-- Circuits and eddy currents against closed forms.
local am = require "armature"
local shapes = require "support.shapes"
local t = require "support.harness"
local rect, pi, mu0, L = shapes.rect, math.pi, am.mu0, shapes.COIL_INDUCTANCE

local function compare(what, run, column, exact, tolerance, scale)
  local found = {}
  for i, time in ipairs(am.linspace(0.013 * run.time[#run], run.time[#run], 60)) do
    found[i] = { run:at(time)[column], exact(time) }
  end
  t.all_close(what, found, tolerance, scale)
end

local function driven(source)
  return am.circuit { am.voltage { "a", "0", value = source, name = "supply" }, am.winding { "a", "0", coil = "coil" } }
end

t.test("a voltage step on R and L", function()
  local run = shapes.air_coil(2):transient { stop = 5e-3, circuit = driven(10) }
  compare("current", run, "coil.current", function(time) return 5 * (1 - math.exp(-2 * time / L)) end, 1e-3, 5)
  t.equal(run.time[1] .. " " .. run["coil.current"][1] .. " " .. run.time[#run], "0.0 0.0 0.005")
  t.close("first voltage", run["coil.voltage"][1], 10, 1e-9)
  t.close("the source's current", run[#run]["supply.current"], -run[#run]["coil.current"], 1e-9)
  t.close("loss", run[#run]["coil.loss"], run.field:loss("coil"), 1e-9)
end)

t.test("a capacitor rings with the coil and an inductor", function()
  local run = shapes.air_coil(0.5):transient { stop = 5e-3, circuit = am.circuit {
    am.capacitor { "a", "0", value = 40e-6, voltage = 100 }, am.inductor { "a", "b", value = 1e-3 },
    am.resistor { "b", "c", value = 1 }, am.winding { "c", "0", coil = "coil" },
  } }
  local total = L + 1e-3
  local decay = 1.5 / (2 * total)
  local omega = math.sqrt(1 / (total * 40e-6) - decay ^ 2)
  local peak = 100 / (omega * total)
  compare("current", run, "coil.current",
    function(time) return peak * math.exp(-decay * time) * math.sin(omega * time) end, 5e-3, peak)
  t.close("ledger", run[#run]["energy.residual"], 0, 2e-3, 0.2)
end)

t.test("a pulse of a thousandth of the run is not missed", function()
  local run = shapes.air_coil(0.01):transient { stop = 0.1,
    circuit = driven(function(time) return time > 0.0503 and time < 0.0504 and 10 or 0 end) }
  local kick = 1000 * (1 - math.exp(-1e-6 / L))
  t.close("current", run:at(0.06)["coil.current"], kick * math.exp(-0.01 * 0.0096 / L), 1e-3)
end)

t.test("a square wave reaches its known ripple", function()
  local run = shapes.air_coil(4):transient { stop = 0.01,
    circuit = driven(function(time) return time % 1e-3 < 5e-4 and 8 or 0 end) }
  t.close("peak", run:at(9.5e-3)["coil.current"], 2 / (1 + math.exp(-4 * 5e-4 / L)), 2e-3)
end)

t.test("an imposed current induces a voltage in an open coil", function()
  local model = shapes.air_coil(1):coil { name = "search", turns = 100, shape = rect(10, 15, 25, 35) }
  local run = model:transient { stop = 0.02, currents = { coil = function(time) return 3 * math.sin(600 * time) end } }
  compare("search coil", run, "search.voltage", function(time) return 118.584e-6 * 1800 * math.cos(600 * time) end,
    3e-3, 0.213)
  t.equal(run["search.current"][#run], 0)
end)

t.test("a step of current books its energy at once", function()
  local run = shapes.air_coil(0):transient { stop = 1e-3, currents = { coil = 2 } }
  t.close("supplied", run[#run]["energy.supplied"], 2 * L, 1e-3)
  t.close("residual", run[#run]["energy.residual"], 0, 1e-6, 2 * L)
end)

t.test("a static field as the start", function()
  local model = shapes.air_coil(2)
  local run = model:transient { stop = 2e-3, initial = model:static { currents = { coil = 3 } },
    circuit = am.circuit { am.resistor { "a", "0", value = 1 }, am.winding { "a", "0", coil = "coil" } } }
  t.close("first row", run["coil.current"][1], 3, 1e-6)
  compare("current", run, "coil.current", function(time) return 3 * math.exp(-3 * time / L) end, 1e-3, 3)
end)

-- A slab between two sheets of current. Its mean B is mu H (1 - sum of 8 exp(-n² t / tau) / (n pi)² over odd n).
local function slab_model(offset)
  local model = am.model { kind = "planar" }:air { shape = rect(-6, 6 + offset, 0, 2) }:boundary { field = "normal" }
  model:region { name = "slab", material = am.material { mur = 500, sigma = 5e6 }, shape = rect(-2, 2, 0, 2) }
  return model:coil { name = "coil", turns = 1, shape = rect(-5, -4, 0, 2), return_shape = rect(4, 5, 0, 2) }
end
local SLAB_TIME = 500 * mu0 * 5e6 * (4e-3 / pi) ^ 2

local function slab_linkage(time)
  local share = 1
  for n = 1, 199, 2 do
    share = share - 8 * math.exp(-n * n * time / SLAB_TIME) / (n * pi) ^ 2
  end
  return mu0 / 2e-3 * (500 * 4e-3 * share + 4e-3 + 2e-3 / 3)
end

t.test("a field diffuses into a slab that carries no net current", function()
  local run = slab_model(3):transient { stop = 3 * SLAB_TIME, currents = { coil = 1 } }
  compare("linkage", run, "coil.flux_linkage", slab_linkage, 2e-3)
  t.close("net current", run.field:integral("slab", "current"), 0, 1e-9, 1)
  t.close("ledger", run[#run]["energy.residual"], 0, 5e-3, run[#run]["energy.supplied"])
end)

t.test("so it does with a plane of symmetry", function()
  local run = slab_model(0):symmetry { x = 0, field = "tangential" }:transient { stop = SLAB_TIME,
    currents = { coil = 1 } }
  compare("linkage", run, "coil.flux_linkage", slab_linkage, 2e-3)
end)

t.test("connected bars carry a loop's current, and separate ones none", function()
  local function bar_current(connection)
    local model = am.model { kind = "planar" }
    model:coil { name = "coil", turns = 1, shape = shapes.disc(1, -5), return_shape = shapes.disc(1, 5) }
    for _, x in ipairs { -5, 5 } do
      model:region { name = "bar" .. x, material = am.materials.copper, shape = shapes.disc(0.2, x, 4),
        connected = connection }
    end
    return model:transient { stop = 1e-3,
      currents = { coil = function(time) return 1e4 * time end } }.field:integral("bar-5", "current")
  end
  local mutual, resistance = mu0 / pi * math.log(math.sqrt(116) / 4), 2 / (5.8e7 * pi * 4e-8)
  t.close("connected", bar_current("loop"), -1e4 * mutual / resistance, 1e-3)
  t.close("separate", bar_current(nil), 0, 1e-6, 1e4 * mutual / resistance)
end)

t.test("a solid ring with terminals settles to its DC current", function()
  local model = am.model { kind = "axisymmetric" }
  model:coil { name = "coil", solid = true, material = am.materials.copper, shape = rect(5, 15, 0, 4) }
  local run = model:transient { stop = 0.01, circuit = driven(1e-3) }
  local resistance = 2 * pi / (5.8e7 * 4e-3 * math.log(3))
  t.close("current", run[#run]["coil.current"], 1e-3 / resistance, 1e-4)
  t.close("density", run.field:at(0.006, 0.002).j, 5.8e7 * 1e-3 / (2 * pi * 0.006), 1e-4)
  t.close("ledger", run[#run]["energy.residual"], 0, 1e-3, run[#run]["energy.magnetic"] * 10)
end)
