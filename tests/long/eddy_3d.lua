-- Eddy currents in 3D, against measurements and independent answers.
local am = require "armature"
local t = require "support.harness"
local bearing = require "support.bearing"
local solenoid = require "support.solenoid"
local team7 = require "support.team7"
local team20 = require "support.team20"
local tube = require "support.tube"

local SECTOR = { angle = 10 * am.deg }

local function example(arguments)
  local status, output, errors = t.shell('/usr/bin/time -f "%M kB" $armature "$root"/examples/' .. arguments)
  t.equal(status, 0)
  t.note_memory(1024 * tonumber(errors:match("(%d+) kB")))
  return output
end

local function largest_on_line(line)
  local largest = 0
  for _, phases in pairs(line) do
    for i, value in ipairs(phases[1]) do
      largest = math.max(largest, math.sqrt(value ^ 2 + phases[2][i] ^ 2))
    end
  end
  return largest
end

t.test("TEAM problem 7", function()
  local output = example "team7.lua"
  for _, y in ipairs { 72, 144 } do
    for _, frequency in ipairs { 50, 200 } do
      for phase, measured in ipairs(team7.MEASURED[y][frequency]) do
        local sum = 0
        for i, value in ipairs(measured) do
          local row = { output:match(("\n%d,%d,%d,([^,]+),(%%S+)"):format(frequency, y, 18 * (i - 1))) }
          sum = sum + (tonumber(row[phase]) - value) ^ 2
        end
        t.close(("rms error in gauss, y = %d mm, %d Hz, %d degrees"):format(y, frequency, 90 * (phase - 1)),
          math.sqrt(sum / #measured), 0, 4e-2, largest_on_line(team7.MEASURED[y]))
      end
    end
  end
end)

t.test("TEAM problem 24", function()
  local currents, torques = {}, {}
  for line in example("team24.lua plot=false"):gmatch("\n([^\n]+)") do
    local time, current, measured_current, torque, measured_torque = line:match(("([^,]+),"):rep(4) .. "(.+)")
    currents[#currents + 1] = { tonumber(current), tonumber(measured_current) }
    torques[#torques + 1] = tonumber(time) >= 0.08 and { tonumber(torque), tonumber(measured_torque) } or nil
  end
  t.equal(#currents, 20)
  t.all_close("current, as a share of 1 A", currents, 0.2, 1)
  t.all_close("torque from 80 ms", torques, 3e-2)
end)

for _, case in ipairs { { 1 }, { 20 }, { 1, am.zone.sliding { x = 5.75 * am.mm } } } do
  local speed, zone = table.unpack(case)
  t.test(("a sector of the magnet in its tube at %g m/s%s"):format(speed, zone and ", sliding" or ""), function()
    local run = tube.model(speed, 40 * am.mm, zone):to_3d(SECTOR):transient { stop = 40 * am.mm / speed }
    t.all_close("drag", tube.drags(run, speed), 2e-2)
    t.close("ledger", run[#run]["energy.residual"], 0, 1e-2, run[#run]["energy.eddy"])
  end)
end

t.test("a sector of the solid solenoid closes", function()
  local run = solenoid.model { sigma = 2e6 }:to_3d(SECTOR):transient { stop = 0.0122, circuit = solenoid.circuit() }
  local impact = run.events[2]
  t.equal(impact.kind, "impact")
  t.close("closing time", impact.time, 11.993e-3, 1e-2)
  t.close("current at the impact", run:at(impact.time)["coil.current"], 0.768, 3e-2)
  t.close("ledger", run[#run]["energy.residual"], 0, 1e-2, run[#run]["energy.supplied"])
end)

t.test("a sixth of the bearing, up to 100 Hz", function()
  bearing.check_sector(math.pi / 3)
end)

t.test("both potentials agree on TEAM problem 20", function()
  local study, forces, peers = { currents = { coil = team20.AMPERE_TURNS } }, {}, {}
  local vector, scalar = team20.model("vector"):map(study), team20.model():map(study)
  t.holds(vector.statistics.unknowns > 2 * scalar.statistics.unknowns)
  for row = 1, #scalar do
    forces[row] = { vector["pole.force"][row], scalar["pole.force"][row] }
    peers[row] = { vector["pole.force"][row], team20.COMPUTED[row] }
  end
  t.all_close("force", forces, 1e-2)
  t.all_close("force against GetDP's", peers, 1e-2)
end)

t.test("a shorted ring delays a contactor's drop-out", function()
  local output = example "shorted_ring.lua plot=false"
  local release, residual = output:match("with a ring +lets go at +(%S+) ms.-for: (%S+)")
  t.holds(tonumber(release) > 3 * tonumber(output:match("without one +lets go at +(%S+)")))
  t.close("ledger, in per cent", tonumber(residual), 0, 1, 1)
end)
