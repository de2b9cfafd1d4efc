-- Parameterized models.
local am = require "armature"
local shapes = require "support.shapes"
local solenoid = require "support.solenoid"
local t = require "support.harness"

t.slow("the laminated solenoid on its tables, and in ngspice", function()
  local tables = solenoid.model():parameterize { positions = { stroke = am.linspace(0, 4.8e-3, 17) },
    currents = { coil = am.linspace(0, 4.2, 22) } }
  local run, currents = tables:transient { stop = 0.03, circuit = solenoid.circuit() }, {}
  t.close("closing time", run.events[2].time, 11.801e-3, 3e-3)
  for i, answer in ipairs(solenoid.LAMINATED) do
    currents[i] = { run:at(answer[1])["coil.current"], answer[2] }
  end
  t.all_close("current", currents, 1e-2, 4)
  t.close("ledger", run[#run]["energy.residual"], 0, 1e-3, run[#run]["energy.supplied"])
  t.fails(function()
    tables:transient { stop = 0.03, circuit = solenoid.circuit(48) }
  end, "coil.current reaches", "not extrapolated")

  tables:save(t.folder() .. "/plunger.cir")
  t.write("closing.cir", table.concat({ "closing", ".include plunger.cir", "V1 in 0 24", "X1 in 0 x plunger",
    ".tran 10u 14m uic", ".measure tran closes when v(x)=4.8m rise=1", ".end\n" }, "\n"))
  local _, output, errors = t.shell("ngspice -n -b closing.cir")
  t.close("closing time in ngspice", tonumber(output:match("closes%s*=%s*(%S+)")) or error(output .. errors),
    11.801e-3, 1e-2)
end)

local function two_coils()
  local model = shapes.air_coil(1):coil { name = "two", turns = 100, resistance = 2,
    shape = shapes.rect(10, 15, 22, 32),
    heating = { capacity = 3 } }
  return model:motion { name = "m", regions = "two", translate = { 0, 1 }, mass = 1e-3, stops = { 0, math.huge } }
end

t.test("two coils, between the nodes, and after saving", function()
  local tables = two_coils():parameterize { positions = { m = am.linspace(0, 0.02, 6) },
    currents = { coil = { -3, 3 }, two = { 2, 0, -2 } } }
  local point = { positions = { m = 3e-3 }, currents = { coil = 1, two = 1 } }
  t.close("force", tables:at(point)["m.force"], -7.11637e-3, 3e-3)
  t.close("linkage", tables:at(point)["two.flux_linkage"], 0.228431e-3 + 118.584e-6, 1e-3)
  t.fails(function() tables:at { currents = { two = 2.1 } } end, "not extrapolated")
  local path, study = t.folder() .. "/coils.tables", { stop = 0.01, currents = { coil = 2, two = -1.5 } }
  tables:save(path)
  t.equal(am.load_tables(path):transient(study):csv(), tables:transient(study):csv())
  t.fails(function() am.load_tables(t.write("cut.tables", t.read(path):sub(1, 900))) end, "cut short")
  t.fails(function() am.load_tables(t.write("new.tables", "armature tables 2\nend\n")) end, "later Armature")

  tables:motion { name = "m", mass = 1, load = function() return 1 end }:save(path)
  t.fails(function() am.load_tables(path):transient(study) end, "load was a function")
  t.close("given again", am.load_tables(path):motion { name = "m", mass = 1,
    load = 2 }:transient { stop = 0.1 }:at(0.1)["m.position"], 0.01, 1e-6)
end)

-- Its values follow from L = 0.5 + 10 x henries.
t.test("a file of format version 1", function()
  local tables = am.load_tables(t.root .. "/tests/data/version1.tables")
  local row = tables:at { positions = { m = 0.03 }, currents = { c = 1.5 } }
  t.close("force", row["m.force"], 5 * 1.5 ^ 2, 1e-12)
  t.close("linkage", row["c.flux_linkage"], 0.8 * 1.5, 1e-12)
  local run = tables:transient { stop = 0.2, currents = { c = 1 } }
  t.close("impact", run.events[2].time, math.sqrt(2 * 0.05 / 4), 1e-4)
  t.close("heat", run[#run]["c.temperature_rise"], 3 * 0.2 / 6, 1e-4)
end)
