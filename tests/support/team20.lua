-- TEAM problem 20, of N. Takahashi, T. Nakata and H. Morishige: its steel as they measured it, and its forces.
local team20 = {}

local B = {
  0, 0.01, 0.025, 0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1, 1.1, 1.2, 1.3, 1.35, 1.4, 1.45, 1.5,
  1.55, 1.6, 1.65, 1.7, 1.75, 1.8, 1.85, 1.9, 1.95, 2, 2.05, 2.1, 2.15, 2.2, 2.25, 2.3,
}
local H = {
  0, 27, 58, 100, 153, 185, 205, 233, 255, 285, 320, 355, 405, 470, 555, 673, 836, 1065, 1220, 1420, 1720, 2130,
  2670, 3480, 4500, 5950, 7650, 10100, 13000, 15900, 21100, 26300, 32900, 42700, 61700, 84300, 110000, 135000,
}

team20.AMPERE_TURNS = { 1000, 3000, 4500, 5000 }
team20.COMPUTED = { -8.31, -55.58, -75.45, -80.58 } -- by GetDP on a fine mesh

function team20.bh_file()
  local lines = { "B,H" }
  for i, b in ipairs(B) do
    lines[i + 1] = ("%g,%g"):format(b, H[i])
  end
  return table.concat(lines, "\n") .. "\n"
end

function team20.model(potential)
  local am, shapes = require "armature", require "support.shapes"
  local box, steel = shapes.box, am.material { bh = am.bh.table { b = B, h = H } }
  local function rounded(radius)
    return shapes.rect(-14.5 - radius, 14.5 + radius, -14.5 - radius, 14.5 + radius):fillet(radius * am.mm)
  end
  local model = shapes.quarter(am.model { kind = "3d", potential = potential })
  model:region { name = "yoke", material = steel, shape = box(-63.5, 63.5, -12.5, 12.5, 0, 150)
    - box(-38.5, 38.5, -20, 20, 25, 125) - box(-13.5, 13.5, -20, 20, 100, 160) }
  model:region { name = "pole", material = steel, shape = box(-12.5, 12.5, -5, 5, 26.5, 125) }
  model:coil { name = "coil", turns = 1, shape = (rounded(23) - rounded(5)):extrude { 26.7 * am.mm, 123.3 * am.mm } }
  return model:motion { name = "pole", regions = "pole", translate = { 0, 0, 1 } }
end

return team20
