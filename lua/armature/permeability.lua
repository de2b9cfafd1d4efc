-- A material as the engine takes it: stacked, made effective for a large sinusoid, or lossy.
local check = require "armature.check"
local complex = require "armature.complex"
local core = require "armature.core"

local permeability = {}

local MU0 = require("armature.constants").MU0

--- Sheets and the gaps between them carry flux side by side.
---@param curve armature.BhCurve
---@param stacking number
---@return userdata
local function stacked(curve, stacking)
  local points = { b = {}, h = curve._points.h }
  for i, b in ipairs(curve._points.b) do
    points.b[i] = stacking * b + (1 - stacking) * MU0 * points.h[i]
  end
  return stacking == 1 and curve._curve or core.bh_curve(points)
end

--- The fundamental of H against the amplitude of a sinusoidal B.
---@param curve userdata
---@return userdata
local function effective(curve)
  local points, top, samples = { b = { 0.0 }, h = { 0.0 } }, curve:b(3e6), 64
  while points.b[#points.b] < top do
    local last = points.b[#points.b]
    local amplitude, sum = last + math.min(top / 500, 1e-4 + 0.15 * last), 0
    for k = 1, samples do
      local sine = math.sin((k - 0.5) / samples * math.pi / 2)
      sum = sum + curve:h(amplitude * sine) * sine
    end
    table.insert(points.b, amplitude)
    table.insert(points.h, 2 * sum / samples)
  end
  return core.bh_curve(points)
end

---@class armature.Law
---@field curve userdata?
---@field mur number the greatest, if there is a curve
---@field sigma number for eddy currents across the whole region

--- What holds at DC.
---@param material armature.Material
---@param large_signal? boolean
---@return armature.Law
function permeability.law(material, large_signal)
  local stacking = material.lamination and material.lamination.stacking or 1
  local curve = material.bh and stacked(material.bh, stacking) or nil
  return {
    curve = curve and large_signal and effective(curve) or curve,
    mur = curve and curve:greatest_mur() or stacking * complex.parts(material.mur) + 1 - stacking,
    sigma = material.lamination and 0 or material.sigma,
  }
end

--- Whether it has losses that only a harmonic study can show.
---@param material armature.Material
---@return boolean
function permeability.is_lossy(material)
  local sheets = material.lamination and material.lamination.thickness and material.sigma > 0
  return sheets or (complex.is(material.mur) and material.mur.im ~= 0)
end

--- What the losses add to the reluctivity at DC. A sheet keeps the share tanh(x) / x of its
--- permeability, with x half its thickness times sqrt(j omega sigma mu).
---@param label string
---@param material armature.Material
---@param omega number
---@return armature.Complex
function permeability.extra_reluctivity(label, material, omega)
  local lamination = material.lamination or { stacking = 1 }
  local mur = material.bh and material.bh._curve:greatest_mur() or material.mur
  local q = (complex.new(0, omega * material.sigma * MU0) * mur):sqrt()
  local half_thickness = (lamination.thickness or 0) / 2
  if material.bh and q:abs() * half_thickness > 2 then
    check.warn(label, "its sheets are thicker than the skin depth, where their loss is that of unsaturated iron")
  end
  local kept = complex.new(core.section_fill("slab", half_thickness, 0, q.re, q.im))
  local gaps = 1 - lamination.stacking
  return (1 / (lamination.stacking * mur * kept + gaps) - 1 / (lamination.stacking * complex.parts(mur) + gaps)) / MU0
end

return permeability
