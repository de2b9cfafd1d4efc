-- Mechanics against closed forms, mostly with no field at all.
local am = require "armature"
local shapes = require "support.shapes"
local t = require "support.harness"
local rect, pi = shapes.rect, math.pi

local function slider(options, study)
  local model = am.model { kind = "planar" }:region { name = "block", material = am.materials.air,
    shape = rect(0, 100, 0, 100) }
  model:mesh { order = 1, refinement = 0.25 }
  options.name, options.regions, options.translate = "m", "block", options.translate or { 1, 0 }
  return model:motion(options):transient(study)
end

t.test("a ball bounces, ever lower, and comes to rest", function()
  local run = slider({ translate = { 0, 1 }, mass = 2, gravity = { 0, -10 }, stops = { -0.05, math.huge },
    restitution = 0.5 }, { stop = 0.4 })
  t.close("first impact", run.events[1].time, 0.1, 1e-4)
  t.close("its speed", run.events[1].velocity, -1, 1e-4)
  t.close("second", run.events[2].time, 0.2, 2e-4)
  t.close("third", run.events[3].time, 0.25, 3e-4)
  t.equal(run[#run]["m.position"] .. " " .. run[#run]["m.velocity"], "-0.05 0.0")
  t.close("all is lost in impacts", run[#run]["energy.impact"], 1, 1e-3)
  t.close("gravity", run[#run]["energy.gravity"], -1, 1e-9)
end)

t.test("dry friction takes the same from each swing, then sticks", function()
  local run = slider({ mass = 1, spring = { stiffness = 100 }, friction = { coulomb = 0.1 } },
    { stop = 2, positions = { m = 0.0075 } })
  t.close("first turn", run:at(pi / 10)["m.position"], -0.0055, 1e-3)
  t.close("where it sticks", run[#run]["m.position"], -0.0005, 1e-3, 0.0075)
  t.equal(run[#run]["m.velocity"], 0)
  t.close("ledger", run[#run]["energy.residual"], 0, 1e-3, run[#run]["energy.friction"])
end)

t.test("a rising load breaks the body loose on time", function()
  local run = slider({ mass = 1, friction = { coulomb = 2 }, load = function(time) return 10 * time end },
    { stop = 0.4 })
  t.equal(run.events[1].kind, "release")
  t.close("release", run.events[1].time, 0.2, 1e-4)
  t.close("travel", run[#run]["m.position"], 10 * 0.2 ^ 3 / 6, 1e-3)
end)

t.test("viscous and quadratic friction", function()
  local start = { stop = 0.1, velocities = { m = -1 } }
  local viscous = slider({ mass = 0.5, friction = { viscous = 10 } }, start)
  t.close("viscous", viscous[#viscous]["m.velocity"], -math.exp(-2), 2e-3)
  local quadratic = slider({ mass = 0.5, friction = { quadratic = 10 } }, start)
  t.close("quadratic", quadratic[#quadratic]["m.velocity"], -1 / 3, 2e-3)
end)

t.test("a spring by table", function()
  local run = slider({ mass = 1, spring = { { -0.01, -4 }, { 0, 0 }, { 0.01, 1 } } },
    { stop = 0.5, velocities = { m = 0.2 } })
  t.close("soft side, past the table's end", math.max(table.unpack(run["m.position"])), 0.02, 3e-3)
  t.close("stiff side", run:at(pi / 10 + pi / 40)["m.position"], -0.01, 3e-3)
end)

t.test("a pendulum swings under its weight", function()
  local model = am.model { kind = "planar" }:region { name = "bob", material = am.materials.air,
    shape = rect(-5, 5, -30, -20) }
  model:mesh { order = 1, refinement = 0.25 }
  model:motion { name = "m", regions = "bob", pivot = { 0, 0 }, inertia = 1e-3, mass = 1, gravity = { 0, -10 },
    center_of_mass = { 0, -0.025 }, stops = { 0, 2 } }
  local run = model:transient { stop = 0.2, positions = { m = 1 } }
  t.close("speed at the bottom", run.events[1].velocity, -math.sqrt(2 * 0.25 * (1 - math.cos(1)) / 1e-3), 5e-4)
  t.equal(run.units["m.position"] .. ", " .. run.units["m.force"], "rad, N m")
end)

t.test("an imposed speed stops at a stop, and leaves when it reverses", function()
  local run = slider({ speed = function(time) return time < 0.5 and 0.1 or -0.1 end, stops = { -1, 0.02 } },
    { stop = 0.6 })
  t.close("impact", run.events[1].time, 0.2, 1e-4)
  t.close("release", run.events[2].time, 0.5, 1e-4)
  t.close("position", run[#run]["m.position"], 0.01, 1e-4)
end)

t.test("a moving coil's voltage is its speed times its force for each ampere", function()
  local model = shapes.air_coil():coil { name = "search", turns = 100, shape = rect(10, 15, 24, 34) }
  model:motion { name = "m", regions = "search", translate = { 0, 1 }, speed = 2, zone = am.zone.remesh {} }
  local run = model:transient { stop = 0.01, currents = { coil = 1 } }
  t.close("5 mm apart", run:at(0.5e-3)["search.voltage"], -2 * 7.11637e-3, 5e-3)
  t.close("20 mm apart", run:at(8e-3)["search.voltage"], -2 * 2.74394e-3, 5e-3)
  t.holds(run.statistics.meshes > 1, "it should have remeshed on the way")
end)

t.slow("a round magnet crosses a round bore, as its image says", function()
  local model = am.model { kind = "planar" }:air { shape = shapes.disc(14) }
  model:region { name = "bore", material = am.material { mur = 1e7 }, shape = shapes.disc(14) - shapes.disc(11) }
  model:region { name = "rotor", material = am.material { br = { 1, 0 } }, shape = shapes.disc(10) }
  model:motion { name = "m", regions = "rotor", translate = { 1, 0 }, speed = 1 }
  local run = model:transient { stop = 0.9e-3 }
  local moment = pi * 1e-4 / am.mu0
  t.close("force", run[#run]["m.force"], am.mu0 * moment ^ 2 / pi * 0.011 ^ 2 * 0.9e-3 / (0.011 ^ 2 - 0.9e-3 ^ 2) ^ 3,
    2e-3)
end)

t.slow("a solid steel ball in a coilgun takes a modest number of steps", function()
  local model = am.model { kind = "axisymmetric" }:coil { name = "coil", turns = 200, resistance = 0.4,
    shape = rect(4.5, 10, 0, 30) }
  model:region { name = "ball", material = am.materials["AISI 1008"],
    shape = shapes.disc(4, 0, -5) * rect(0, 9, -20, 9) }
  model:motion { name = "m", regions = "ball", translate = { 0, 1 }, mass = 0.002 }
  local run = model:transient { stop = 0.005, circuit = am.circuit {
    am.capacitor { "a", "0", value = 1e-3, voltage = 60 }, am.winding { "a", "0", coil = "coil" } } }
  t.holds(run.statistics.steps < 400)
  t.close("ledger", run[#run]["energy.residual"], 0, 2e-3, 1.8)
end)

t.slow("two free magnets push each other apart and keep their momentum", function()
  local model = am.model { kind = "axisymmetric" }
  for i, mass in ipairs { 0.01, 0.03 } do
    model:region { name = "m" .. i, material = am.material { br = { 0, (-1) ^ i } },
      shape = rect(0, 5, 7 * i, 7 * i + 5) }
    model:motion { name = "m" .. i, regions = "m" .. i, translate = { 0, 1 }, mass = mass }
  end
  local run = model:transient { stop = 0.008 }
  local last = run[#run]
  t.holds(last["m2.position"] - last["m1.position"] > 5e-3)
  t.close("momentum", 0.01 * last["m1.velocity"], -0.03 * last["m2.velocity"], 2e-3)
  t.close("energy", last["energy.kinetic"], -last["energy.magnetic"], 3e-3)
end)
