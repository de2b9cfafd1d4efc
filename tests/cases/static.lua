-- Magnetostatics against closed forms.
local am = require "armature"
local shapes = require "support.shapes"
local t = require "support.harness"
local rect, disc, pi, mu0, mm = shapes.rect, shapes.disc, math.pi, am.mu0, am.mm

t.test("a two-wire line in open space", function()
  local model = am.model { kind = "planar", depth = 2 }
  model:coil { name = "line", turns = 1, shape = disc(1, -5), return_shape = disc(1, 5),
    material = am.materials.copper, fill = 1 }
  local field = model:static { currents = { line = 10 } }
  t.close("inductance", field:inductance("line"), 2 * mu0 / pi * (0.25 + math.log(10)), 1e-4)
  t.close("B between", field:b(0, 0).y, 10 * mu0 / (pi * 5 * mm), 1e-3)
  t.close("loss", field:loss("line"), 100 * 4 / (5.8e7 * pi * 1e-6), 1e-6)
  local loop = { { -8 * mm, -3 * mm }, { 0, -3 * mm }, { 0, 3 * mm }, { -8 * mm, 3 * mm }, { -8 * mm, -3 * mm } }
  t.close("Ampere's law", field:line_integral(loop, "mmf"), 10, 1e-3)
  local path = { { 4 * mm, 0 }, { -4 * mm, 0 } }
  t.close("flux", field:line_integral(path, "flux"), -2 * 10 * mu0 / pi * math.log(9), 1e-4)
  t.close("flux, by a function", field:line_integral(path, function(point) return 2 * point.b.y end),
    2 * 10 * mu0 / pi * math.log(9), 1e-3)
end)

t.test("a wire is drawn to iron as to its image, and to a wall", function()
  local pull = mu0 * 100 / (2 * pi * 10 * mm)
  for kind, sign in pairs { normal = -1, tangential = 1 } do
    local model = am.model { kind = "planar" }:coil { name = "wire", turns = 1, shape = disc(1, 0, 5) }
    model:boundary { y = 0, field = kind }
    t.close(kind, model:static { currents = { wire = 10 } }:force("wire").y, sign * pull, 1e-3)
  end
end)

t.test("so it is by a wall that is far off beside its own size", function()
  for kind, sign in pairs { normal = -1, tangential = 1 } do
    local model = am.model { kind = "planar" }:coil { name = "wire", turns = 1, shape = disc(1, 0, 100) }
    model:boundary { y = 0, field = kind }
    t.close(kind, model:static { currents = { wire = 10 } }:force("wire").y, sign * mu0 * 100 / (2 * pi * 0.2), 1e-3)
  end
end)

t.test("the field on a thick coil's axis", function()
  local field, found = shapes.air_coil():static { currents = { coil = 1 } }, {}
  local function end_term(z)
    return z * math.log((0.03 + math.sqrt(0.03 ^ 2 + z ^ 2)) / (0.02 + math.sqrt(0.02 ^ 2 + z ^ 2)))
  end
  for i, z in ipairs(am.linspace(-0.03, 0.05, 17)) do
    found[i] = { field:b(0, z).y, mu0 * 1e6 / 2 * (end_term(z) - end_term(z - 0.02)) }
  end
  t.all_close("B", found, 3e-3)
end)

t.test("a sphere and a cylinder in an applied field", function()
  local iron = am.material { mur = 50 }
  local sphere = am.model { kind = "axisymmetric" }:region { name = "it", material = iron,
    shape = disc(5) * rect(0, 9, -9, 9) }
  local field = sphere:boundary { applied = { 0, 0.1 } }:static {}
  t.close("in the sphere", field:b(0, 1 * mm).y, 0.1 * 150 / 52, 1e-3)
  t.close("its volume", field:integral("it", "volume"), 4 / 3 * pi * 125e-9, 1e-6)
  local cylinder = am.model { kind = "planar" }:region { name = "it", material = iron, shape = disc(5) }
  t.close("in the cylinder", cylinder:boundary { applied = { 0.1, 0 } }:static {}:b(1 * mm, 2 * mm).x, 0.1 * 100 / 51,
    1e-3)
end)

t.test("a saturating sphere sits on its load line", function()
  local steel = am.materials["AISI 1008"]
  local model = am.model { kind = "axisymmetric" }:region { name = "it", material = steel,
    shape = disc(5) * rect(0, 9, -9, 9) }
  local b = model:boundary { applied = { 0, 0.7 } }:static {}:b(2 * mm, 0).y
  t.close("B + 2 mu0 H", b + 2 * mu0 * steel.bh:h(b), 2.1, 1e-3)
end)

t.test("magnets", function()
  local rod = am.model { kind = "planar" }:region { name = "it",
    material = am.material { br = { 0.6, 0.8 }, mur = 1.5 }, shape = disc(5) }
  local b = rod:static {}:b(0, 0)
  t.all_close("in a cylinder", { { b.x, 0.6 / 2.5 }, { b.y, 0.8 / 2.5 } }, 1e-3)
  local bar = am.model { kind = "axisymmetric" }
  bar:region { name = "it", material = am.materials.N42:with { mur = 1 }, magnetization = { 0, -1 },
    shape = rect(0, 5, -10, 0) }
  t.close("on a bar's axis", bar:static {}:b(0, 2 * mm).y, -0.65 * (12 / 13 - 2 / math.sqrt(29)), 3e-3)
  local ring = am.model { kind = "planar" }
  ring:region { name = "it", material = am.material { br = 1 }, magnetization = "outward", shape = disc(5) - disc(3) }
  t.close("a radial ring has no B, and H = -Br / mu0", ring:static {}:h(0, 4 * mm).y, -1 / mu0, 1e-4)
end)

t.test("the torque on a compass, about any point", function()
  local model = am.model { kind = "planar", depth = 0.1 }:boundary { applied = { 0.05, 0 } }
  model:region { name = "needle", shape = rect(-10, 10, -2, 2):rotate(0.5), material = am.material { br = 1.2 },
    magnetization = { math.cos(0.5), math.sin(0.5) } }
  local field, torque = model:static {}, -1.2 * 80e-6 * 0.1 / mu0 * 0.05 * math.sin(0.5)
  t.close("about its centre", field:torque("needle"), torque, 1e-3)
  t.close("about another point", field:torque("needle", { 0.005, 0.002 }), torque, 2e-3)
end)

t.test("a saturating ring round a wire, with both inductances", function()
  local steel = am.material { bh = am.bh.arctan { js = 1.6, mur = 1000 } }
  local model = am.model { kind = "planar" }:coil { name = "wire", turns = 10, shape = disc(2) }:air { shape = disc(8) }
  model:region { name = "ring", material = steel, shape = disc(8) - disc(5) }
  local function linkage(current)
    local flux = 10 * current * mu0 / (2 * pi) * (0.25 + math.log(2.5))
    for i = 1, 1000 do
      local h = 10 * current / (2 * pi * (5 + 0.003 * (i - 0.5)) * mm)
      flux = flux + (mu0 * h + 3.2 / pi * math.atan(pi * 999 * mu0 * h / 3.2)) * 0.003 * mm
    end
    return 10 * flux
  end
  local field = model:static { currents = { wire = 8 } }
  t.close("linkage", field:flux_linkage("wire"), linkage(8), 1e-4)
  t.close("apparent", field:inductance("wire"), linkage(8) / 8, 1e-4)
  t.close("incremental", field:incremental_inductance("wire"), (linkage(8.01) - linkage(7.99)) / 0.02, 1e-3)
  t.close("energy and coenergy", field:energy() + field:coenergy(), 8 * linkage(8), 1e-4)
  t.close("by regions", field:energy { "wire", "ring" } + field:integral("air", "energy"), field:energy(), 1e-9)
  t.close("current", field:integral("wire", "current"), 80, 1e-9)
end)

t.test("fixed potentials and normal sides make a uniform field", function()
  local model = am.model { kind = "planar" }:air { shape = rect(0, 10, 0, 4) }:boundary { field = "normal" }
  model:boundary { side = "bottom", potential = 1e-3 }:boundary { y = 4 * mm, potential = 3e-3 }
  local b = model:static {}:b(3 * mm, 1 * mm)
  t.close("along", b.x, 0.5, 1e-9)
  t.close("across", b.y, 0, 1e-9, 0.5)
end)

t.test("an endless coil, by normal walls and by a period", function()
  local walled = am.model { kind = "axisymmetric" }:boundary { y = 0, field = "normal" }:boundary { y = 5 * mm,
    field = "normal" }
  local periodic = am.model { kind = "axisymmetric" }:boundary { periodic = "y" }
  for _, model in ipairs { walled, periodic } do
    model:coil { name = "coil", turns = 50, shape = rect(10, 12, 0, 5) }
    t.close("B", model:static { currents = { coil = 1 } }:b(4 * mm, 1 * mm).y, mu0 * 1e4, 1e-6)
  end
end)

-- A row of wires of alternate sign, each of which sees the others at multiples of the pitch.
t.test("periodic and antiperiodic rows of wires", function()
  local exact = mu0 * 10 / (2 * 10 * mm) / math.sin(pi * 0.3)
  local period = am.model { kind = "planar" }:boundary { periodic = "x", x = { -2 * mm, 18 * mm } }
  period:coil { name = "coil", turns = 1, shape = disc(1), return_shape = disc(1, 10) }
  local half = am.model { kind = "planar" }:boundary { antiperiodic = "x", x = { -2 * mm, 8 * mm } }
  half:coil { name = "coil", turns = 1, shape = disc(1) }
  local whole, part = period:static { currents = { coil = 10 } }, half:static { currents = { coil = 10 } }
  t.close("periodic", whole:b(3 * mm, 0).y, exact, 1e-3)
  t.close("antiperiodic", part:b(3 * mm, 0).y, exact, 1e-3)
  t.close("linkage", 2 * part:flux_linkage("coil"), whole:flux_linkage("coil"), 1e-4)
end)

t.test("one pole of a four-pole ring", function()
  local function add_pole(model, index)
    model:coil { name = "c" .. index, turns = (-1) ^ index, shape = disc(1, 6, 4):rotate(index * pi / 2) }
    return model:region { name = "r" .. index, material = am.material { mur = 20 },
      shape = am.sector { radius = { 10 * mm, 12 * mm }, angle = { index * pi / 2, (index + 1) * pi / 2 } } }
  end
  local pole = add_pole(am.model { kind = "planar" }, 0):boundary { antiperiodic = "angle", angle = { 0, pi / 2 } }
  local ring = am.model { kind = "planar" }
  for index = 0, 3 do
    add_pole(ring, index)
  end
  local a, b = pole:static { currents = { c0 = 1 } }, ring:static { currents = { c0 = 1, c1 = 1, c2 = 1, c3 = 1 } }
  t.close("linkage", a:flux_linkage("c0"), b:flux_linkage("c0"), 1e-4)
  t.close("force", a:force("c0").x, b:force("c0").x, 1e-3)
end)

t.test("planes of symmetry give the whole device's results", function()
  local function e_core()
    local model, steel = am.model { kind = "planar", depth = 0.03 }, am.materials["M350-50A"]
    model:region { name = "core", material = steel,
      shape = rect(-30, 30, 0, 30) - rect(10, 20, 10, 30) - rect(-20, -10, 10, 30) }
    model:region { name = "bar", material = steel, shape = rect(-30, 30, 31, 41) }
    return model:coil { name = "coil", turns = 300, shape = rect(-19, -11, 11, 29), return_shape = rect(11, 19, 11, 29),
      material = am.materials.copper, fill = 0.5 }
  end
  local whole = e_core():static { currents = { coil = 6 } }
  local half = e_core():symmetry { x = 0, field = "tangential" }:static { currents = { coil = 6 } }
  t.holds(half.mesh.elements < 0.65 * whole.mesh.elements)
  t.close("force", half:force("bar").y, whole:force("bar").y, 3e-4)
  t.close("torque", half:torque("bar", { 0.01, 0 }), whole:torque("bar", { 0.01, 0 }), 1e-3)
  t.close("linkage", half:flux_linkage("coil"), whole:flux_linkage("coil"), 3e-4)
  t.close("energy", half:energy(), whole:energy(), 3e-4)
  t.close("loss", half:loss(), whole:loss(), 1e-9)
  t.close("B beyond the plane", half:b(-0.015, 0.005).x, whole:b(-0.015, 0.005).x, 2e-3)
  local coil = shapes.air_coil():symmetry { y = 10 * mm, field = "normal" }
  t.close("a coil cut in half", coil:static {}:inductance("coil"), shapes.COIL_INDUCTANCE, 1e-4)
  t.fails(function() shapes.air_coil():symmetry { y = 8 * mm, field = "normal" }:static {} end, "mirror image")
  t.fails(function() e_core():symmetry { x = 0, field = "normal" }:static {} end, 'coil "coil"', "mirror image")
end)

t.test("the force on iron that touches a coil leaves out the coil's own", function()
  local function force(gap)
    local model = am.model { kind = "axisymmetric" }
    model:region { name = "core", material = am.material { mur = 100 }, shape = rect(0, 5, 0, 20) }
    model:coil { name = "coil", turns = 100, shape = rect(5 + gap, 10, 12, 30) }
    local field = model:static { currents = { coil = 5 } }
    return field:force("core").y, field:force("coil").y
  end
  local on_core, on_coil = force(0)
  t.close("reaction", on_core, -on_coil, 1e-3)
  t.close("with a hair's gap", on_core, force(0.002), 2e-3)
end)
