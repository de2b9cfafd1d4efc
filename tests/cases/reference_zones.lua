-- Sliding and analytical zones against exact answers, with default settings.
local am = require "armature"
local shapes = require "support.shapes"
local t = require "support.harness"
local zones = require "support.zones"
local rect, disc, mm, pi = shapes.rect, shapes.disc, am.mm, math.pi

-- The field of an endless row of 1 A wires along y = 0.
local function row_field(pitch, x, y)
  local k = 2 * pi / pitch
  local cosh, sinh = (math.exp(k * y) + math.exp(-k * y)) / 2, (math.exp(k * y) - math.exp(-k * y)) / 2
  local scale = am.mu0 / (2 * pitch) / (cosh - math.cos(k * x))
  return -scale * sinh, scale * math.sin(k * x)
end

for _, kind in ipairs(zones.KINDS) do
  t.test("two coils, through a sleeve: " .. kind, function()
    local model = am.model { kind = "axisymmetric" }
    model:coil { name = "one", turns = 200, shape = rect(20, 30, 0, 20) }
    model:coil { name = "two", turns = 100, shape = rect(10, 15, 25, 35) }
    model:motion { name = "slide", regions = "two", translate = { 0, 1 }, zone = zones.across(kind, "x", 15, 20) }
    local map = model:map { currents = { one = 1, two = 1 }, positions = { slide = { 0, 15 * mm } } }
    for row, case in ipairs { { 118.584e-6, 7.11637e-3 }, { 48.5801e-6, 2.74394e-3 } } do
      t.close("linkage", map["two.flux_linkage"][row], 0.228431e-3 + case[1], 2e-4)
      t.close("force", map["slide.force"][row], -case[2], 1e-3)
    end
    t.equal(map.statistics.meshes, 1)
    t.equal(map.statistics.factorizations, 1)
  end)

  t.test("antiperiodic rows of wires, many periods apart: " .. kind, function()
    local model = am.model { kind = "planar" }:boundary { antiperiodic = "x", x = { -4 * mm, 6 * mm } }
    model:coil { name = "lower", turns = 1, shape = disc(1) }
    model:coil { name = "upper", turns = 1, shape = disc(1, 0, 4) }
    model:motion { name = "m", regions = "upper", translate = { -1, 0 }, zone = zones.across(kind, "y", 1, 3) }
    local function of_row(x, y)
      local bx, by = row_field(20 * mm, x, y)
      local ox, oy = row_field(20 * mm, x - 10 * mm, y)
      return bx - ox, by - oy
    end
    local forces = {}
    for _, row in ipairs(model:map { currents = { lower = 1, upper = 1 },
      positions = { m = am.linspace(-33 * mm, 47 * mm, 12) } }) do
      forces[#forces + 1] = { row["m.force"], select(2, of_row(-row["m.position"], 4 * mm)) }
    end
    t.all_close("thrust", forces, 2e-4, select(2, of_row(3 * mm, 4 * mm)))
    local field, values = model:static { currents = { lower = 1, upper = 1 }, positions = { m = 13 * mm } }, {}
    for _, point in ipairs { { 5, 2.2 }, { -3.9, 1.7 }, { 0.5, 4 }, { 5.9, 6 }, { 22, 2.5 } } do
      local x, y = point[1] * mm, point[2] * mm
      local bx, by = of_row(x, y)
      local ux, uy = of_row(x + 13 * mm, y - 4 * mm)
      table.insert(values, { field:b(x, y).x, bx + ux })
      table.insert(values, { field:b(x, y).y, by + uy })
    end
    t.all_close("B", values, 2e-3, am.mu0 / (2 * pi * 2 * mm))
  end)

  t.test("a pair of wires turning within another: " .. kind, function()
    local model = am.model { kind = "planar" }
    model:coil { name = "inner", turns = 1, shape = disc(1, 5, 0), return_shape = disc(1, -5, 0) }
    model:coil { name = "outer", turns = 1, shape = disc(1, 9, 0), return_shape = disc(1, -9, 0) }
    model:motion { name = "m", regions = "inner", pivot = { 0, 0 }, zone = zones.across(kind, "radius", 6, 8) }
    local linkages, torques = {}, {}
    for _, row in ipairs(model:map { currents = { outer = 1, inner = { 0, 1 } },
      positions = { m = am.linspace(-4, 9, 9) } }) do
      local cosine, sine = 90 * math.cos(row["m.position"]), 90 * math.sin(row["m.position"])
      if row["inner.current"] == 0 then
        table.insert(linkages, { row["inner.flux_linkage"], 2e-7 * math.log((106 + cosine) / (106 - cosine)) })
      else
        table.insert(torques, { row["m.force"], -2e-7 * sine * (1 / (106 + cosine) + 1 / (106 - cosine)) })
      end
    end
    t.all_close("mutual inductance", linkages, 2e-4, 5e-7)
    t.all_close("torque", torques, 5e-4, 3.6e-7)
  end)

  t.slow("a magnet in a copper tube at 5 m/s: " .. kind, function()
    local model = am.model { kind = "axisymmetric" }
    model:region { name = "magnet", material = am.material { br = { 0, 1.2 } }, shape = rect(0, 5, -5, 5) }
    model:region { name = "tube", material = am.materials.copper, shape = rect(6.5, 8.5, -50, 110) }
    model:motion { name = "fall", regions = "magnet", translate = { 0, 1 }, speed = 5,
      zone = zones.across(kind, "x", 5, 6.5) }
    local run = model:transient { stop = 0.012 }
    t.close("drag", -run[#run]["fall.force"], 5.6498, 5e-3)
    t.close("ledger", run[#run]["energy.residual"], 0, 5e-3, run[#run]["energy.eddy"])
    t.equal(run.statistics.meshes, 1)
  end)
end

-- I0 or I1 of x, over exp(x), by its integral.
local function scaled_bessel(order, x)
  local sum, count = 0, 400
  for i = 1, count do
    local angle = pi * (i - 0.5) / count
    sum = sum + math.exp(x * (math.cos(angle) - 1)) * math.cos(order * angle) / count
  end
  return sum
end

-- The series printed by Srairi, Féliachi and Ren, for A = 1 on the side of a cylinder and 0 on its ends.
local function cylinder_series(radius, height, r, z)
  local a, hz = 0, 0
  for k = 0, 60 do
    local q = (2 * k + 1) * pi / height
    local term = (-1) ^ k * 4 / ((2 * k + 1) * pi) * math.cos(q * z) * math.exp(q * (r - radius))
      / scaled_bessel(1, q * radius)
    a, hz = a + term * scaled_bessel(1, q * r), hz + term * q * scaled_bessel(0, q * r) / am.mu0
  end
  return a, hz
end

t.test("the printed series of a cylinder, and its tangential H, within an analytical sleeve", function()
  local model = am.model { kind = "axisymmetric" }:air { shape = rect(0, 30, -25, 25) }
  model:boundary { antiperiodic = "y" }:boundary { potential = 1, x = 30 * mm }
  model:region { name = "core", material = am.materials.air, shape = rect(0, 5, -5, 5) }
  model:motion { name = "m", regions = "core", translate = { 0, 1 }, zone = zones.across("analytical", "x", 10, 22) }
  model:mesh { order = 6, size = 5 * mm }
  local field, potentials, strengths = model:static { positions = { m = 7.3 * mm } }, {}, {}
  for _, point in ipairs { { 11, 0 }, { 16, 10 }, { 21.5, -18 }, { 20, 24 }, { 7, 12 } } do
    local a, hz = cylinder_series(30 * mm, 50 * mm, point[1] * mm, point[2] * mm)
    local found = field:at(point[1] * mm, point[2] * mm)
    table.insert(potentials, { found.a, a })
    table.insert(strengths, { found.h.y, hz })
  end
  t.all_close("A", potentials, 1e-3)
  t.all_close("tangential H", strengths, 1e-3)
end)

-- Permeance in H, thrust and normal force in N at nine shifts, from an independent fourth-order code.
local STEPPER = {
  { 3.70683e-6, 0, -1031.72 }, { 3.56825e-6, -45.4239, -955.11 }, { 3.30935e-6, -55.8545, -838.529 },
  { 3.02141e-6, -58.6853, -718.972 }, { 2.72701e-6, -58.7099, -599.308 }, { 2.43797e-6, -56.4929, -480.619 },
  { 2.16764e-6, -50.8452, -364.765 }, { 1.9426e-6, -36.9826, -258.351 }, { 1.83701e-6, 0, -198.951 },
}

for _, method in ipairs { "meshed", "sliding", "analytical" } do
  t.slow("stepper.lua, " .. method, function()
    local status, output, errors = t.shell('$armature "$root/examples/stepper.lua" method=' .. method)
    t.equal(status .. errors, "0")
    local found = { {}, {}, {} }
    for permeance, thrust, normal in output:gmatch("\n[^,]*,([^,]*),[^,]*,([^,]*),([^,]*)") do
      for i, value in ipairs { permeance, thrust, normal } do
        table.insert(found[i], { tonumber(value), STEPPER[#found[i] + 1][i] })
      end
    end
    t.equal(#found[1], #STEPPER)
    t.all_close("permeance", found[1], 2e-3)
    t.all_close("thrust", found[2], 5e-3, 58.7099)
    t.all_close("normal force", found[3], 5e-3, 1031.72)
    t.contains(t.read(t.folder() .. "/stepper_flux.png") .. t.read(t.folder() .. "/stepper_potential.png"), "PNG")
  end)
end
