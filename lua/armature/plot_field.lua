-- Pictures of a model: its mesh, or its field.
local blueprint = require "armature.blueprint"
local check = require "armature.check"
local curve = require "armature.curve"
local gnuplot = require "armature.gnuplot"
local plot_curves = require "armature.plot_curves"
local rules = require "armature.rules"
local symmetry = require "armature.symmetry"

local plot_field = {}

local PALETTE = "(0 '#ffffff', 0.08 '#e3eefa', 0.3 '#8ec6e8', "
  .. "0.55 '#a9dd9a', 0.75 '#fbd75b', 0.9 '#f08a3c', 1 '#d7302f')"
local QUANTITIES = { b = { "|B|", "T" }, h = { "|H|", "A/m" }, j = { "|J|", "A/m²" } }

--- The share of the picture that may lie above the colour scale, since the field is infinite at sharp corners.
local CLIPPED_SHARE = 0.002

--- The box round the whole device, with its bodies where they now are.
---@param meshed armature.Meshed
---@return armature.Box
function plot_field.device_box(meshed)
  local plan, positions = meshed.plan, meshed.handle:describe().positions
  local box = #plan.parts > 0 and blueprint.parts_box(plan, function(body) return { positions[body] } end)
  return symmetry.whole_box(plan.mirrors, box or plan.domain._box)
end

--- The device with a margin, within the model, unless the options say otherwise.
---@param meshed armature.Meshed
---@param options table
---@return armature.Box
local function choose_view(meshed, options)
  local device, limits = plot_field.device_box(meshed), symmetry.whole_box(meshed.plan.mirrors, meshed.plan.domain._box)
  local view = curve.widened(device, 0.15 * curve.diagonal(device))
  if meshed.plan.axisymmetric and view.x[1] < (view.x[2] - view.x[1]) then
    view.x[1] = 0
  end
  for _, axis in ipairs(symmetry.AXES) do
    view[axis] = options[axis] or { math.max(view[axis][1], limits[axis][1]), math.min(view[axis][2], limits[axis][2]) }
  end
  return view
end

--- The first of 1, 2, 5, 10, 20 ... or their tenths that is at least `least`.
---@param least number
---@return number
local function round_step(least)
  local decade = 10 ^ math.ceil(math.log(least, 10))
  return decade / (decade >= 5 * least and 5 or decade >= 2 * least and 2 or 1)
end

---@class armature.Frame
---@field view armature.Box
---@field divisor number metres for each unit on the axes
---@field size armature.Point of the picture, in pixels
---@field area armature.Point of the plot within it
---@field as_text boolean
---@field commands string[]

--- Lays out axes of equal scale, with room on the right for a colour bar if need be.
---@param label string
---@param meshed armature.Meshed
---@param options table
---@param right integer pixels
---@return armature.Frame
local function make_frame(label, meshed, options, right)
  local view = choose_view(meshed, options)
  local width, height = view.x[2] - view.x[1], view.y[2] - view.y[1]
  local left, bottom, top = 90, 70, 50
  local room = options.size and { options.size[1] - left - right, options.size[2] - bottom - top } or { 900, 720 }
  local scale = math.min(room[1] / width, room[2] / height)
  local area = { math.max(scale * width, 40), math.max(scale * height, 40) }
  local size = options.size or { math.max(area[1] + left + right, 560), math.max(area[2] + bottom + top, 360) }
  local x0, y0 = left + (size[1] - left - right - area[1]) / 2, bottom + (size[2] - bottom - top - area[2]) / 2
  local divisor, symbol = gnuplot.multiple(math.max(width, height), "m")
  local names = meshed.plan.axisymmetric and { "r", "z" } or { "x", "y" }
  local frame = { view = view, divisor = divisor, size = size, area = area,
    as_text = gnuplot.kind(label, options.file) == "txt" }
  frame.commands = {
    ("set xrange [%.12g:%.12g]"):format(view.x[1] / divisor, view.x[2] / divisor),
    ("set yrange [%.12g:%.12g]"):format(view.y[1] / divisor, view.y[2] / divisor),
    "set xlabel " .. gnuplot.caption(names[1], symbol),
    "set ylabel " .. gnuplot.caption(names[2], symbol) .. (frame.as_text and " offset 3; set lmargin 16" or ""),
    "unset key; set tics out nomirror",
  }
  if not frame.as_text then
    local tick = round_step(45 / scale / divisor)
    table.insert(frame.commands, ("set xtics %g; set ytics %g"):format(tick, tick))
    table.insert(frame.commands, ("set margins at screen %g, at screen %g, at screen %g, at screen %g"):format(
      x0 / size[1], (x0 + area[1]) / size[1], y0 / size[2], (y0 + area[2]) / size[2]))
    table.insert(frame.commands, ("set colorbox user origin %g, %g size %g, %g"):format(
      (x0 + area[1] + 20) / size[1], bottom / size[2], 20 / size[1], 1 - (bottom + top) / size[2]))
  end
  return frame
end

--- One layer of lines, from the engine's records of x, y, dx, dy.
---@param frame armature.Frame
---@param lines string
---@param look string
---@return { plot: string, data: string }?
local function line_layer(frame, lines, look)
  local source = ("'-' binary record=%d format='%%4double'"):format(#lines // 32)
  local columns, style = "1:2:3:4", "vectors nohead " .. look
  if frame.as_text and look == "dots" then -- a text terminal leaves out lines shorter than a character
    columns, style = "1:2", look
  end
  return #lines > 0 and { plot = ("%s using %s with %s"):format(source, columns, style), data = lines } or nil
end

---@param label string
---@param meshed armature.Meshed
---@param frame armature.Frame
---@param options table
---@param layers table<integer, { plot: string, data: string }?> at most five, from the back
---@return boolean
local function draw(label, meshed, frame, options, layers)
  local outlines = meshed.handle:edges { unit = frame.divisor, outlines_only = true }
  layers[6] = line_layer(frame, outlines, frame.as_text and "lt 3" or "lw 1.6 lc 'black'")
  local plots, data = { "NaN" }, {}
  for i = 1, 6 do
    plots[#plots + 1], data[#data + 1] = layers[i] and layers[i].plot, layers[i] and layers[i].data
  end
  local title = gnuplot.quote(options.title)
  table.insert(frame.commands, frame.as_text and "set title " .. title
    or ("set label %s at screen 0.5, screen %g center"):format(title, 1 - 22 / frame.size[2]))
  table.insert(frame.commands, "set clip two; plot " .. table.concat(plots, ", "))
  return gnuplot.draw(label, options.file, frame.size, table.concat(frame.commands, "\n") .. "\n" .. table.concat(data))
end

---@param meshed armature.Meshed
---@param frame armature.Frame
---@return { plot: string, data: string }?
local function mesh_layer(meshed, frame)
  return line_layer(frame, meshed.handle:edges { unit = frame.divisor },
    frame.as_text and "lt 0" or "lw 0.6 lc '#5a7fa8'")
end

local MESH_RULES = { file = rules.path, title = rules.string, x = rules.span, y = rules.span,
  size = plot_curves.size_rule }

---@param meshed armature.Meshed
---@param given table?
---@return boolean
function plot_field.mesh(meshed, given)
  local options = check.options("mesh:plot", given, MESH_RULES)
  local frame, facts = make_frame("mesh:plot", meshed, options, 40), meshed.handle:describe()
  options.title = options.title or ("%d elements of order %d"):format(facts.elements, facts.order)
  return draw("mesh:plot", meshed, frame, options, { mesh_layer(meshed, frame) })
end

--- The top of the colour scale.
---@param pixels string floats
---@return number
local function scale_top(pixels)
  local values = {}
  for position = 1, #pixels - 3, 4 * 7 do
    local value = string.unpack("f", pixels, position)
    values[#values + 1] = value > 0 and value < math.huge and value or nil
  end
  table.sort(values)
  return values[math.ceil((1 - CLIPPED_SHARE) * #values)] or 1
end

---@param frame armature.Frame
---@param request table as the engine took it
---@param pixels string
---@param top number?
---@return { plot: string, data: string }
local function colour_layer(frame, request, pixels, top)
  top = top or scale_top(pixels)
  local name, unit = table.unpack(QUANTITIES[request.quantity])
  local divisor, symbol = gnuplot.multiple(top, unit)
  local tick, ticks = round_step(top / 8), {}
  for i = 0, top / tick do
    ticks[i + 1] = ("'%g' %g"):format(i * tick / divisor, i * tick)
  end
  table.insert(frame.commands, ("set palette defined %s; set cbrange [0:%g]"):format(PALETTE, top))
  table.insert(frame.commands, ("set cbtics (%s)"):format(table.concat(ticks, ", ")))
  table.insert(frame.commands, "set cblabel " .. gnuplot.caption(name, symbol) .. " offset 1")
  local view = frame.view
  local dx = (view.x[2] - view.x[1]) / request.columns / frame.divisor
  local dy = (view.y[2] - view.y[1]) / request.rows / frame.divisor
  local source = ("'-' binary array=(%d,%d) format='%%float'"):format(request.columns, request.rows)
  local x0, y0 = view.x[1] / frame.divisor + dx / 2, view.y[1] / frame.divisor + dy / 2
  local grid = ("dx=%.12g dy=%.12g origin=(%.12g,%.12g)"):format(dx, dy, x0, y0)
  return { plot = ("%s %s with image"):format(source, grid), data = pixels }
end

local FIELD_RULES = { quantity = rules.choice("b", "h", "j"), lines = rules.whole(0, 500), interval = rules.positive,
  max = rules.positive, mesh = rules.boolean,
  equipotentials = rules.either(rules.whole(0, 500), rules.list(rules.number)) }
for key, rule in pairs(MESH_RULES) do
  FIELD_RULES[key] = rule
end

--- Says what the lines stand for.
---@param picture table as the engine made it
---@return string
local function default_title(picture)
  local phrases = {}
  local kinds = { { picture.interval, "Wb", "flux lines" }, { picture.step, "A", "equipotentials (violet)" } }
  for _, kind in ipairs(kinds) do
    local divisor, symbol = gnuplot.multiple(kind[1], kind[2])
    phrases[#phrases + 1] = kind[1] > 0 and ("%s every %.3g %s"):format(kind[3], kind[1] / divisor, symbol) or nil
  end
  return table.concat(phrases, "; ")
end

--- The colours show the magnitude of all the states together; the lines are those of the first.
---@param meshed armature.Meshed
---@param states userdata[]
---@param given table?
---@return boolean
function plot_field.field(meshed, states, given)
  local label = "field:plot"
  local options = check.options(label, given, FIELD_RULES)
  check.at_most_one(label, options, { "lines", "interval" })
  if options.equipotentials and not meshed.plan.scalar then
    check.fail(label, 'equipotentials need am.model{ potential = "scalar" }')
  end
  local frame, levels = make_frame(label, meshed, options, 130), options.equipotentials or 0
  local request = {
    states = states, view = frame.view, unit = frame.divisor, quantity = options.quantity or "b",
    columns = math.ceil(frame.area[1]), rows = math.ceil(frame.area[2]),
    lines = options.lines or (frame.as_text and 6 or 20), interval = options.interval or 0,
    equipotentials = rules.table(levels) and 0 or levels, potentials = rules.table(levels) or {},
  }
  local picture = meshed.handle:picture(request)
  options.title = options.title or default_title(picture)
  return draw(label, meshed, frame, options, {
    not frame.as_text and colour_layer(frame, request, picture.pixels, options.max) or nil,
    not frame.as_text and line_layer(frame, picture.poles, "lw 2 lc '#c4c4c4'") or nil,
    options.mesh and mesh_layer(meshed, frame) or nil,
    line_layer(frame, picture.lines, frame.as_text and "dots" or "lw 0.8 lc '#303030'"),
    line_layer(frame, picture.equipotentials, frame.as_text and "dots" or "lw 1 lc '#6a1fa8'"),
  })
end

return plot_field
