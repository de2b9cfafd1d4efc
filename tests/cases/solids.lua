-- Solids, and what a 3D model does with bad input, files and pictures.
local am = require "armature"
local t = require "support.harness"
local shapes = require "support.shapes"
local mm, pi, box, tube, quarter = am.mm, math.pi, shapes.box, shapes.tube, shapes.quarter
local steel = am.material { mur = 1000 }

local function coil_model(shape)
  local model = am.model { kind = "3d" }:coil { name = "coil", turns = 200, resistance = 2, shape = shape }
  model._mesh = { refinement = 0.5 } -- as model:mesh sets it, without meshing yet
  return model
end

local function next_model_solves()
  local field = quarter(coil_model(tube(20, 30, 0, 20))):static { currents = { coil = 1 } }
  t.close("inductance", field:inductance "coil", shapes.COIL_INDUCTANCE, 2e-2)
end

local function plunger()
  local model = quarter(coil_model(box(-12, 12, -12, 12, 0, 20) - box(-7, 7, -7, 7, -1, 21)))
  model:region { name = "slug", material = steel, shape = box(-4, 4, -4, 4, -12, 8) }
  return model:motion { name = "m", regions = "slug", translate = { 0, 0, 1 }, mass = 0.01, stops = { 0, 4 * mm } }
end

t.test("volumes and bounds of solids", function()
  local block = box(0, 10, 0, 20, 0, 30)
  t.close("box", block:volume(), 6e-6, 1e-9)
  t.close("ball", am.sphere { radius = 2 }:volume(), 32 * pi / 3, 1e-6)
  t.close("rod", am.cylinder { radius = 1, from = { 1, 1, 1 }, to = { 2, 3, 3 } }:volume(), 3 * pi, 1e-6)
  t.close("ring", shapes.disc(2, 10):revolve():volume(), 2 * pi ^ 2 * 40e-9, 1e-6)
  t.close("difference", (block - tube(0, 5, -1, 31)):volume(), 6e-6 - pi * 25 * 30e-9 / 4, 1e-6)
  t.close("union", (block + block:move(5 * mm, 0, 0)):volume(), 9e-6, 1e-9)
  t.close("intersection", (block * block:mirror { x = 8 * mm }):volume(), 2.4e-6, 1e-9)
  t.close("one edge rounded", block:fillet(2 * mm, { 0, 0, 15 * mm }):volume(), 6e-6 - (4 - pi) * 30e-9, 1e-6)
  t.close("turned and scaled", block:rotate(pi / 2, "x"):scale(2):bounds().y[1], -60 * mm, 1e-4)
  t.fails(function() block:fillet(8 * mm) end, "does not fit")
end)

t.test("a STEP file is read in its own unit", function()
  local text = t.read(t.root .. "/tests/data/tube.step")
  t.close("millimetres", am.step(t.root .. "/tests/data/tube.step"):volume(), pi * 500 * 20e-9, 1e-6)
  local larger = am.step(t.write("large.step", (text:gsub("%.MILLI%.", ".CENTI."))))
  t.close("centimetres", larger:volume(), pi * 500 * 20e-6, 1e-6)
  local field = quarter(coil_model(larger:scale(0.1))):static { currents = { coil = 1 } }
  t.close("inductance", field:inductance "coil", shapes.COIL_INDUCTANCE, 2e-2)
end)

t.test("a broken STEP file", function()
  local text = t.read(t.root .. "/tests/data/tube.step")
  t.fails(function() am.step(t.write("cut.step", text:sub(1, #text // 2))) end, "cut.step", "is broken")
  t.fails(function() am.step(t.write("other.step", "solid cube")) end, "is not a STEP file")
  t.fails(function() am.step(t.folder() .. "/none.step") end, "none.step")
  next_model_solves()
end)

t.test("an open coil", function()
  t.fails(function() coil_model(tube(20, 30, 0, 20) - box(0, 40, -1, 1, -1, 21)):static {} end, '"coil" is not closed')
  next_model_solves()
end)

t.test("a false plane of symmetry", function()
  t.fails(function() quarter(coil_model(tube(20, 30, 0, 20):move(mm, 0, 0))):static {} end, "not its own mirror image")
  t.fails(function() coil_model(tube(20, 30, 0, 20)):symmetry { x = 0, field = "normal" }:static {} end, "not closed")
  t.fails(function() coil_model(tube(20, 30, -9, 9)):symmetry { z = 0, field = "tangential" }:static {} end, "plane")
  t.fails(function()
    local model = am.model { kind = "3d" }:symmetry { x = 0, field = "tangential" }
    model:region { name = "bar", material = am.material { br = { 1, 0, 0 } }, shape = box(-5, 5, 0, 1, 0, 1) }:static {}
  end, '"bar"', "magnetization does not fit")
  next_model_solves()
end)

t.test("a mesh that fails", function()
  t.fails(function() quarter(coil_model(tube(20, 30, 0, 20))):mesh { size = 1e-5 } end, "elements")
  t.fails(function()
    coil_model(tube(20, 30, 0, 20)):region { name = "bar", material = steel, shape = box(0, 25, -2, 2, 5, 9) }:static {}
  end, '"bar"', "overlap")
  next_model_solves()
end)

t.test("a body that is driven into another", function()
  local model = plunger():region { name = "stop", material = steel, shape = box(-4, 4, -4, 4, 10, 14) }
  t.fails(function() model:map { positions = { m = { 0, 3 * mm } }, currents = { coil = 1 } } end, "slug", "stop")
end)

t.slow("a transient on tables follows the full one, which is saved as a series", function()
  local model, series = plunger(), t.folder() .. "/run.pvd"
  local circuit = am.circuit { am.voltage { "in", "0", value = 12 }, am.winding { "in", "0", coil = "coil" } }
  local full = model:transient { stop = 0.01, circuit = circuit, series = series, frames = 4 }
  local tables = model:parameterize { positions = { m = am.linspace(0, 4 * mm, 4) },
    currents = { coil = am.linspace(0, 7, 4) } }
  tables:save(t.folder() .. "/plunger.tables")
  local quick = am.load_tables(t.folder() .. "/plunger.tables"):transient { stop = 0.01, circuit = circuit }
  t.close("position", quick[#quick]["m.position"], full[#full]["m.position"], 2e-2)
  t.close("ledger", full[#full]["energy.residual"], 0, 1e-2, full[#full]["energy.supplied"])
  t.contains(t.read(series), 'timestep="0.01" file="run_0004.vtu"')
  t.contains(t.read(t.folder() .. "/run_0004.vtu"), "UnstructuredGrid", 'Name="B"')
  t.fails(function() tables:transient { stop = 0.01, circuit = circuit, series = series } end, "series")
end)

t.test("cuts and surfaces are drawn", function()
  local field = plunger():static { currents = { coil = 1 } }
  for _, options in ipairs { {}, { z = 5 * mm }, { surface = true } } do
    options.file = t.folder() .. "/field.svg"
    t.holds(field:plot(options))
    t.contains(t.read(options.file), "<svg")
  end
  t.fails(function() field:plot { x = 0, y = 0 } end, "one plane")
end)

t.test("2D and 3D do not mix", function()
  t.fails(function() coil_model(shapes.rect(0, 1, 0, 1)) end, "needs a solid")
  t.fails(function() am.model { kind = "planar" }:air { shape = box(0, 1, 0, 1, 0, 1) } end, "flat shape")
end)

t.slow("a model too large for the memory is refused, with the figure", function()
  local script = t.write("large.lua", [[
    local am = require "armature"
    local model = am.model { kind = "3d" }
    model:coil { name = "coil", turns = 1, shape = am.cylinder { radius = { 2, 3 }, z = { 0, 2 } } }
    model:mesh { refinement = 1.6, order = 3 }
    print(select(2, pcall(model.static, model, {})))]])
  local status, output = t.shell("ulimit -v 1200000; OPENBLAS_NUM_THREADS=1 taskset -c "
    .. "$(taskset -cp $$ | sed 's/.*[ ,-]//') $armature " .. script)
  t.equal(status, 0)
  t.contains(output, "large.lua:", "GB of memory")
end)
