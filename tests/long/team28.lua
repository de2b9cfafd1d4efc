-- TEAM problem 28, a disc levitated over two coils, against a computed coupled-ring model.
local t = require "support.harness"

t.test("the disc's first peak, and where it settles", function()
  local status, output = t.shell('$armature "$root/examples/levitation.lua"')
  t.equal(status, 0)
  local peak, settled = output:match("peak (%S+) mm.* (%S+) mm")
  t.close("first peak, mm", tonumber(peak), 19.3, 0.3 / 19.3)
  t.close("settled, mm", tonumber(settled), 11.03, 0.1 / 11.03)
end)
