-- Eddy currents in 3D, on small models: against 2D, exact answers and their own balances.
local am = require "armature"
local t = require "support.harness"
local shapes = require "support.shapes"
local mm, pi, rect, box, tube, quarter = am.mm, math.pi, shapes.rect, shapes.box, shapes.tube, shapes.quarter
local copper, iron = am.materials.copper, am.material { mur = 200, sigma = 2e6 }
local steel = am.material { bh = am.bh.arctan { js = 1.9, mur = 2000 }, sigma = 2e6 }

local function close_phasor(what, got, wanted, tolerance)
  t.close(what .. ", as a phasor", (got - wanted):abs(), 0, tolerance, wanted:abs())
end

local function ring_over_coil()
  local model = am.model { kind = "axisymmetric" }:coil { name = "coil", turns = 100, shape = rect(10, 20, -10, 0) }
  return model:region { name = "ring", material = copper, shape = rect(8, 22, 3, 9) }
end

for _, frequency in ipairs { 50, 1e4, 1e6 } do
  (frequency == 1e4 and t.test or t.slow)(("a ring over a coil at %g Hz, against 2D"):format(frequency), function()
    local model, study = ring_over_coil(), { frequency = frequency }
    local plane, sector = model:harmonic(study), model:to_3d { angle = 0.3 }:harmonic(study)
    close_phasor("impedance", sector:impedance "coil", plane:impedance "coil", 5e-3)
    t.close("loss", sector:loss "ring", plane:loss "ring", 1e-2)
    t.close("force", sector:force("ring").y, plane:force("ring").y, 1e-2)
    t.close("its loss is the coil's power", sector:loss "ring", sector:resistance "coil" / 2, 1e-6)
  end)
end

for order = 1, 3, 2 do
  t.slow("elements of order " .. order, function()
    local model, study = ring_over_coil(), { frequency = 2e3 }
    local sector = model:to_3d { angle = 0.3 }
    sector:mesh { order = order, refinement = order == 3 and 0.6 or 1 }
    t.close("loss", sector:harmonic(study):loss "ring", model:harmonic(study):loss "ring", order == 1 and 0.1 or 1e-2)
  end)
end

t.slow("a whole ring needs no cut, however it is turned", function()
  local function place(solid) return solid:rotate(0.7, { 1, 2, 0.5 }):move(0.1, -0.05, 0.02) end
  local model, study = am.model { kind = "3d" }, { frequency = 400 }
  model:coil { name = "coil", turns = 100, shape = place(tube(10, 20, -10, 0)) }
  model:region { name = "ring", material = copper, shape = place(tube(8, 22, 3, 9)) }
  local field, plane = model:harmonic(study), ring_over_coil():harmonic(study)
  t.close("loss", field:loss "ring", plane:loss "ring", 1e-2)
  t.close("force", field:force("ring"):abs(), plane:force("ring"):abs(), 1e-2)
  t.close("the density's integral", field:integral("ring", function(point) return point.loss end),
    field:loss "ring", 1e-6)
end)

t.slow("a solid turn crowds its current as in 2D", function()
  local model = am.model { kind = "axisymmetric" }
  model:coil { name = "turn", solid = true, material = copper, shape = rect(10, 20, -10, 0) }
  model:region { name = "rod", material = iron, shape = rect(0, 10, -5, 19) }
  local study = { frequencies = { 0, 300, 1e4 } }
  local plane, sector = model:frequency_sweep(study), model:to_3d { angle = 0.3 }:frequency_sweep(study)
  for row = 1, 3 do
    close_phasor("impedance", sector[row]["turn.impedance"], plane[row]["turn.impedance"], 1e-2)
    t.close("loss", sector[row]["turn.loss"], plane[row]["turn.loss"], 1e-2)
  end
end)

t.slow("a round wire between two terminals has Kelvin's resistance", function()
  local model = am.model { kind = "3d" }:symmetry { x = 0, field = "normal" }:symmetry { y = 0, field = "normal" }
  model:air { shape = am.cylinder { radius = 6 * mm, z = { 0, 2 * mm } } }
  model:coil { name = "wire", solid = true, material = copper,
    shape = am.cylinder { radius = 2 * mm, z = { 0, 2 * mm } } }
  local ratio = 2 * mm * math.sqrt(pi * 1e5 * am.mu0 * copper.sigma) -- of the radius to the skin depth
  local steady = 2 * mm / (copper.sigma * pi * (2 * mm) ^ 2)
  t.close("at DC", model:static {}:resistance "wire", steady, 5e-3)
  t.close("at 100 kHz", model:harmonic { frequency = 1e5 }:resistance "wire",
    steady * (ratio / 2 + 1 / 4 + 3 / (32 * ratio)), 1e-2)
end)

local function bars(connected)
  local model = am.model { kind = "planar", depth = 0.1 }:air { shape = rect(-40, 40, -40, 40) }
  model:coil { name = "coil", turns = 50, shape = rect(-15, -5, -10, 0), return_shape = rect(5, 15, -10, 0) }
  model:region { name = "left", material = copper, shape = rect(-16, -4, 3, 9), connected = connected }
  return model:region { name = "right", material = copper, shape = rect(4, 16, 3, 9), connected = connected }
end

for _, connected in ipairs { false, "cage" } do
  t.slow(("bars in a slab are %s, as in 2D"):format(connected and "joined" or "open"), function()
    local model, study = bars(connected or nil), { frequency = 500 }
    t.close("loss", model:to_3d {}:harmonic(study):loss "left", model:harmonic(study):loss "left", 1e-2)
  end)
end

t.slow("an endless rail carries no net current along its period", function()
  local model = am.model { kind = "3d" }:boundary { periodic = "x", x = { -15 * mm, 15 * mm } }
  model:coil { name = "coil", turns = 100, shape = tube(5, 10, 0, 6) }
  model:region { name = "rail", material = copper, shape = box(-15, 15, 4, 12, -8, -3) }
  model:mesh { refinement = 0.7 }
  local field = model:harmonic { frequency = 500 }
  local gross = field:integral("rail", function(point) return point.j.x:abs() end)
  t.holds(gross > 0)
  t.close("net current", field:integral("rail", function(point) return point.j.x end):abs(), 0, 1e-4, gross)
end)

t.slow("a large signal in saturating sheets, against 2D", function()
  local model = shapes.u_core { steel = am.material { bh = steel.bh, sigma = 2e6,
    lamination = { thickness = 0.35 * mm } } }
  local study = { frequency = 200, currents = { coil = 6 } }
  local plane, slab = model:harmonic(study), model:to_3d {}:harmonic(study)
  close_phasor("impedance", slab:impedance "coil", plane:impedance "coil", 1e-2)
  t.close("loss", slab:loss "core", plane:loss "core", 2e-2)
end)

t.slow("a small signal across a sliding surface, against 2D", function()
  local model = am.model { kind = "axisymmetric" }:coil { name = "coil", turns = 500, shape = rect(10, 20, -10, 10) }
  model:region { name = "slug", material = steel, shape = rect(0, 7, 0, 25) }
  model:motion { name = "m", regions = "slug", translate = { 0, 1 }, zone = am.zone.sliding { x = 8.5 * mm } }
  local study = { frequency = 100, bias = { currents = { coil = 8 } }, positions = { m = 2 * mm } }
  local plane, sector = model:harmonic(study), model:to_3d { angle = 0.3 }:harmonic(study)
  close_phasor("force response", sector:force_response("slug").y, plane:force_response("slug").y, 1e-2)
  close_phasor("impedance", sector:impedance "coil", plane:impedance "coil", 1e-2)
end)

for _, angle in ipairs { pi / 2, pi } do
  t.slow(("an antiperiodic sector of %.0f degrees on a sliding surface, against 2D"):format(angle / am.deg), function()
    local function sector(inner, outer, span) return am.sector { radius = { inner * mm, outer * mm }, angle = span } end
    local model = am.model { kind = "planar", depth = 0.05 }:boundary { antiperiodic = "angle", angle = { 0, angle } }
    model:coil { name = "coil", turns = 30, shape = sector(14, 18, { 0.3, 0.9 }) }
    model:region { name = "stator", material = am.material { mur = 500 }, shape = sector(18, 22, { 0, angle }) }
    model:region { name = "rotor", material = copper, shape = sector(0, 11, { 0, angle }) }
    model:motion { name = "m", regions = "rotor", pivot = { 0, 0 }, zone = am.zone.sliding { radius = 12.5 * mm } }
    local study = { frequency = 1e3, positions = { m = 0.4 } }
    close_phasor("impedance", model:to_3d {}:harmonic(study):impedance "coil", model:harmonic(study):impedance "coil",
      2e-3)
  end)
end

t.slow("mutual impedances are reciprocal, for seeded random parts", function()
  math.randomseed(6)
  local function near(value) return value * (0.8 + 0.4 * math.random()) end
  local model = am.model { kind = "3d" }:symmetry { y = 0, field = "tangential" }
  model:coil { name = "a", turns = 10, shape = tube(near(6), near(12), 0, near(5)) }
  model:coil { name = "b", turns = 1, solid = true, material = copper,
    shape = tube(near(6), near(12), -near(16), -near(10)):move(near(4) * mm, 0, 0) }
  model:region { name = "plate", material = iron, shape = box(-near(9), near(5), -8, 8, -near(6), -near(2)) }
  model:mesh { refinement = 0.5 }
  local function voltage(driven, open)
    return model:harmonic { frequency = 300, currents = { [driven] = 1, [open] = 0 } }.voltages[open]
  end
  close_phasor("voltage", voltage("a", "b"), voltage("b", "a"), 1e-6)
end)

t.test("a sliding surface between two walls of normal field is refused", function()
  local model = ring_over_coil():air { shape = rect(0, 40, -30, 30) }
  model:region { name = "slug", material = iron, shape = rect(0, 4, -5, 5) }
  model:motion { name = "m", regions = "slug", translate = { 0, 1 }, zone = am.zone.sliding { x = 6 * mm } }
  model:boundary { side = "top", field = "normal" }:boundary { side = "bottom", field = "normal" }
  t.fails(function() model:to_3d { angle = 0.2 }:harmonic { frequency = 1 } end, 'motion "m"', "two walls")
end)

t.test("edge elements give a ball of iron its field, and a magnet its own", function()
  local ball, centre = am.sphere { radius = 10 * mm }, { 1 * mm, 2 * mm, 3 * mm }
  local function eighth()
    return quarter(am.model { kind = "3d", potential = "vector" }):symmetry { z = 0, field = "normal" }
  end
  local soft = eighth():boundary { applied = { 0, 0, 0.1 } }
  soft:region { name = "ball", material = am.material { mur = 10 }, shape = ball }
  t.close("B in iron", soft:static {}:b(table.unpack(centre)).z, 0.1 * 3 * 10 / 12, 5e-3)
  local magnet = eighth():region { name = "ball", material = am.material { br = { 0, 0, 1.2 } }, shape = ball }
  t.close("B in the magnet", magnet:static {}:b(table.unpack(centre)).z, 0.8, 5e-3)
end)

for _, kind in ipairs { "remesh", "sliding" } do
  t.slow("a ball that spins slowly in a field is braked: " .. kind, function()
    local radius, b, speed = 10 * mm, 0.1, 5
    local model = am.model { kind = "3d" }:boundary { applied = { b, 0, 0 } }:symmetry { z = 0, field = "tangential" }
    model:region { name = "ball", material = copper, shape = am.sphere { radius = radius } }
    model:motion { name = "spin", regions = "ball", pivot = { axis = "z" }, speed = speed,
      zone = kind == "sliding" and am.zone.sliding { radius = 14 * mm } or nil }
    model:mesh { refinement = 0.8 }
    local run = model:transient { stop = 0.2, step = 0.05, tolerance = 1e-2 }
    local torque = 2 * pi / 15 * copper.sigma * speed * b ^ 2 * radius ^ 5
    t.close("torque", -run[#run]["spin.force"], torque, 1e-2)
    t.close("loss", run[#run]["ball.loss"], torque * speed, 1e-2)
  end)
end

t.slow("a capacitor throws a ring as in 2D, through remeshes", function()
  local model = ring_over_coil():motion { name = "m", regions = "ring", translate = { 0, 1 }, mass = 0.01,
    stops = { 0, 15 * mm } }
  local study = { stop = 3e-3, step = 3e-4, tolerance = 2e-3, circuit = am.circuit {
    am.capacitor { "top", "0", value = 2e-3, voltage = 150 }, am.winding { "top", "0", coil = "coil" } } }
  local plane, sector = model:transient(study), model:to_3d { angle = 0.2 }:transient(study)
  t.holds(sector.statistics.meshes > 1)
  for _, column in ipairs { "m.position", "energy.eddy" } do
    t.close(column, sector[#sector][column], plane[#plane][column], 1e-2)
  end
  t.close("ledger", sector[#sector]["energy.residual"], 0, 1e-2, sector[#sector]["energy.eddy"])
end)

t.slow("a skin that cannot be resolved is warned of, with the figures", function()
  local script = t.write("thin.lua", [[
    local am = require "armature"
    local model = am.model { kind = "axisymmetric" }
    model:coil { name = "coil", turns = 1, shape = am.rect { x = { 1, 2 }, y = { -1, 0 } } }
    model:region { name = "disc", material = am.materials.copper, shape = am.rect { x = { 0, 2 }, y = { 0.5, 1.5 } } }
    print(model:to_3d { angle = 0.2 }:harmonic { frequency = 1e8 }:inductance "coil")]])
  local status, _, errors = t.shell("$armature " .. script)
  t.equal(status, 0)
  t.contains(errors, "thin.lua:5: warning", 'region "disc" has a skin depth of 6.6', "1e+08 Hz", "m thick")
end)

t.slow("current density and loss are drawn and saved", function()
  local field = ring_over_coil():to_3d { angle = 0.3 }:harmonic { frequency = 1e3 }
  local point = field:at(15 * mm, 4 * mm, 1 * mm)
  t.close("loss density", point.loss, point.j:abs() ^ 2 / (2 * copper.sigma), 1e-9)
  for _, quantity in ipairs { "j", "loss" } do
    field:plot { file = t.folder() .. "/cut.png", quantity = quantity, size = { 400, 300 } }
    t.contains(t.read(t.folder() .. "/cut.png"), "PNG")
  end
  field:save(t.folder() .. "/field.vtu")
  t.contains(t.read(t.folder() .. "/field.vtu"), 'Name="J_re"', 'Name="B_im"', 'Name="loss"')
end)
