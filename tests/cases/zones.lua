-- Zones give what remeshed air gives, in every study; one period stands for many; and misplaced zones are refused.
local am = require "armature"
local shapes = require "support.shapes"
local t = require "support.harness"
local zones = require "support.zones"
local rect, disc, mm, pi = shapes.rect, shapes.disc, am.mm, math.pi
local steel = am.material { bh = am.bh.arctan { js = 1.9, mur = 2000 } }

local function column_pairs(got, wanted, name)
  local list, peak = {}, 0
  for row = 1, #wanted do
    list[row], peak = { got[name][row], wanted[name][row] }, math.max(peak, math.abs(wanted[name][row]))
  end
  return list, peak
end

local function same_column(got, wanted, name, tolerance)
  local list, peak = column_pairs(got, wanted, name)
  t.all_close(name, list, tolerance, peak)
end

-- A plunger that a shell-type coil pulls in.
local function tubular(kind, material, motion)
  local model = am.model { kind = "axisymmetric" }
  model:region { name = "shell", material = material, shape = rect(6.5, 18, 0, 30) - rect(6.5, 15, 4, 26) }
  model:region { name = "plunger", material = material, shape = rect(0, 6, 15, 50) }
  model:coil { name = "coil", turns = 500, resistance = 5, shape = rect(8, 14, 5, 25) }
  motion = motion or {}
  motion.name, motion.regions, motion.translate = "m", "plunger", { 0, -1 }
  motion.zone = zones.across(kind, "x", 6, 6.5)
  return model:motion(motion)
end

-- A salient rotor between the poles of a C-core.
local function rotary(kind, motion)
  local model = am.model { kind = "planar", depth = 0.02 }
  model:region { name = "core", material = steel,
    shape = rect(-40, 6, -24, 24) - rect(-30, -6, -15, 15) - disc(11) }
  model:region { name = "rotor", material = steel, shape = disc(10) * rect(-4, 4, -11, 11) }
  model:coil { name = "coil", turns = 400, resistance = 4, shape = rect(-29, -22, -12, 12),
    return_shape = rect(-48, -41, -12, 12) }
  motion.name, motion.regions, motion.pivot = "m", "rotor", { 0, 0 }
  motion.zone = zones.across(kind, "radius", 10, 11)
  return model:motion(motion)
end

local function on_voltage(volts)
  return am.circuit { am.voltage { "in", "0", value = volts }, am.winding { "in", "0", coil = "coil" } }
end

local STUDIES = {
  { "a saturated map", 2e-3, { "m.force", "coil.flux_linkage", "energy.magnetic" }, function(kind)
    return tubular(kind, steel):map { currents = { coil = { 1, 8 } }, positions = { m = { 0, 6 * mm, 11.5 * mm } } }
  end },
  { "a map of torque", 2e-3, { "m.force", "coil.flux_linkage" }, function(kind)
    return rotary(kind, {}):map { currents = { coil = 6 }, positions = { m = { 0.3, 0.9, 1.4 } } }
  end },
  { "a rotor at an imposed speed", 5e-3, { "m.force", "coil.current" }, function(kind)
    local run = rotary(kind, { speed = 400 }):transient { stop = 0.005, circuit = on_voltage(40), step = 5e-5 }
    return run:resample(am.linspace(1e-3, 5e-3, 9))
  end },
  { "a rotor that swings to its stop against a load", 2e-3, { "m.position", "coil.current" }, function(kind)
    local run = rotary(kind, { inertia = 1e-6, stops = { 0.2, 1 }, load = 0.002, restitution = 0.3 }):transient {
      stop = 0.012, circuit = on_voltage(12), positions = { m = 1 } }
    t.close("ledger", run[#run]["energy.residual"], 0, 3e-3, run[#run]["energy.supplied"])
    t.equal(run.events[2].kind, "impact")
    return run:resample(am.linspace(1e-3, 0.012, 12))
  end },
  { "a solid plunger", 3e-3, { "m.position", "coil.current", "energy.eddy" }, function(kind)
    local model = tubular(kind, steel:with { sigma = 2e6 }, { mass = 0.03, stops = { 0, 10 * mm } })
    return model:transient { stop = 0.008, circuit = on_voltage(24) }:resample(am.linspace(1e-3, 8e-3, 8))
  end },
}

for _, study in ipairs(STUDIES) do
  t.slow(study[1] .. " is the same in every zone", function()
    local remeshed = study[4]("remesh")
    for _, kind in ipairs(zones.KINDS) do
      local got = study[4](kind)
      for _, name in ipairs(study[3]) do
        same_column(got, remeshed, name, study[2])
      end
    end
  end)
end

t.slow("harmonic fields, about a bias and in saturation, are the same in every zone", function()
  local function solve(kind)
    local model, at = tubular(kind, steel:with { sigma = 2e6 }), { m = 5 * mm }
    local sweep = model:frequency_sweep { frequencies = am.logspace(1, 1000, 12), positions = at,
      bias = { currents = { coil = 1 } } }
    local large = tubular(kind, steel):harmonic { frequency = 50, positions = at, currents = { coil = 6 } }
    return { sweep["m.force_response"][8], sweep["coil.impedance"][8], large:impedance("coil"),
      large:b(6.25 * mm, 28 * mm).x }
  end
  local remeshed = solve("remesh")
  for _, kind in ipairs(zones.KINDS) do
    for i, value in ipairs(solve(kind)) do
      t.close("result " .. i, (value - remeshed[i]):abs(), 0, 5e-4, remeshed[i]:abs())
    end
  end
end)

t.test("integrals and pictures include an analytical zone", function()
  local field = tubular("analytical", steel):static { currents = { coil = 1 }, positions = { m = 12 * mm } }
  t.close("energy", field:integral("air", "energy") + field:energy { "shell", "plunger", "coil" }, field:energy(), 1e-4)
  local loop = { { 3 * mm, 2 * mm }, { 17 * mm, 2 * mm }, { 17 * mm, 28 * mm }, { 3 * mm, 28 * mm },
    { 3 * mm, 2 * mm } }
  t.close("Ampere's law", -field:line_integral(loop, "mmf"), 500, 3e-3)
  t.holds(field:plot { file = t.folder() .. "/zone.png", x = { 5 * mm, 8 * mm }, y = { 1 * mm, 5 * mm } })
  field:save(t.folder() .. "/zone.vtu")
  t.contains(t.read(t.folder() .. "/zone.vtu"), "</VTKFile>")
  t.holds(field.statistics.harmonics > 0)
end)

-- A slotted linear motor with surface magnets: `poles` pole pitches of 12 mm, with three slots to each.
local function linear_motor(poles, zone)
  local model, stator = am.model { kind = "planar", depth = 0.05 }, rect(0, 12 * poles, -12, 0)
  model:boundary { [poles % 2 == 0 and "periodic" or "antiperiodic"] = "x" }
  local regions, currents = { "yoke" }, {}
  for slot = 0, 3 * poles - 1 do
    local opening = rect(4 * slot + 1, 4 * slot + 3, -7, 0)
    stator = stator - opening
    if slot % 6 < 3 then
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
  model:motion { name = "m", regions = regions, translate = { 1, 0 }, zone = zone }
  return model:map { currents = currents, positions = { m = { 0.7 * mm, 9 * mm, 17.5 * mm, -29 * mm } } }
end

t.slow("one period of a linear motor gives the thrust per period of three, and one pole half of it", function()
  local three = linear_motor(6, zones.across("sliding", "y", 0, 1))
  for _, case in ipairs { { 2, "sliding" }, { 2, "analytical" }, { 1, "analytical" }, { 1, "remesh" } } do
    local list, peak = column_pairs(linear_motor(case[1], zones.across(case[2], "y", 0, 1)), three, "m.force")
    for _, pair in ipairs(list) do
      pair[1] = pair[1] * 6 / case[1]
    end
    t.all_close(("thrust of %d poles, %s"):format(table.unpack(case)), list, 1e-3, peak)
  end
end)

t.slow("one pole of an outer rotor gives a quarter of its torque", function()
  local function motor(poles, kind)
    local model, moving, currents = am.model { kind = "planar" }, {}, {}
    local function sector(pole, radius, from, to)
      return am.sector { radius = { radius[1] * mm, radius[2] * mm },
        angle = { (pole * 90 + from) * am.deg, (pole * 90 + to) * am.deg } }
    end
    for pole = 0, poles - 1 do
      model:region { name = "tooth" .. pole, material = steel, shape = sector(pole, { 4, 10 }, 20, 70) }
      model:coil { name = "coil" .. pole, turns = 1, shape = sector(pole, { 6, 9 }, 75, 85) }
      model:region { name = "magnet" .. pole, material = am.materials.N35, shape = sector(pole, { 11, 14 }, 10, 80),
        magnetization = pole % 2 == 0 and "outward" or "inward" }
      moving[pole + 1], currents["coil" .. pole] = "magnet" .. pole, 300 * (-1) ^ pole
    end
    if poles == 1 then
      model:boundary { antiperiodic = "angle", angle = { 0, pi / 2 } }
    end
    model:motion { name = "m", regions = moving, pivot = { 0, 0 }, zone = zones.across(kind, "radius", 10, 11) }
    return model:map { currents = currents, positions = { m = { 0.2, 1, 2.9, -4.2 } } }
  end
  local whole = motor(4, "analytical")
  for _, kind in ipairs(zones.KINDS) do
    local list, peak = column_pairs(motor(1, kind), whole, "m.force")
    for _, pair in ipairs(list) do
      pair[1] = 4 * pair[1]
    end
    t.all_close("torque", list, 2e-3, peak)
  end
end)

t.slow("a mover between two stators, whole or as a half, with a remeshed body beside it", function()
  local function thrust(zone, mirrored)
    local model = am.model { kind = "planar", depth = 0.01 }
    model:region { name = "stators", material = steel, shape = rect(-8, 8, 3, 9) + rect(-8, 8, -9, -3) }
    model:region { name = "keepers", material = steel, shape = rect(10, 14, 3, 9) + rect(10, 14, -9, -3) }
    model:region { name = "mover", material = am.material { br = { 0, 1.1 } }, shape = rect(-5, 5, -2, 2) }
    model:motion { name = "m", regions = "mover", translate = { 1, 0 }, zone = zone }
    model:motion { name = "k", regions = "keepers", translate = { 1, 0 } }
    if mirrored then
      model:symmetry { y = 0, field = "normal" }
    end
    return model:map { positions = { m = { 4 * mm, 8 * mm }, k = { -1.5 * mm, 9 * mm } } }
  end
  local remeshed = thrust(am.zone.remesh {})
  for _, got in ipairs { thrust(am.zone.sliding { y = { -2.5 * mm, 2.5 * mm } }),
    thrust(am.zone.analytical { y = { { -3 * mm, -2 * mm }, { 2 * mm, 3 * mm } } }, true) } do
    same_column(got, remeshed, "m.force", 2e-3)
    same_column(got, remeshed, "k.force", 2e-3)
  end
end)

t.test("a zone that cuts a part, or leaves a fixed one on the moving side", function()
  local function with_zone(zone)
    local model = shapes.air_coil():region { name = "core", material = steel, shape = rect(0, 15, 0, 40) }
    return model:motion { name = "m", regions = "core", translate = { 0, 1 }, zone = zone }
  end
  t.fails(function() with_zone(am.zone.analytical { x = { 14 * mm, 18 * mm } }):static {} end,
    'the zone of motion "m" at x = 0.014 to 0.018 cuts region "core"')
  t.fails(function() with_zone(am.zone.sliding { x = 25 * mm }):static {} end, 'meets coil "coil"')
  t.fails(function() with_zone(am.zone.sliding { x = 15 * mm }):static {} end, 'meets region "core"')
  t.fails(function() with_zone(am.zone.sliding { x = 40 * mm }):static {} end, "do not move together")
  t.fails(function() with_zone(am.zone.sliding { y = 50 * mm }) end, "place it by x, not by y")
  t.fails(function() with_zone(am.zone.sliding { x = { 17 * mm, 18 * mm } }):static {} end, "on one side only")
  t.fails(function() am.zone.analytical { x = 0.01 } end, "two different finite numbers")
  t.fails(function() am.zone.sliding {} end, "needs its place")
  local ring = am.model { kind = "planar" }:region { name = "rotor", material = steel, shape = disc(5) }
  ring:region { name = "stator", material = steel, shape = disc(12) - disc(8) }
  ring:motion { name = "m", regions = "rotor", pivot = { 0, 0 }, zone = am.zone.sliding { radius = 10 * mm } }
  t.fails(function() ring:static {} end, 'meets region "stator"')
end)

t.test("travel out of a zone", function()
  local model = tubular("sliding", am.material { mur = 100 }, { speed = -4 }):air { shape = rect(0, 60, -60, 90) }
  t.fails(function() model:static { positions = { m = -41 * mm } } end, 'motion "m" travels out of its zone', "-0.04")
  model:mesh { order = 2, refinement = 0.25 }
  t.fails(function() model:transient { stop = 0.02 } end, 'motion "m" travels out of its zone', "model.partial")
  t.close("as far as it got", model.partial[#model.partial]["m.position"], -40 * mm, 0.05)
end)

t.test("a wall that would move with a zone", function()
  local model = am.model { kind = "planar" }:boundary { x = 15 * mm, field = "normal" }
  model:region { name = "magnet", material = am.material { br = { 1, 0 } }, shape = rect(0, 10, 1, 5) }
  model:region { name = "rail", material = am.material { mur = 50 }, shape = rect(-20, 12, -4, -1) }
  model:motion { name = "m", regions = "magnet", translate = { 1, 0 }, zone = am.zone.sliding { y = 0 } }
  t.holds(model:static {}:force("magnet").x > 0)
  t.fails(function() model:static { positions = { m = 0.5 * mm } } end, "the wall or the end of the air moves")
  t.fails(function() model:map { positions = { m = { 0, 1 * mm } } } end, "moves with the zone", "model.partial")
end)

t.slow("the voltage of a spinning magnet is right from the first row, in half a machine", function()
  local function voltage(kind, stop)
    local model = am.model { kind = "planar" }:boundary { antiperiodic = "angle", angle = { 0, pi } }
    local half = am.sector { radius = { 0, 5 * mm }, angle = { 0, pi } }
    model:region { name = "magnet", material = am.material { br = { 1, 0 } }, shape = half }
    model:coil { name = "coil", turns = 100, shape = disc(1, 8, 2) }
    model:motion { name = "m", regions = "magnet", pivot = { 0, 0 }, speed = 100,
      zone = zones.across(kind, "radius", 5, 7) }
    return model:transient { stop = stop }["coil.voltage"][1]
  end
  local exact = -100 * 100 * (5 * mm) ^ 2 / 2 * 8 * mm / ((8 * mm) ^ 2 + (2 * mm) ^ 2) -- from the dipole's A
  for _, kind in ipairs(zones.KINDS) do
    t.close("over a long run", voltage(kind, 1e-2), exact, 1e-3)
    t.close("over a hundredth of a radian", voltage(kind, 1e-4), exact, 2e-3)
  end
end)
