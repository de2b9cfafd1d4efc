-- Seeded random pot cores, of any size and well into saturation, as 3D sectors against their 2D models.
local am = require "armature"
local t = require "support.harness"

local function between(low, high)
  return low * (high / low) ^ math.random()
end

for seed = 1, 12 do
  t.test("a random pot core, seed " .. seed, function()
    math.randomseed(seed)
    local scale = between(1e-4, 1e-2)
    local function rect(r0, r1, z0, z1)
      return am.rect { x = { r0 * scale, r1 * scale }, y = { z0 * scale, z1 * scale } }
    end
    local pole, window, wall = between(4, 10), between(5, 12), between(2, 5)
    local height, gap = between(12, 30), between(0.2, 3)
    local outer, steel = pole + window + wall, am.materials["M350-50A"]
    local model = am.model { kind = "axisymmetric" }
    model:region { name = "pot", material = steel,
      shape = rect(0, outer, 0, height) - rect(pole, pole + window, 4, 99) }
    model:region { name = "plate", material = steel,
      shape = rect(0, outer, height + gap, height + gap + between(3, 6)) }
    model:coil { name = "coil", turns = 1, shape = rect(pole + 0.6, pole + window - 0.6, 4.6, height - 1) }
    model:motion { name = "m", regions = "plate", translate = { 0, -1 } }
    local study = { currents = { coil = between(0.3, 2) * 2 * gap * scale / am.mu0 } }
    local plane, sector = model:map(study), model:to_3d { angle = math.pi / (1 + seed % 4) }:map(study)
    t.close("force", sector["m.force"][1], plane["m.force"][1], 1e-2)
    t.close("flux linkage", sector["coil.flux_linkage"][1], plane["coil.flux_linkage"][1], 1e-2)
  end)
end
