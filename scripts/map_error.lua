-- Prints the worst errors of a solenoid map in CSV, against the independent answers.
local am = require "armature"
package.path = arg[0]:gsub("scripts/[^/]*$", "tests/?.lua;") .. package.path
local answers = require("support.solenoid").STATIC
local p = am.parameters { file = "", title = "" }

local force_error, linkage_error, row = 0, 0, 0
for line in io.lines(p.file) do
  local force, linkage = line:match("^[%d.e-]+,[%d.]+,([^,]+),([^,]+)$")
  if force then
    row = row + 1
    force_error = math.max(force_error, math.abs(force / answers[row][3] - 1))
    linkage_error = math.max(linkage_error, math.abs(linkage / answers[row][4] - 1))
  end
end
assert(row == #answers, "the map is incomplete")
print(("%s: worst force error %.3f %%, flux linkage %.3f %%"):format(p.title, 100 * force_error, 100 * linkage_error))
