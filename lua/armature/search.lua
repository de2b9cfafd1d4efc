-- The search for a best design. NLopt sees each variable's range as 0 to 1, and every result at about unit size.
local check = require "armature.check"
local core = require "armature.core"
local sampling = require "armature.sampling"

local search = {}

--- A local method closes in on a limit from either side, so it is shown one that is this much tighter.
local MARGIN = 1e-4

--- How many of a global method's best designs are then searched from.
local STARTS = 3

---@class armature.Goal
---@field name string
---@field sign 1|-1 1 to make it small

---@class armature.Limit: armature.Goal
---@field bound number sign × result may not exceed sign × bound

---@class armature.Search
---@field trials armature.Trials
---@field variables { name: string, low: number, high: number, start: number }[] the last within 0 to 1
---@field options table
---@field history armature.Trial[]
---@field points table<armature.Trial, number[]>
local Search = {}

---@param trials armature.Trials
---@param variables table[]
---@param options table
---@return armature.Search
function search.new(trials, variables, options)
  return setmetatable({ trials = trials, variables = variables, options = options, history = {}, points = {} },
    { __index = Search })
end

---@param points number[][]
---@return armature.Trial[]
function Search:try(points)
  local designs = {}
  for row, point in ipairs(points) do
    designs[row] = {}
    for i, variable in ipairs(self.variables) do
      local value = variable.low + point[i] * (variable.high - variable.low)
      designs[row][variable.name] = math.max(variable.low, math.min(value, variable.high))
    end
  end
  local tried = self.trials:try(designs)
  for row, trial in ipairs(tried) do
    self.history[#self.history + 1] = not self.points[trial] and trial or nil
    self.points[trial] = points[row]
  end
  return tried
end

--- With its sign, so that less is better.
---@param trial armature.Trial
---@param goal armature.Goal
---@return number
function search.cost(trial, goal)
  local value = trial.value[goal.name] or trial.design[goal.name]
  if type(value) ~= "number" then
    check.fail("optimize", 'run must return a number "%s"%s', goal.name,
      value and "" or check.hint(goal.name, check.keys(trial.value)))
  end
  return goal.sign * value
end

--- How far a design is beyond its worst limit, as a share of that; 0 within them all.
---@param trial armature.Trial
---@param limits armature.Limit[]
---@return number
function search.excess(trial, limits)
  local worst = trial.failure and math.huge or 0
  for _, limit in ipairs(trial.failure and {} or limits) do
    local beyond = search.cost(trial, limit) - limit.sign * limit.bound
    worst = math.max(worst, beyond / (limit.bound ~= 0 and math.abs(limit.bound) or 1))
  end
  return worst
end

--- The designs so far that did not fail: those within the limits from the best on, then the nearest of the rest.
---@param goal armature.Goal
---@param limits armature.Limit[]
---@return armature.Trial[]
function Search:ranking(goal, limits)
  local ranked, keys = {}, {}
  for i, trial in ipairs(self.history) do
    ranked[#ranked + 1] = not trial.failure and trial or nil
    keys[trial] = not trial.failure and { search.excess(trial, limits), search.cost(trial, goal), i }
  end
  table.sort(ranked, function(a, b)
    local i = keys[a][1] ~= keys[b][1] and 1 or keys[a][2] ~= keys[b][2] and 2 or 3
    return keys[a][i] < keys[b][i]
  end)
  return ranked
end

--- What NLopt sees. A design that fails is worse than any that did not, and beyond every limit.
---@param self armature.Search
---@param goal armature.Goal
---@param limits armature.Limit[]
---@param typical armature.Trial
---@return fun(point: number[]): number[]
local function scaled_problem(self, goal, limits, typical)
  local function size_of(value) return value ~= 0 and math.abs(value) or 1 end
  local scale = size_of(search.cost(typical, goal))
  local worst = search.cost(typical, goal) / scale
  return function(point)
    local trial = self:try({ point })[1]
    local values = { trial.failure and worst + 0.1 or search.cost(trial, goal) / scale }
    worst = trial.failure and worst or math.max(worst, values[1])
    for i, limit in ipairs(limits) do
      local size = size_of(limit.bound ~= 0 and limit.bound or search.cost(typical, limit))
      values[i + 1] = trial.failure and 0.1 or (search.cost(trial, limit) - limit.sign * limit.bound) / size + MARGIN
    end
    return values
  end
end

--- Runs NLopt from a design. Returns whether it met the tolerance.
---@param goal armature.Goal
---@param limits armature.Limit[]
---@param start armature.Trial
---@param evaluations integer
---@param direct? boolean
---@return boolean
function Search:descend(goal, limits, start, evaluations, direct)
  return evaluations > 0 and core.minimize({ start = self.points[start], step = 0.15, evaluations = evaluations,
    tolerance = self.options.tolerance, constraints = #limits, direct = direct },
    scaled_problem(self, goal, limits, start))
end

--- Finds somewhere to start: the user's design, and for the global method, or if that fails, many others at once.
---@param goal armature.Goal
---@param evaluations integer
function Search:survey(goal, evaluations)
  local start = {}
  for i, variable in ipairs(self.variables) do
    start[i] = variable.start
  end
  local first = self:try({ start })[1]
  if first.failure or self.options.method == "global" then
    local count = math.min(20 * #start, math.ceil(evaluations / 3))
    self:try(sampling.latin_hypercube(count, #start, self.options.seed or 1))
  end
  if #self:ranking(goal, {}) == 0 then
    check.fail("optimize", "all of %d designs failed; the first: %s", #self.history, first.failure)
  end
end

--- Searches by the user's method, for about `evaluations` more designs. Returns whether it settled.
---@param goal armature.Goal
---@param limits armature.Limit[]
---@param evaluations integer
---@return boolean
function Search:improve(goal, limits, evaluations)
  local last = #self.history + evaluations
  if self.options.method == "direct" then
    self:descend(goal, limits, self:ranking(goal, limits)[1], evaluations // 2, true)
  elseif self.options.method == "global" then
    for _, start in ipairs(table.move(self:ranking(goal, limits), 1, STARTS, 1, {})) do
      self:descend(goal, limits, start, evaluations // (STARTS + 1))
    end
  end
  return self:descend(goal, limits, self:ranking(goal, limits)[1], last - #self.history)
end

return search
