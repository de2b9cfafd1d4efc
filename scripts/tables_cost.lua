-- Prints the cost of closing the laminated solenoid on its tables, beside that of the full model.
local am = require "armature"
package.path = arg[0]:gsub("scripts/[^/]*$", "tests/?.lua;") .. package.path
local solenoid = require "support.solenoid"
local model, study = solenoid.model(), { stop = 0.03, circuit = solenoid.circuit() }

local started = os.clock()
local tables = model:parameterize { positions = { stroke = am.linspace(0, 4.8e-3, 17) },
  currents = { coil = am.linspace(0, 4.2, 22) } }
local making, full, repeats = os.clock() - started, model:transient(study).statistics.seconds, 50
started = os.clock()
for _ = 1, repeats do
  tables:transient(study)
end
local each = (os.clock() - started) / repeats
print(("The laminated solenoid: tables made in %.1f s; closing %.3f s in full, %.1f ms on them: %.0f times faster")
  :format(making, full, 1e3 * each, full / each))
