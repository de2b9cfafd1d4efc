-- Coils in free space and a magnet in a tube, against Bessel integrals, with default settings.
local am = require "armature"
local rect = require("support.shapes").rect
local t = require "support.harness"
local tube = require "support.tube"
local zones = require "support.zones"

for _, case in ipairs { { 5, 118.584e-6, 7.11637e-3 }, { 20, 48.5801e-6, 2.74394e-3 } } do
  t.test(("two coils %d mm apart"):format(case[1]), function()
    local model = am.model { kind = "axisymmetric" }
    model:coil { name = "one", turns = 200, shape = rect(20, 30, 0, 20) }
    model:coil { name = "two", turns = 100, shape = rect(10, 15, 20 + case[1], 30 + case[1]) }
    local field = model:static { currents = { one = 1, two = 1 } }
    t.close("L1", field:inductance("one"), 1.82745e-3, 2e-3)
    t.close("L2", field:inductance("two"), 0.228431e-3, 2e-3)
    t.close("M", field:inductance("one", "two"), case[2], 2e-3)
    t.close("force on the second", field:force("two").y, -case[3], 2e-3)
    t.close("force on the first", field:force("one").y, case[3], 2e-3)
    t.close("linkage", field:flux_linkage("two"), 0.228431e-3 + case[2], 2e-3)
    t.close("energy", field:energy(), (1.82745e-3 + 0.228431e-3) / 2 + case[2], 2e-3)
    model:motion { name = "slide", regions = "two", translate = { 0, 1 } }
    t.close("force in a map", model:map { currents = { one = 1, two = 1 } }["slide.force"][1], -case[3], 2e-3)
  end)
end

for _, speed in ipairs { 0.1, 1, 5, 20 } do
  t.slow(("a magnet in a copper tube at %g m/s"):format(speed), function()
    local run = tube.model(speed, 60 * am.mm):transient { stop = 60 * am.mm / speed }
    t.all_close("drag", tube.drags(run, speed), 1e-2)
    t.close("loss", run[#run]["tube.loss"], tube.DRAG[speed] * speed, 1e-2)
    t.close("ledger", run[#run]["energy.residual"], 0, 5e-3, run[#run]["energy.eddy"])
  end)
end

for _, kind in ipairs(zones.ALL) do
  t.slow("a compass swings with its exact period: " .. kind, function()
    local inertia, amplitude, torque = 2e-5, 2, 1.2 * 80e-6 * 0.01 / am.mu0 * 0.01
    local model = am.model { kind = "planar", depth = 0.01 }:boundary { applied = { 0.01, 0 } }
    model:region { name = "needle", material = am.material { br = { 1.2, 0 } }, shape = rect(-10, 10, -2, 2) }
    model:motion { name = "swing", regions = "needle", pivot = { 0, 0 }, inertia = inertia,
      zone = zones.across(kind, "radius", 11, 14) }
    local a, b = 1, math.cos(amplitude / 2) -- their arithmetic-geometric mean gives the elliptic integral
    for _ = 1, 8 do
      a, b = (a + b) / 2, math.sqrt(a * b)
    end
    local period = 2 * math.pi / a * math.sqrt(inertia / torque)
    local run = model:transient { stop = 1.3 * period, positions = { swing = amplitude } }
    local function crossing(time)
      local row = run:at(time)
      return time - row["swing.position"] / row["swing.velocity"]
    end
    t.close("period", crossing(1.25 * period) - crossing(0.25 * period), period, 2e-3)
  end)
end
