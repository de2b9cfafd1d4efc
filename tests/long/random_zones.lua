-- Seeded random devices give the same forces with each kind of zone as with remeshed air.
local am = require "armature"
local t = require "support.harness"

local function between(low, high)
  return low * (high / low) ^ math.random()
end

local function draw_device()
  return { scale = between(1e-5, 0.1), gap = between(0.1, 4), width = between(2, 12), length = between(8, 40),
    magnet = math.random() < 0.4, mur = between(20, 5000), share = 0.25 + 0.5 * math.random(),
    kind = ({ "axisymmetric", "planar", "rotary" })[math.random(3)], position = 0.1 + 0.7 * math.random() }
end

local function solve(device, kind)
  local s, inner, outer, length = device.scale, device.width, device.width + device.gap, device.length
  local function rect(x0, x1, y0, y1)
    return am.rect { x = { x0 * s, x1 * s }, y = { y0 * s, y1 * s } }
  end
  local rotary, iron = device.kind == "rotary", am.material { mur = device.mur }
  local model = am.model { kind = rotary and "planar" or device.kind }
  local bore = am.circle { radius = outer * s }
  model:region { name = "mover", material = device.magnet and am.material { br = { 0, 1 } } or iron,
    shape = rotary and am.circle { radius = inner * s } * rect(-inner / 3, inner / 3, -20, 20)
      or rect(0, inner, 10, 10 + length) }
  model:region { name = "stator", material = iron,
    shape = rotary and rect(-40, inner / 2, -28, 28) - rect(-32, -inner / 2, -20, 20) - bore
      or rect(outer, outer + 12, 0, 24) - rect(outer, outer + 9, 4, 20) }
  model:coil { name = "coil", turns = 1e6 * s,
    shape = rotary and rect(-31, -25, -9, 9) or rect(outer + 1, outer + 8, 5, 19),
    return_shape = rotary and rect(-47, -41, -9, 9)
      or device.kind == "planar" and rect(outer + 13, outer + 20, 5, 19) or nil }
  local place = kind == "sliding" and (inner + device.share * device.gap) * s or { inner * s, outer * s }
  model:motion { name = "m", regions = "mover", pivot = rotary and { 0, 0 } or nil,
    translate = not rotary and { 0, -1 } or nil,
    zone = am.zone[kind](kind == "remesh" and {} or { [rotary and "radius" or "x"] = place }) }
  local stroke = rotary and 1.5 or 12 * s
  return model:map { currents = { coil = 1 }, positions = { m = { 0.1 * stroke, device.position * stroke, stroke } } }
end

t.test("60 random linear and rotary devices", function()
  math.randomseed(4)
  local misses = { sliding = {}, analytical = {} }
  for _ = 1, 60 do
    local device = draw_device()
    local wanted = solve(device, "remesh")["m.force"]
    local peak = math.max(math.abs(wanted[1]), math.abs(wanted[2]), math.abs(wanted[3]))
    for kind, list in pairs(misses) do
      for row, force in ipairs(solve(device, kind)["m.force"]) do
        list[#list + 1] = { force / peak, wanted[row] / peak }
      end
    end
  end
  t.all_close("force, sliding", misses.sliding, 5e-3, 1)
  t.all_close("force, analytical", misses.analytical, 5e-3, 1)
end)
