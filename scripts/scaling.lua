-- Prints the time and memory of one static solve of the solenoid, on a mesh of about a given size.
local am = require "armature"
package.path = arg[0]:gsub("scripts/[^/]*$", "tests/?.lua;") .. package.path
local solenoid = require "support.solenoid"
local p = am.parameters { unknowns = 1e5, header = true }

-- Fourth-order elements of side h have about 21 / h² unknowns for each unit of area.
local area, graded_unknowns = 0.08 * 0.17, 5000
local size = math.sqrt(21 * area / (p.unknowns - graded_unknowns))

local model = solenoid.model()
model:mesh { refinement = 0.8 }
local started = os.clock()
model:mesh { size = size }
local meshing = os.clock() - started
local s = model:static { currents = { coil = 2 } }.statistics

if p.header then
  print("unknowns  meshing_s  solving_s  factorizations  in_factorizing_s  peak_MB  factor_entries  factor_Gflop")
end
print(("%8d  %9.2f  %9.2f  %14d  %16.2f  %7.0f  %14.3g  %12.3g"):format(s.unknowns, meshing, s.seconds,
  s.factorizations, s.factor_seconds, s.peak_memory / 2 ^ 20, s.factor_entries, s.factor_operations / 1e9))
