-- Static studies: one field, or a map over positions and currents.
local blueprint = require "armature.blueprint"
local check = require "armature.check"
local core = require "armature.core"
local field = require "armature.field"
local named = require "armature.named"
local results = require "armature.table"
local rules = require "armature.rules"

local static = {}

local MOST_POINTS = 1000000

--- The settings of Newton's method, from a study's `newton` option.
---@param label string
---@param given table?
---@param tolerance number the default
---@param iterations? integer the default, if not 100
---@return { iterations: integer, tolerance: number }
function static.newton(label, given, tolerance, iterations)
  local allowed = { iterations = rules.whole(1, 10000), tolerance = rules.between(1e-11, 1e-2) }
  local options = check.options(label .. ", newton", given, allowed)
  return { iterations = options.iterations or iterations or 100, tolerance = options.tolerance or tolerance }
end

--- Raises the failure of a study, after leaving the rows that it had finished in `model.partial`.
---@param label string
---@param model armature.Model
---@param failure string
---@param rows armature.Table
function static.fail_with_rows(label, model, failure, rows)
  model.partial = rows
  check.fail(label, "%s%s", failure, #rows > 0 and ("; model.partial has the rows before that (%d)"):format(#rows)
    or "")
end

local RULES = { currents = rules.table, positions = rules.table, newton = rules.table }

--- Solves the field for given currents and positions, which are zero unless named.
---@param model armature.Model
---@param given? { currents?: table<string, number>, positions?: table<string, number>, newton?: table }
---@return armature.Field
function static.solve(model, given)
  local started = core.clock()
  local options = check.options("static", given, RULES)
  local currents = named.values("static", "coil", model._coils, options.currents, rules.number, 0.0)
  local positions = named.values("static", "motion", model._motions, options.positions, rules.number, 0.0)
  local newton = static.newton("static", options.newton, 1e-7)
  local meshed = blueprint.still_mesh("static", model, positions)
  local outcome = meshed.handle:static { currents = currents, newton = newton }
  if outcome.failure then
    check.fail("static", "%s", outcome.failure)
  end
  return field.new(meshed, outcome.state, blueprint.statistics(meshed, outcome.statistics, started))
end

--- Every combination of one value from each list, the last list varying fastest.
---@param lists number[][]
---@return number[][]
function static.combinations(lists)
  local rows = { {} }
  for _, list in ipairs(lists) do
    local longer = {}
    for _, row in ipairs(rows) do
      for _, value in ipairs(list) do
        longer[#longer + 1] = table.move(row, 1, #row, 1, { [#row + 1] = value })
      end
    end
    rows = longer
  end
  return rows
end

---@param lists number[][]
---@return number
local function count_combinations(lists)
  local count = 1.0
  for _, list in ipairs(lists) do
    count = count * #list
  end
  return count
end

---@param list number[]
---@return armature.Point
local function range_of(list)
  local range = { math.huge, -math.huge }
  for _, value in ipairs(list) do
    range = { math.min(range[1], value), math.max(range[2], value) }
  end
  return range
end

---@param model armature.Model
---@param places number[][]
---@param sets number[][]
---@param values number[] the engine's rows, one after another
---@return armature.Table
local function tabulate(model, places, sets, values)
  local motions, coils = model._motions, model._coils
  local width = #motions + #coils + 2
  local made = results.builder(#values // width)
  for i, body in ipairs(motions) do
    made:add(body.name .. ".position", body.units.position, function(row) return places[(row - 1) // #sets + 1][i] end,
      true)
  end
  for i, coil in ipairs(coils) do
    made:add(coil.name .. ".current", "A", function(row) return sets[(row - 1) % #sets + 1][i] end, true)
  end
  for i, body in ipairs(motions) do
    made:add(body.name .. ".force", body.units.force, results.strided(values, width, i))
  end
  for i, coil in ipairs(coils) do
    made:add(coil.name .. ".flux_linkage", "Wb", results.strided(values, width, #motions + i))
  end
  made:add("energy.magnetic", "J", results.strided(values, width, width - 1))
  made:add("energy.coenergy", "J", results.strided(values, width, width))
  return made:finish()
end

--- Solves every combination of the listed positions and currents.
---@param model armature.Model
---@param given { currents?: table<string, number|number[]>, positions?: table<string, number|number[]> }
---@return armature.Table
---@return number[] resistances of the coils
function static.map_with_resistances(model, given)
  local started = core.clock()
  local options = check.options("map", given, RULES)
  local numbers = rules.one_or_more(rules.number)
  local currents = named.values("map", "coil", model._coils, options.currents, numbers, { 0.0 })
  local positions = named.values("map", "motion", model._motions, options.positions, numbers, { 0.0 })
  local newton = static.newton("map", options.newton, 2e-4)
  if count_combinations(currents) * count_combinations(positions) > MOST_POINTS then
    check.fail("map", "has more than the limit of %d points", MOST_POINTS)
  end
  local places, sets, travel = static.combinations(positions), static.combinations(currents), {}
  for i, list in ipairs(positions) do
    travel[i] = range_of(list)
  end
  local meshed = blueprint.mesh("map", model, { positions = places[1], travel = travel })
  for _, set in ipairs(sets) do
    if blueprint.has_net_current(meshed.plan, set) then
      check.warn("map", "only the forces hold: %s", blueprint.NET_CURRENT)
    end
  end
  local outcome = meshed.handle:map { positions = places, currents = sets, newton = newton }
  local rows = tabulate(model, places, sets, outcome.rows)
  rows.statistics = blueprint.statistics(meshed, outcome.statistics, started)
  if outcome.failure then
    static.fail_with_rows("map", model, outcome.failure, rows)
  end
  return rows, meshed.handle:describe().resistances
end

---@param model armature.Model
---@param given table
---@return armature.Table
function static.map(model, given)
  return (static.map_with_resistances(model, given))
end

return static
