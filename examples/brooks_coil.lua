-- The coil of greatest inductance for a length of wire. H. B. Brooks (1931) found it to be near a square section with
-- a mean diameter of three times its side, for which L = 1.6994e-6 H/m times the mean radius and the turns squared.
--
--   armature brooks_coil.lua   about 3.0 and 1.0; the maximum is very flat
local am = require "armature"

local wire, section = 100, 1e-6   -- its length, and the area that each turn takes

local result = am.optimize{
  { "diameter_ratio", range = { 1.5, 6 }, start = 5 },   -- the mean diameter over the section's width
  { "height_ratio", range = { 0.3, 3 }, start = 2 },     -- the section's height over its width
  maximize = "inductance", units = { inductance = "H" },
  run = function(d)
    local width = (wire * section / (math.pi * d.diameter_ratio * d.height_ratio)) ^ (1 / 3)
    local radius = d.diameter_ratio * width / 2
    local model = am.model{ kind = "axisymmetric" }
    model:coil{ name = "coil", turns = wire / (2 * math.pi * radius),
                shape = am.rect{ x = { radius - width / 2, radius + width / 2 }, y = { 0, d.height_ratio * width } } }
    return { inductance = model:static{ currents = { coil = 1 } }:inductance("coil") }
  end,
}
print(result)

local radius = 1.5 * (wire * section / (3 * math.pi)) ^ (1 / 3)
print(("Brooks's: %.6g H"):format(1.6994e-6 * radius * (wire / (2 * math.pi * radius)) ^ 2))
