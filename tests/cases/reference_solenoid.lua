-- The plunger solenoid against an independent high-order code, with default settings.
local solenoid = require "support.solenoid"
local t = require "support.harness"

t.test("the map of 21 points", function()
  local travels, forces, linkages = {}, {}, {}
  for i = 1, #solenoid.STATIC, 3 do
    travels[#travels + 1] = solenoid.DRAWN_GAP - solenoid.STATIC[i][1]
  end
  local map = solenoid.model():map { positions = { stroke = travels }, currents = { coil = { 0.5, 2, 4 } } }
  for i, answer in ipairs(solenoid.STATIC) do
    t.equal(map["coil.current"][i], answer[2])
    forces[i], linkages[i] = { -map["stroke.force"][i], answer[3] }, { map["coil.flux_linkage"][i], answer[4] }
  end
  t.all_close("force", forces, 2e-3)
  t.all_close("flux linkage", linkages, 2e-3)
end)

t.slow("the same points as single fields", function()
  local model, forces, linkages = solenoid.model(), {}, {}
  for i, answer in ipairs(solenoid.STATIC) do
    local field = model:static { positions = { stroke = solenoid.DRAWN_GAP - answer[1] },
      currents = { coil = answer[2] } }
    forces[i], linkages[i] = { field:force("plunger").y, answer[3] }, { field:flux_linkage("coil"), answer[4] }
  end
  t.all_close("force", forces, 2e-3)
  t.all_close("flux linkage", linkages, 2e-3)
end)

local function check_closing(sigma, currents, time, speed, current)
  local run = solenoid.model { sigma = sigma }:transient { stop = 0.03, circuit = solenoid.circuit() }
  t.equal(#run.events, 2)
  local release, impact = run.events[1], run.events[2]
  t.equal(release.kind .. " " .. impact.kind .. " " .. impact.motion, "release impact stroke")
  t.close("closing time", impact.time, time, 3e-3)
  t.close("impact speed", impact.velocity, speed, 1e-2)
  t.close("current at impact", run:at(impact.time)["coil.current"], current, 1e-2)
  local found, peak, residuals = {}, 0, {}
  for i, answer in ipairs(currents) do
    found[i], peak = { run:at(answer[1])["coil.current"], answer[2] }, math.max(peak, answer[2])
  end
  t.all_close("current", found, 1e-2, peak)
  for i, row in ipairs(run) do
    local spent = 0
    for _, name in ipairs { "copper", "eddy", "magnetic", "kinetic", "spring", "friction", "impact" } do
      spent = spent + row["energy." .. name]
    end
    residuals[i] = { spent, row["energy.supplied"] }
  end
  t.all_close("energy balance", residuals, 5e-3, run:at(impact.time)["energy.supplied"])
  t.close("impact loss", run[#run]["energy.impact"], 0.063 * speed ^ 2 / 2, 2e-2)
  return run
end

t.test("closing with laminated iron", function()
  local run = check_closing(0, solenoid.LAMINATED, 11.801e-3, 2.089, 0.531)
  t.close("release time", run.events[1].time, 3.319e-3, 3e-3)
end)

t.slow("closing with solid iron", function()
  check_closing(2e6, solenoid.SOLID, 11.993e-3, 2.034, 0.768)
end)

t.slow("closing to a gap of 10 micrometres", function()
  local model = solenoid.model { travel = 4.99e-3 }
  local run = model:transient { stop = 0.03, circuit = solenoid.circuit() }
  local last = run[#run]
  t.equal(last["stroke.position"], 4.99e-3)
  t.close("ledger", last["energy.residual"], 0, 5e-3, run:at(run.events[2].time)["energy.supplied"])
  model:mesh { order = 6 }
  local field = model:static { positions = { stroke = 4.99e-3 }, currents = { coil = last["coil.current"] } }
  t.close("holding force, against sixth order", last["stroke.force"], -field:force("plunger").y, 2e-3)
end)
