-- The cost of one 3D field, and each rank's memory: mpirun -n 2 build/armature-mpi scripts/ranks_cost.lua
local am = require "armature"
local core = require "armature.core"
package.path = arg[0]:gsub("[^/]*$", "../tests/?.lua;") .. package.path
local p = am.parameters { refinement = { 1, help = "of TEAM problem 20's mesh" } }

local model = require("support.team20").model()
model:mesh { refinement = p.refinement }
local cost = model:static { currents = { coil = 1000 } }.statistics
print(("%d unknowns: %d factorisations of %.3g Gflop in %.1f s; MB on each rank: %s"):format(cost.unknowns,
  cost.factorizations, cost.factor_operations / 1e9, cost.factor_seconds,
  table.concat(core.gather(("%.0f"):format(cost.peak_memory / 1e6)), ", ")))
