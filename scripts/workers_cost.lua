-- Times a sweep of 200 solenoids on one worker and on two.
local am = require "armature"
package.path = arg[0]:gsub("[^/]*$", "../tests/?.lua;") .. package.path
local solenoid = require "support.solenoid"

local function sweep(workers)
  return am.sweep { { "radius", am.linspace(6, 9, 10) }, { "gap", am.linspace(0.5, 5, 20) }, workers = workers,
    run = function(d) return { force = solenoid.force(solenoid.variant(d.radius, d.gap)) } end }
end

solenoid.force(solenoid.variant(8, 2)) -- so that neither pays for loading Gmsh
local one, two = sweep(1), sweep(2)
print(("200 designs: %.1f s on one worker and %.1f s on two, which is %.2f times faster; the rows are %s"):format(
  one.statistics.seconds, two.statistics.seconds, one.statistics.seconds / two.statistics.seconds,
  one:json() == two:json() and "the same" or "DIFFERENT"))
