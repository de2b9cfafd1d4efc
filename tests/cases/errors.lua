-- Bad input gives an error with the script's line, the object and the cause.
local am = require "armature"
local shapes = require "support.shapes"
local solenoid = require "support.solenoid"
local t = require "support.harness"
local rect, iron = shapes.rect, am.material { mur = 100 }

t.test("overlapping regions", function()
  local model = shapes.air_coil():region { name = "core", material = iron, shape = rect(0, 21, 5, 15) }
  t.fails(function() model:static {} end, '"coil" and "core" overlap near (0.02')
  local nested = shapes.air_coil():region { name = "core", material = iron, shape = rect(22, 24, 5, 15) }
  t.fails(function() nested:static {} end, "overlap")
  t.fails(function()
    shapes.air_coil():air { shape = rect(0, 25, -9, 40) }:static {}
  end, '"coil" reaches outside the air')
end)

t.test("a self-crossing outline", function()
  t.fails(function() am.polygon { { 0, 0 }, { 2, 2 }, { 2, 0 }, { 0, 2 } } end, "crosses itself near (1, 1)")
  t.fails(function() am.polygon { { 0, 0 }, { 1, 0 }, { 2, 0 } } end, "crosses itself")
  t.fails(function() am.polygon { { 0, 0, arc = -3 }, { 4, 0 }, { 4, 1 }, { 0, 1 } } end, "crosses itself")
end)

t.test("a negative radius, and empty shapes", function()
  t.fails(function()
    shapes.air_coil():region { name = "a", material = iron, shape = rect(-1, 1, 0, 1) }
  end, 'region "a"', "r = -0.001")
  t.fails(function()
    shapes.air_coil():region { name = "a", material = iron, shape = rect(1, 2, 0, 1) - rect(0, 3, 0, 1) }:static {}
  end, '"a" is empty')
  t.fails(function() am.rect { x = { 1, 1 }, y = { 0, 1 } } end, "two different")
  t.fails(function() am.model { kind = "planar" }:static {} end, "empty")
end)

t.test("a falling B-H table", function()
  t.fails(function() am.bh.table { b = { 0, 1, 0.9 }, h = { 0, 100, 200 } } end, "must both rise", "point 3")
  t.fails(function() am.bh.table { h = { 0, 1, 2 }, b = { 0, 100, 9000 } } end, "swapped")
end)

t.test("misspelt options and names", function()
  local model = shapes.air_coil()
  t.fails(function()
    model:region { name = "a", materal = iron }
  end, 'region "a": unknown option "materal" (did you mean "material"?)')
  t.fails(function() model:static { currents = { coli = 1 } } end, 'no coil "coli" (did you mean "coil"?)')
  t.fails(function() model:static {}:force("col") end, 'did you mean "coil"')
  t.fails(function() model:statik {} end, 'did you mean "static"')
  t.fails(function() model.static {} end, "colon")
  t.fails(function() am.rectt {} end, 'did you mean "rect"')
  t.fails(function() print(am.materials.coper) end, 'did you mean "copper"')
  t.fails(function()
    print(model:map { currents = { coil = { 1, 2 } } }["coil.curent"])
  end, 'did you mean "coil.current"')
end)

t.test("wrong values", function()
  local model = shapes.air_coil()
  t.fails(function() model:static { currents = { coil = 0 / 0 } } end, "finite number, not NaN")
  t.fails(function() model:static { currents = { coil = "2" } } end, 'not "2"')
  t.fails(function() model:map { currents = { coil = { 1, nil, 3 } } } end, "list")
  t.fails(function() model:transient { stop = -1 } end, "stop must be a positive number")
  t.fails(function() model:static {}:b(1e6, 0) end, "outside the model")
  t.fails(function()
    model:region { name = "m", material = am.materials.N42, shape = rect(0, 1, 0, 1) }
  end, "needs a direction")
  t.fails(function() model:motion { name = "m", regions = "coil", translate = { 1, 0 } } end, "along the axis")
end)

t.test("faulty circuits", function()
  local source, winding = am.voltage { "a", "0", value = 1 }, am.winding { "a", "0", coil = "coil" }
  t.fails(function() am.circuit { source, am.winding { "a", "b", coil = "coil" } } end, 'node "b" is floating')
  t.fails(function()
    am.circuit { source, winding, am.resistor { "x", "y", value = 1 }, am.resistor { "x", "y", value = 2 } }
  end, 'node "x" is floating')
  t.fails(function() am.circuit { source, source, winding } end, "loop of voltage sources")
  t.fails(function()
    shapes.air_coil():transient { stop = 1, currents = { coil = 1 }, circuit = am.circuit { source, winding } }
  end, "driven twice")
end)

t.test("a part driven into another keeps the rows before", function()
  local model = solenoid.model { travel = 6e-3 }
  t.fails(function() model:static { positions = { stroke = 5e-3 } } end, '"plunger" is driven into region "stator"')
  t.fails(function() model:static { positions = { stroke = -0.2 } } end, "edge of the air")
  t.fails(function() model:map { positions = { stroke = { 0, 1e-3, 7e-3 } } } end, "driven into", "model.partial")
  t.equal(#model.partial, 2)
end)

t.slow("so does a transient", function()
  local model = solenoid.model { travel = 6e-3 }
  t.fails(function()
    model:transient { stop = 0.03, circuit = solenoid.circuit() }
  end, '"plunger" is driven into region "stator"', "t = 0.01")
  t.holds(model.partial["stroke.position"][#model.partial] > 4.9e-3)
end)

t.test("parts in contact", function()
  local model = shapes.u_core { steel = iron, gap = 0 }
  t.fails(function() model:static {}:force("blade") end, '"blade" touches the magnetic region "core"')
  model:motion { name = "lift", regions = "blade", translate = { 0, 1 } }
  t.fails(function() model:static {} end, "do not move together")
end)

t.test("no unique solution", function()
  local model = am.model { kind = "planar" }:coil { name = "wire", turns = 1, shape = shapes.disc(1) }
  t.fails(function() model:static { currents = { wire = 1 } }:energy() end, "net current")
  t.fails(function() shapes.air_coil():boundary { applied = { 0, 1 } }:static {}:energy() end, "no finite energy")
  model:air { shape = shapes.disc(5) }:boundary { field = "normal" }
  t.fails(function() model:static { currents = { wire = 1 } } end, "no unique solution", '"wire"')
  t.fails(function() model:boundary { x = 1, field = "tangential" }:static {} end, "x = 1 lies on no")
end)

t.test("Newton's method not converging", function()
  t.fails(function()
    solenoid.model():static { currents = { coil = 40 }, newton = { iterations = 2 } }
  end, "did not converge in 2 iterations")
end)

t.test("a failing function of time keeps the rows before", function()
  local model = shapes.air_coil(1)
  t.fails(function()
    model:transient { stop = 1, currents = { coil = function(time) return time < 0.5 and time or nil end } }
  end, 'coil "coil"', "gave nil")
  t.holds(model.partial.time[#model.partial] > 0.4)
  t.fails(function() model:transient { stop = 1, currents = { coil = function() error("mine") end } } end, "mine")
  t.fails(function()
    model:transient { stop = 1, currents = { coil = function() return math.random() end } }
  end, "stalled")
end)
