-- The vectors that results come back as.
local check = require "armature.check"

local vector = {}

---@class armature.Vector
---@field x number
---@field y number
---@field z number
local Vector, metatable = check.class("vector")

---@param x number
---@param y number
---@param z? number
---@return armature.Vector
function vector.new(x, y, z)
  return setmetatable({ x = x, y = y, z = z or 0.0 }, metatable)
end

--- The length.
---@return number
function Vector:abs()
  return math.sqrt(self.x ^ 2 + self.y ^ 2 + self.z ^ 2)
end

function metatable:__tostring()
  return ("(%.6g, %.6g, %.6g)"):format(self.x, self.y, self.z)
end

return vector
