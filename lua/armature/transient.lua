-- The transient study.
local blueprint = require "armature.blueprint"
local check = require "armature.check"
local circuit = require "armature.circuit"
local core = require "armature.core"
local field = require "armature.field"
local motion = require "armature.motion"
local named = require "armature.named"
local permeability = require "armature.permeability"
local results = require "armature.table"
local rules = require "armature.rules"
local static = require "armature.static"

local transient = {}

local LABEL = "transient"
local DEFAULT_TOLERANCE = 1e-4
local LEAST_STEPS, MOST_STEPS = 50, 1e7

--- Until a run shows otherwise, eddy currents are taken to change this many times within it.
local CHANGES_PER_RUN = 40

--- A run whose eddy currents prove this many times faster than its mesh was made for is done again.
local TOO_FAST = 10

local RULES = {
  stop = rules.positive, circuit = circuit.rule, currents = rules.table, positions = rules.table,
  velocities = rules.table, initial = rules.instance("field", "model:static{...}"), step = rules.positive,
  tolerance = rules.between(1e-8, 1e-2), newton = rules.table,
}

--- The steepest slope of a function of time over half its range, its jumps apart: for a sine, omega.
---@param waveform number|function
---@param stop number
---@return number
local function pace(waveform, stop)
  local low, high, steepest, instant = math.huge, -math.huge, 0, 1e-9 * stop
  for i = 1, type(waveform) == "function" and 200 or 0 do
    local time = stop * (i * 0.6180339887498949 % 1)
    local ran, before, after = pcall(function() return waveform(time), waveform(time + instant) end)
    if ran and rules.number(before) and rules.number(after) then -- the run itself reports a failure
      low, high = math.min(low, before), math.max(high, before)
      steepest = math.max(steepest, math.abs(after - before) / instant)
    end
  end
  return high > low and 2 * steepest / (high - low) or 0
end

---@param model armature.Model
---@param options table
---@return armature.Needs needs, table[] bodies
local function set_up_bodies(model, options)
  local motions, extent = model._motions, blueprint.extent(LABEL, model)
  if options.initial and options.positions then
    check.fail(LABEL, "the initial field already says where the bodies start; leave out positions")
  end
  local starts = options.initial and options.initial.positions or options.positions
  local positions = named.values(LABEL, "motion", motions, starts, rules.number, 0.0)
  local velocities = named.values(LABEL, "motion", motions, options.velocities, rules.number, 0.0)
  local needs, bodies = { positions = positions, travel = {}, trim_travel = true }, {}
  for i, body in ipairs(motions) do
    if positions[i] < body.stops[1] or positions[i] > body.stops[2] then
      check.fail(LABEL, "%s starts at %g, outside its stops; set positions = { %s = ... }", body.label, positions[i],
        body.name)
    elseif velocities[i] ~= 0 and not body.inertia then
      check.fail(LABEL, "%s has no mass or inertia, and so takes no starting velocity", body.label)
    end
    local reach = body.pivot and math.pi or extent
    local travel = motion.travel(body, positions[i], options.stop, reach)
    local span = math.min(travel[2] - travel[1], reach)
    needs.travel[i], bodies[i] = travel, motion.dynamics(body, velocities[i], span > 0 and span or reach)
  end
  return needs, bodies
end

---@param model armature.Model
---@param options table
---@param netlist armature.Netlist
---@param bodies table[]
---@return table
local function make_plan(model, options, netlist, bodies)
  local tolerance = options.tolerance or DEFAULT_TOLERANCE
  if options.step and options.stop / options.step > MOST_STEPS then
    check.fail(LABEL, "stop / step is more than the limit of %g steps", MOST_STEPS)
  end
  return {
    label = LABEL, stop = options.stop, step = options.step or options.stop / LEAST_STEPS, tolerance = tolerance,
    newton = static.newton(LABEL, options.newton, tolerance / 3),
    elements = netlist.elements, node_count = netlist.node_count, bodies = bodies,
    currents = named.values(LABEL, "coil", model._coils, options.initial and options.initial.currents, rules.number,
      0.0),
  }
end

--- Where each group of values stands in one of the engine's rows.
---@class armature.RowLayout
---@field column fun(place: integer): fun(row: integer): number
---@field bodies integer
---@field parts integer
---@field energies integer

---@param made armature.TableBuilder
---@param layout armature.RowLayout
---@param plan table the blueprint
---@param netlist armature.Netlist
local function add_circuit_columns(made, layout, plan, netlist)
  local function add_branch(name, element)
    made:add(name .. ".current", "A", layout.column(3 * element))
    made:add(name .. ".voltage", "V", layout.column(3 * element - 1))
  end
  for i, coil in ipairs(plan.coils) do
    add_branch(coil.name, netlist.windings[i])
    made:add(coil.name .. ".flux_linkage", "Wb", layout.column(3 * netlist.windings[i] + 1))
  end
  for i, element in ipairs(netlist.elements) do
    if element.name and not named.search(plan.coils, element.name) then
      add_branch(element.name, i)
    end
  end
end

---@param made armature.TableBuilder
---@param layout armature.RowLayout
---@param model armature.Model
---@param meshed armature.Meshed
---@param netlist armature.Netlist
local function add_loss_columns(made, layout, model, meshed, netlist)
  local resistances = meshed.handle:describe().resistances
  for _, region in ipairs(model._regions) do
    local coil, eddy = named.search(model._coils, region.name), {}
    for i, part in ipairs(meshed.plan.parts) do
      eddy[#eddy + 1] = part.name == region.name and layout.column(layout.parts + i) or nil
    end
    local current = coil and layout.column(3 * netlist.windings[coil])
    made:add(region.name .. ".loss", "W", function(row)
      local loss = coil and resistances[coil] * current(row) ^ 2 or 0
      for _, column in ipairs(eddy) do
        loss = loss + column(row)
      end
      return loss
    end)
  end
end

---@param made armature.TableBuilder
---@param layout armature.RowLayout
---@param names string[]
local function add_energy_columns(made, layout, names)
  local columns = {}
  for i, name in ipairs(names) do
    columns[i] = layout.column(layout.energies + i)
    made:add("energy." .. name, "J", columns[i])
  end
  made:add("energy.residual", "J", function(row)
    local left = columns[1](row)
    for i = 2, #columns do
      left = left - columns[i](row)
    end
    return left
  end)
end

---@param model armature.Model
---@param meshed armature.Meshed
---@param netlist armature.Netlist
---@param outcome table
---@return armature.Table
local function tabulate(model, meshed, netlist, outcome)
  local layout = { bodies = 1 + 3 * #netlist.elements }
  layout.parts = layout.bodies + 3 * #model._motions
  layout.energies = layout.parts + #meshed.plan.parts
  local width = layout.energies + #outcome.energies
  function layout.column(place)
    return results.strided(outcome.rows, width, place)
  end
  local made = results.builder(#outcome.rows // width)
  made:add("time", "s", layout.column(1), true)
  add_circuit_columns(made, layout, meshed.plan, netlist)
  for i, body in ipairs(model._motions) do
    made:add(body.name .. ".position", body.units.position, layout.column(layout.bodies + 3 * i - 2))
    made:add(body.name .. ".velocity", body.units.velocity, layout.column(layout.bodies + 3 * i - 1))
    made:add(body.name .. ".force", body.units.force, layout.column(layout.bodies + 3 * i))
  end
  add_loss_columns(made, layout, model, meshed, netlist)
  add_energy_columns(made, layout, outcome.energies)
  local rows = made:finish()
  for i, event in ipairs(outcome.events) do
    event.motion = model._motions[event.motion].name
    rows.events[i] = event
  end
  return rows
end

--- Whether eddy currents at this pace need thinner elements than some conductor has.
---@param model armature.Model
---@param omega number
---@return boolean
local function needs_layers(model, omega)
  for _, region in ipairs(model._regions) do
    local box = region.shape._box
    if blueprint.skin(model, region, omega) < math.min(box.x[2] - box.x[1], box.y[2] - box.y[1]) / 2 then
      return true
    end
  end
  return false
end

---@param rows armature.Table
---@param plan table the blueprint
local function check_net_current(rows, plan)
  for row = 1, plan.unbounded and #rows or 0 do
    local currents = {}
    for i, coil in ipairs(plan.coils) do
      currents[i] = rows[coil.name .. ".current"][row]
    end
    if blueprint.has_net_current(plan, currents) then
      return check.warn(LABEL, "voltages and energies depend on where space is cut off: %s", blueprint.NET_CURRENT)
    end
  end
end

--- Integrates field, circuit and motion from time 0 to `stop`.
---@param model armature.Model
---@param given table see docs/reference.md
---@return armature.Table
function transient.run(model, given)
  local started = core.clock()
  local options = check.options(LABEL, given, RULES, { "stop" })
  local currents = named.values(LABEL, "coil", model._coils, options.currents, rules.waveform, false)
  local netlist = circuit.netlist(LABEL, model._coils, options.circuit, currents)
  local needs, bodies = set_up_bodies(model, options)
  local plan = make_plan(model, options, netlist, bodies)
  needs.omega = CHANGES_PER_RUN / options.stop
  for _, element in ipairs(netlist.elements) do
    if type(element.value) == "table" then
      check.fail(element.label, "a transient needs its value as a number or a function of time, not a phasor")
    end
    needs.omega = math.max(needs.omega, pace(element.value, options.stop))
  end
  for _, region in ipairs(model._regions) do
    if region.material and permeability.is_lossy(region.material) then
      check.warn(LABEL, 'region "%s": the loss of sheets, or of a complex mur, counts only in harmonic studies',
        region.name)
    end
  end
  local meshed = blueprint.mesh(LABEL, model, needs)
  local outcome = meshed.handle:transient(plan)
  local omega = outcome.eddy_omega
  if omega > TOO_FAST * needs.omega and needs_layers(model, omega) then
    needs.omega, plan.label = omega / 2, "transient again, with a thinner skin"
    meshed = blueprint.mesh(LABEL, model, needs)
    outcome = meshed.handle:transient(plan)
  end
  local rows = tabulate(model, meshed, netlist, outcome)
  rows.statistics = blueprint.statistics(meshed, outcome.statistics, started)
  if outcome.failure then
    static.fail_with_rows(LABEL, model, outcome.failure, rows)
  end
  check_net_current(rows, meshed.plan)
  rows.field = field.new(meshed, outcome.state, rows.statistics)
  return rows
end

return transient
