-- Reads columns of numbers from a text file. What could be read in two ways is refused.
local check = require "armature.check"
local files = require "armature.files"

local datafile = {}

local MOST_BYTES = 16 << 20

---@param text string
---@return string
local function decoded(text)
  local order = ({ ["\xFF\xFE"] = "<I2", ["\xFE\xFF"] = ">I2" })[text:sub(1, 2)]
  if not order then
    return (text:gsub("^\xEF\xBB\xBF", ""))
  end
  return (text:sub(3):gsub("..", function(unit) return utf8.char((order:unpack(unit))) end))
end

---@param line string
---@return string[]
local function split(line)
  local separator = line:match(";") or line:match("\t")
  if not separator and line:find("%d +[-+.]?%d") and not line:find(", ") then
    separator = " "
  end
  separator = separator or line:match(",") or " "
  if separator == " " then
    line = line:gsub("%s+([%[(])", "%1") -- a unit belongs to the name before it
  end
  local cells = {}
  for cell in (line .. separator):gmatch("(.-)" .. separator) do
    if cell ~= "" or separator ~= " " then
      cells[#cells + 1] = cell:match('^[%s"]*(.-)[%s"]*$')
    end
  end
  while cells[#cells] == "" do
    cells[#cells] = nil
  end
  return cells
end

---@param cell string
---@return number?
local function number(cell)
  return cell:find("^[-+.,%deE]+$") and tonumber((cell:gsub(",", "."))) or nil
end

--- Returns the columns, and the cells of the last line of words before them, if it is as wide.
---@param label string
---@param path string
---@return number[][] columns, string[]? header
function datafile.read(label, path)
  local columns, header, line_number = {}, nil, 0
  local has_point, has_comma = false, false
  for line in (decoded(files.read(label, path, MOST_BYTES)):gsub("\r\n?", "\n") .. "\n"):gmatch("(.-)\n") do
    line_number = line_number + 1
    local is_comment = line:find("^%s*[#%%]")
    local cells = split((line:gsub("^%s*[#%%]", "")))
    if #columns == 0 and (is_comment or not number(cells[1] or "")) then
      header = #cells > 1 and cells or header
    elseif #cells > 0 and not is_comment then
      if #columns > 0 and #cells ~= #columns then
        check.fail(label, "%s:%d: %d values, where the rows before have %d", path, line_number, #cells, #columns)
      end
      for i, cell in ipairs(cells) do
        has_point, has_comma = has_point or cell:find("%."), has_comma or cell:find(",")
        if not number(cell) or (has_point and has_comma) then
          check.fail(label, '%s:%d: "%s" is not a plain number with the same decimal mark as the rest',
            path, line_number, cell)
        end
        columns[i] = columns[i] or {}
        table.insert(columns[i], number(cell) + 0.0)
      end
    end
  end
  if #columns == 0 then
    check.fail(label, '"%s" holds no rows of numbers', path)
  end
  return columns, header and #header == #columns and header or nil
end

return datafile
