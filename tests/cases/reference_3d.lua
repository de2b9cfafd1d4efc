-- 3D models against exact answers. The long runs are in tests/long/motion_3d.lua.
local am = require "armature"
local t = require "support.harness"
local shapes = require "support.shapes"
local solenoid = require "support.solenoid"
local team20 = require "support.team20"
local mm, pi, box, tube, quarter = am.mm, math.pi, shapes.box, shapes.tube, shapes.quarter

for _, case in ipairs { { 5, 118.584e-6, 7.11637e-3 }, { 20, 48.5801e-6, 2.74394e-3 } } do
  t.slow(("two coils %d mm apart"):format(case[1]), function()
    local model = quarter(am.model { kind = "3d" })
    model:coil { name = "one", turns = 200, shape = tube(20, 30, 0, 20) }
    model:coil { name = "two", turns = 100, shape = tube(10, 15, 20 + case[1], 30 + case[1]) }
    local field = model:static { currents = { one = 1, two = 1 } }
    t.close("inductance", field:inductance "one", shapes.COIL_INDUCTANCE, 5e-3)
    t.close("the other's", field:inductance "two", 0.228431e-3, 5e-3)
    t.close("mutual inductance", field:inductance("one", "two"), case[2], 5e-3)
    t.close("force", field:force("two").z, -case[3], 5e-3)
    t.close("reaction", field:force("one").z, case[3], 5e-3)
  end)
end

t.slow("a whole coil, tilted and moved, keeps its inductance", function()
  local shape = tube(20, 30, 0, 20):rotate(0.7, { 1, 2, 0.5 }):move(0.1, -0.05, 0.02)
  local field = am.model { kind = "3d" }:coil { name = "coil", turns = 200, shape = shape }
    :static { currents = { coil = 2 } }
  t.close("inductance", field:inductance "coil", shapes.COIL_INDUCTANCE, 5e-3)
  t.close("energy", field:energy(), 2 * shapes.COIL_INDUCTANCE, 5e-3)
end)

t.test("a ball of iron in a uniform field, and a ball of magnet", function()
  local ball, centre = am.sphere { radius = 10 * mm }, { 1 * mm, 2 * mm, 3 * mm }
  local iron = quarter(am.model { kind = "3d" }):boundary { applied = { 0, 0, 0.1 } }
  iron:region { name = "ball", material = am.material { mur = 10 }, shape = ball }
  t.close("B in iron", iron:static {}:b(table.unpack(centre)).z, 0.1 * 3 * 10 / 12, 5e-3)
  local magnet = quarter(am.model { kind = "3d" })
  magnet:region { name = "ball", material = am.material { br = { 0, 0, 1.2 } }, shape = ball }
  local field = magnet:static {}
  t.close("B in the magnet", field:b(table.unpack(centre)).z, 0.8, 5e-3)
  t.close("B in its image", field:b(-centre[1], -centre[2], centre[3]).z, 0.8, 5e-3)
end)

t.slow("a coil round a closed ring of iron", function()
  local model = am.model { kind = "3d" }
  model:region { name = "ring", material = am.material { mur = 1e5 }, shape = tube(20, 30, -5, 5) }
  model:coil { name = "coil", turns = 100, shape = (box(16, 34, -9, 9, -2, 2) - box(19, 31, -6, 6, -3, 3))
    :rotate(pi / 2, "x") }
  local exact = 1e5 * am.mu0 * 100 ^ 2 * 10 * mm * math.log(1.5) / (2 * pi)
  t.close("inductance", model:static { currents = { coil = 1 } }:inductance "coil", exact, 5e-3)
end)

t.slow("a quarter of the solenoid", function()
  local map = solenoid.model():to_3d {}:map { positions = { stroke = 4 * mm }, currents = { coil = { 0.5, 2, 4 } } }
  for row = 1, 3 do
    t.close("force", map["stroke.force"][row], -solenoid.STATIC[12 + row][3], 1e-2)
    t.close("flux linkage", map["coil.flux_linkage"][row], solenoid.STATIC[12 + row][4], 1e-2)
  end
end)

t.slow("a compass swings with its exact period", function()
  local inertia, amplitude, torque = 2e-5, 2, 1.2 * 20 * 4 * 6e-9 / am.mu0 * 0.01
  local model = am.model { kind = "3d" }:boundary { applied = { 0.01, 0, 0 } }:symmetry { z = 0, field = "tangential" }
  model:region { name = "needle", material = am.material { br = { 1.2, 0, 0 } }, shape = box(-10, 10, -2, 2, -3, 3) }
  model:motion { name = "swing", regions = "needle", pivot = { axis = "z" }, inertia = inertia }
  local a, b = 1, math.cos(amplitude / 2) -- their arithmetic-geometric mean gives the elliptic integral
  for _ = 1, 8 do
    a, b = (a + b) / 2, math.sqrt(a * b)
  end
  local period = 2 * pi / a * math.sqrt(inertia / torque)
  local run = model:transient { stop = 0.8 * period, positions = { swing = amplitude } }
  local function crossing(time)
    local row = run:at(time)
    return time - row["swing.position"] / row["swing.velocity"]
  end
  t.close("period", 2 * (crossing(0.75 * period) - crossing(0.25 * period)), period, 1e-2)
end)

t.slow("TEAM problem 20, by its example", function()
  local status, output = t.shell('$armature "$root/examples/team20.lua" bh=' .. t.write("bh.csv", team20.bh_file()))
  t.equal(status, 0)
  t.contains(output, "ampere_turns,force_N\n")
  for i, ampere_turns in ipairs(team20.AMPERE_TURNS) do
    t.close(ampere_turns .. " A", tonumber(output:match("\n" .. ampere_turns .. ",(%S+)")), team20.COMPUTED[i], 1e-2)
  end
end)
