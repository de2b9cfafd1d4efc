-- Lists of things with names: a model's regions, coils and motions.
local check = require "armature.check"
local rules = require "armature.rules"

local named = {}

---@param items { name: string }[]
---@return string[]
function named.names(items)
  local names = {}
  for i, item in ipairs(items) do
    names[i] = item.name
  end
  return names
end

---@param items { name: string }[]
---@param name any
---@return integer?
function named.search(items, name)
  for i, item in ipairs(items) do
    if item.name == name then
      return i
    end
  end
  return nil
end

--- The index of the item with a name, which must exist.
---@param label string
---@param kind string
---@param items { name: string }[]
---@param name any
---@return integer
function named.index(label, kind, items, name)
  return named.search(items, name)
    or check.fail(label, "there is no %s %s%s", kind, check.show(name), check.hint(name, named.names(items)))
end

--- Turns { name = value } into a list in the order of the items.
---@param label string
---@param kind string
---@param items { name: string }[]
---@param given table<string, any>?
---@param rule armature.Rule
---@param default any for the items that are not named
---@return any[]
function named.values(label, kind, items, given, rule, default)
  local values = {}
  for i = 1, #items do
    values[i] = default
  end
  if given and (rawget(given, 1) ~= nil or not rules.table(given)) then
    check.fail(label, "each value needs the name of its %s, as in { %s = ... }", kind,
      items[1] and items[1].name or kind)
  end
  for name, value in pairs(given or {}) do
    values[named.index(label, kind, items, name)] = check.value(label, ('the value for %s "%s"'):format(kind, name),
      value, rule)
  end
  return values
end

--- The reverse of named.values.
---@param items { name: string }[]
---@param values any[]
---@return table<string, any>
function named.by_name(items, values)
  local map = {}
  for i, item in ipairs(items) do
    map[item.name] = values[i]
  end
  return map
end

return named
