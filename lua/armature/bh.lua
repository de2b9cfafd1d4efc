-- Magnetisation curves. Every kind becomes a table, through which the engine fits one smooth curve.
local check = require "armature.check"
local core = require "armature.core"
local datafile = require "armature.datafile"
local rules = require "armature.rules"

local bh = {}

local MU0 = require("armature.constants").MU0

---@class armature.BhCurve
---@field _curve userdata
---@field _points { b: number[], h: number[] }
local BhCurve, metatable = check.class("B-H curve")

--- The flux density, in T, at a field strength in A/m.
---@param h number
---@return number
function BhCurve:b(h)
  return self._curve:b(check.value("curve:b", "H", h, rules.number))
end

--- The field strength at a flux density.
---@param b number
---@return number
function BhCurve:h(b)
  return self._curve:h(check.value("curve:h", "B", b, rules.number))
end

function metatable:__tostring()
  return ("B-H curve: %.3g T at 1 kA/m, %.3g T at 100 kA/m"):format(self:b(1e3), self:b(1e5))
end

---@param label string
---@param b number[]
---@param h number[]
---@return armature.BhCurve
local function from_points(label, b, h)
  if #b ~= #h then
    check.fail(label, "there are %d values of B but %d of H", #b, #h)
  end
  local points = { b = { 0.0 }, h = { 0.0 } }
  for i = (b[1] == 0 and h[1] == 0) and 2 or 1, #b do
    local last_b, last_h = points.b[#points.b], points.h[#points.h]
    if not (b[i] > last_b and h[i] > last_h and h[i] < 1e30) then
      check.fail(label, "B and H must both rise from zero, but point %d (B = %g T, H = %g A/m) follows B = %g, H = %g",
        i, b[i], h[i], last_b, last_h)
    end
    table.insert(points.b, b[i])
    table.insert(points.h, h[i])
  end
  local count = #points.b
  if count < 3 then
    check.fail(label, "needs at least two points beside the origin")
  end
  local last_b, last_h = points.b[count], points.h[count]
  if last_b < 0.999 * MU0 * last_h or last_b - MU0 * last_h > 10 then
    check.fail(label, "no material has B = %g T at H = %g A/m; are the columns swapped, or in other units?",
      last_b, last_h)
  end
  local slope = (last_b - points.b[count - 1]) / (last_h - points.h[count - 1])
  if slope * last_h > 0.5 * last_b and last_b > 2 * MU0 * last_h then
    check.warn(label, "the curve ends at %g T, short of saturation; beyond that it is a guess", last_b)
  end
  return setmetatable({ _curve = core.bh_curve(points), _points = points }, metatable)
end

--- B = mu0 H + (2 js / pi) atan(pi (mur - 1) mu0 H / (2 js)).
---@param given { js: number, mur: number }
---@return armature.BhCurve
function bh.arctan(given)
  local allowed = { js = rules.between(1e-3, 10), mur = rules.between(1.001, 1e7) }
  local options = check.options("bh.arctan", given, allowed, { "js", "mur" })
  local knee = 2 * options.js / (math.pi * (options.mur - 1) * MU0)
  local b, h = {}, {}
  for i = 1, 320 do
    h[i] = knee * 10 ^ (i / 40 - 3)
    b[i] = MU0 * h[i] + 2 * options.js / math.pi * math.atan(h[i] / knee)
  end
  return from_points("bh.arctan", b, h)
end

--- Roschke's fit, mur = 1 + (mui - 1 + ca x) / (1 + cb x + x^n) with x = B / bm. It never
--- saturates, so it is used up to 30 kA/m.
---@param given { mui: number, bm: number, ca: number, cb: number, n: number }
---@return armature.BhCurve
function bh.roschke(given)
  local allowed = { mui = rules.between(1, 1e7), bm = rules.between(0.01, 5), ca = rules.not_negative,
    cb = rules.not_negative, n = rules.between(2, 100) }
  local fit = check.options("bh.roschke", given, allowed, { "mui", "bm", "ca", "cb", "n" })
  local b, h = {}, {}
  repeat
    local last = b[#b] or 0
    b[#b + 1] = last + math.min(0.005 * fit.bm, 1e-4 + 0.15 * last)
    local x = b[#b] / fit.bm
    h[#b] = b[#b] / (MU0 * (1 + (fit.mui - 1 + fit.ca * x) / (1 + fit.cb * x + x ^ fit.n)))
  until h[#h] > 30e3
  return from_points("bh.roschke", b, h)
end

--- In SI units H is the larger number by far, which tells two unnamed columns apart.
---@param first number[]
---@param second number[]
---@return number[] b, number[] h
local function by_size(first, second)
  if first[#first] > second[#second] then
    return second, first
  end
  return first, second
end

--- From `{ b = list, h = list }`, or from a list of pairs in either order; in T and A/m.
---@param given { b: number[], h: number[] }|armature.Point[]
---@return armature.BhCurve
function bh.table(given)
  if type(given) == "table" and rawget(given, 1) ~= nil then
    local first, second = {}, {}
    for i, pair in ipairs(check.value("bh.table", "its argument", given, rules.list(rules.point))) do
      first[i], second[i] = pair[1], pair[2]
    end
    return from_points("bh.table", by_size(first, second))
  end
  local numbers = rules.list(rules.number)
  local options = check.options("bh.table", given, { b = numbers, h = numbers }, { "b", "h" })
  return from_points("bh.table", options.b, options.h)
end

local UNITS = {
  b = { [""] = 1, t = 1, tesla = 1, mt = 1e-3, g = 1e-4, gauss = 1e-4, kg = 0.1 },
  h = { [""] = 1, am = 1, aperm = 1, kam = 1e3, kaperm = 1e3, acm = 100, oe = 1e-4 / MU0, koe = 0.1 / MU0 },
}

--- The column that a header names B or H, in SI units.
---@param label string
---@param quantity "b"|"h"
---@param columns number[][]
---@param header string[]
---@return number[]?
local function named_column(label, quantity, columns, header)
  for i, title in ipairs(header) do
    local name, unit = title:lower():match("^(%a*)(.*)")
    if name == quantity then
      local factor = UNITS[quantity][unit:gsub("^%s*in ", ""):gsub("%W", "")]
      if not factor then
        check.fail(label, 'the column "%s" has a unit that is not known; use T and A/m', title)
      end
      local values = {}
      for row, value in ipairs(columns[i]) do
        values[row] = factor * value
      end
      return values
    end
  end
  return nil
end

--- From a text file with columns headed B and H, or with just two columns in T and A/m.
---@param path string
---@return armature.BhCurve
function bh.read(path)
  local columns, header = datafile.read("bh.read", path)
  local label = ('bh.read "%s"'):format(path)
  local b, h = named_column(label, "b", columns, header or {}), named_column(label, "h", columns, header or {})
  if b and h then
    return from_points(label, b, h)
  elseif header or #columns ~= 2 then
    check.fail(label, 'cannot tell which columns hold B and H; head them "B (T)" and "H (A/m)"')
  end
  return from_points(label, by_size(columns[1], columns[2]))
end

return check.namespace("am.bh", bh)
