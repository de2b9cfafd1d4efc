-- 3D bodies that move, against computed answers, 2D models and the energy balance.
local am = require "armature"
local t = require "support.harness"
local shapes = require "support.shapes"
local solenoid = require "support.solenoid"
local mm, pi, rect, box = am.mm, math.pi, shapes.rect, shapes.box
local steel = am.material { bh = am.bh.arctan { js = 1.9, mur = 2000 } }

local function peak(column)
  return math.max(math.max(table.unpack(column)), -math.min(table.unpack(column)))
end

t.test("the map of a quarter of the solenoid", function()
  local positions, forces, linkages = {}, {}, {}
  for i = 1, #solenoid.STATIC // 3 do
    positions[i] = solenoid.DRAWN_GAP - solenoid.STATIC[3 * i][1]
  end
  local map = solenoid.model():to_3d {}:map { positions = { stroke = positions }, currents = { coil = { 0.5, 2, 4 } } }
  for row, wanted in ipairs(solenoid.STATIC) do
    forces[row], linkages[row] = { map["stroke.force"][row], -wanted[3] }, { map["coil.flux_linkage"][row], wanted[4] }
  end
  t.all_close("force", forces, 1e-2)
  t.all_close("flux linkage", linkages, 1e-2)
end)

t.test("a quarter of the solenoid closes", function()
  local run = solenoid.model():to_3d {}:transient { stop = 0.012, circuit = solenoid.circuit() }
  t.equal(run.events[2].kind, "impact")
  t.close("closing time", run.events[2].time, 11.801e-3, 1e-2)
  t.close("ledger", run[#run]["energy.residual"], 0, 1e-2, run[#run]["energy.supplied"])
end)

t.test("a U-core draws in its blade alike in 2D and as a slab", function()
  local model = shapes.u_core { steel = steel, gap = 3 }
  model:motion { name = "m", regions = "blade", translate = { 0, -1 }, mass = 0.08, stops = { 0, 2.7 * mm },
    spring = { preload = 3, stiffness = 500 } }
  local study = { stop = 0.03, circuit = am.circuit { am.voltage { "in", "0", value = 24 },
    am.resistor { "in", "top", value = 6 }, am.winding { "top", "0", coil = "coil" } } }
  local plane, slab = model:transient(study), model:to_3d {}:transient(study)
  t.equal(slab.events[2].kind, "impact")
  for _, column in ipairs { "m.position", "coil.current" } do
    local list = {}
    for i, time in ipairs(am.linspace(0, study.stop, 61)) do
      list[i] = { slab:at(time)[column], plane:at(time)[column] }
    end
    t.all_close(column, list, 1e-2, peak(plane[column]))
  end
end)

t.test("a blade pivots shut, with a torque that is the derivative of the coenergy", function()
  local model, hinge = am.model { kind = "3d" }:symmetry { y = 0, field = "tangential" }, { -2 * mm, 0, 20.4 * mm }
  model:region { name = "yoke", material = steel, shape = box(0, 20, -5, 5, 0, 20) - box(3, 14, -6, 6, 3, 21) }
  model:region { name = "blade", material = steel,
    shape = box(-2, 22, -5, 5, 20.4, 23):rotate(-5 * am.deg, "y", hinge) }
  model:coil { name = "coil", turns = 1500, resistance = 60,
    shape = box(8, 26, -11, 11, 4, 18) - box(13, 21, -6, 6, 0, 20) }
  model:motion { name = "swing", regions = "blade", pivot = { center = hinge, axis = "y" }, inertia = 1e-6,
    stops = { 0, 5 * am.deg }, spring = { preload = 2e-3, stiffness = 0.02 } }
  local angles = am.linspace(2 * am.deg, 3 * am.deg, 3)
  local map = model:map { positions = { swing = angles }, currents = { coil = 0.4 } }
  local torque, coenergy = map["swing.force"], map["energy.coenergy"]
  t.close("mean torque", (torque[1] + 4 * torque[2] + torque[3]) / 6, (coenergy[3] - coenergy[1]) / am.deg, 1e-2)
  local run = model:transient { stop = 8e-3, circuit = solenoid.circuit() }
  t.equal(run.events[2].kind, "impact")
  t.close("ledger", run[#run]["energy.residual"], 0, 1e-2, run[#run]["energy.supplied"])
end)

-- A slotted linear motor with surface magnets: pole pitches of 12 mm, with three slots to each.
local function linear_motor(poles)
  local model, stator = am.model { kind = "planar", depth = 0.05 }, rect(0, 12 * poles, -12, 0)
  model:boundary { [poles == 2 and "periodic" or "antiperiodic"] = "x" }
  local regions, currents = { "yoke" }, {}
  for slot = 0, 3 * poles - 1 do
    local opening = rect(4 * slot + 1, 4 * slot + 3, -7, 0)
    stator = stator - opening
    if slot < 3 then
      currents["coil" .. slot] = 4 * math.cos(slot * pi / 3)
      model:coil { name = "coil" .. slot, turns = 30, shape = opening,
        return_shape = poles > 1 and opening:move(12 * mm, 0) or nil }
    end
  end
  for pole = 1, poles do
    regions[pole + 1] = "magnet" .. pole
    model:region { name = "magnet" .. pole, material = am.materials.N42, magnetization = { 0, (-1) ^ pole },
      shape = rect(12 * pole - 10.5, 12 * pole - 1.5, 1, 4) }
  end
  model:region { name = "stator", material = steel, shape = stator }
  model:region { name = "yoke", material = steel, shape = rect(0, 12 * poles, 4, 8) }
  model:motion { name = "m", regions = regions, translate = { 1, 0 }, zone = am.zone.sliding { y = 0.5 * mm } }
  return model, { currents = currents, positions = { m = { 0.7 * mm, 3 * mm, 9 * mm, 17.5 * mm, -29 * mm } } }
end

for _, poles in ipairs { 2, 1 } do
  t.test(("%d poles of a linear motor on a sliding surface, against 2D"):format(poles), function()
    local model, study = linear_motor(poles)
    local plane, slab, list = model:map(study), model:to_3d {}:map(study), {}
    for row = 1, #plane do
      list[row] = { slab["m.force"][row], plane["m.force"][row] }
    end
    t.all_close("thrust", list, 1e-2, peak(plane["m.force"]))
    t.equal(slab.statistics.meshes, 1)
  end)
end

t.test("the contactor closes, rebounds and keeps its ledger", function()
  local status, output = t.shell('$armature "$root/examples/contactor.lua" curve=false plot=false')
  t.equal(status, 0)
  t.holds(select(2, output:gsub("impact", "")) > 1)
  t.close("ledger, in per cent", tonumber(output:match("for: (%S+)")), 0, 1, 1)
end)
