-- TEAM problem 30a, three-phase, against K. R. Davey's series: speed, torque and the rotor's loss, for each metre.
local t = require "support.harness"

local SERIES = {
  { 0, 3.825857, 1455.644 }, { 200, 6.505013, 1179.541 }, { 400, -3.89264, 120.0092 }, { 600, -5.75939, 1314.613 },
  { 800, -3.59076, 1548.24 }, { 1000, -2.70051, 1710.686 }, { 1200, -2.24996, 1878.926 },
}

for _, method in ipairs { "analytical", "sliding" } do
  t.test("the induction motor, " .. method, function()
    local torques, losses = {}, {}
    for i, row in ipairs(SERIES) do
      local status, output = t.shell(('$armature "$root/examples/induction_motor.lua" method=%s speed=%d'):format(
        method, row[1]))
      t.equal(status, 0)
      torques[i] = { tonumber(output:match("torque (%S+)")), row[2] }
      losses[i] = { tonumber(output:match("loss (%S+)")), row[3] }
    end
    t.all_close("torque", torques, 1e-2)
    t.all_close("loss", losses, 1e-2)
  end)
end
