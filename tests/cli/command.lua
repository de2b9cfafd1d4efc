-- The command line.
local t = require "support.harness"

t.write("case.lua", [[
-- A test case.
local p = require("armature").parameters{ volts = { 24, help = "supply" }, on = false,
  how = { "a", choices = { "a", "b" } } }
print(p.volts, p.on, p.how)
]])

local function expect(command, status, output, errors)
  local got_status, got_output, got_errors = t.shell(command)
  t.equal(got_status, status)
  t.contains(got_output, output)
  t.contains(got_errors, errors or "")
  return got_output, got_errors
end

t.test("help and version", function()
  expect("$armature --help", 0, "Usage: armature")
  expect("$armature --version", 0, "armature 0.")
  expect("$armature case.lua --help", 0, "A test case.")
  expect("$armature case.lua --help", 0, "volts=24                 supply")
  t.write("plain.lua", "error('it ran')")
  expect("$armature plain.lua --help", 0, "no parameters")
end)

t.test("parameters", function()
  expect("$armature case.lua", 0, "24\tfalse\ta")
  expect("$armature case.lua volts=1.5e1 on=true how=b", 0, "15.0\ttrue\tb")
  expect("$armature -e 'print(am.parameters{ n = 1 }.n * am.mm)' n=3", 0, "0.003")
end)

t.test("wrong usage exits with 2", function()
  expect("$armature", 2, "", "no script")
  expect("$armature --quite case.lua", 2, "", 'did you mean "--quiet"')
  expect("$armature missing.lua", 2, "", "cannot read missing.lua")
  expect("$armature case.lua volt=1", 2, "", 'did you mean "volts"')
  expect("$armature case.lua volts=much", 2, "", "must be a finite number")
  expect("$armature case.lua how=c", 2, "", '"a", "b"')
  expect("$armature case.lua stray", 2, "", "name=value")
  expect("$armature -e 'print(1)' n=1", 2, "", "declares none")
end)

t.test("a failed run exits with 1 and names its line", function()
  t.write("bad.lua", "local am = require 'armature'\nprint('before')\nam.circle{ radios = 1 }\n")
  expect("$armature bad.lua", 1, "before", 'bad.lua:3: circle: unknown option "radios"')
  expect("$armature -e 'x = = 1'", 1, "", "unexpected symbol")
end)

t.test("a missing gnuplot costs only the plot, and --quiet silences the warning", function()
  local code = [[-e 'print(am.plot{ { x = {1, 2}, y = {1, 2} }, file = "p.png" }, "after")']]
  expect("PATH=/nonexistent $armature " .. code, 0, "false\tafter", "gnuplot is not installed")
  t.equal(select(2, expect("PATH=/nonexistent $armature --quiet " .. code, 0, "after")), "")
end)

t.slow("a progress bar on a terminal, and none in a pipe", function()
  t.write("long.lua", [[
local am = require "armature"
local model = am.model{ kind = "axisymmetric" }:coil{ name = "c", turns = 1, shape = am.rect{ x = {1, 2}, y = {0, 1} } }
model:transient{ stop = 1, currents = { c = function(time) return math.sin(300 * time) end } }
]])
  expect([[script -qec "$armature long.lua" /dev/null </dev/null]], 0, " left")
  t.equal(expect([[script -qec "$armature --quiet long.lua" /dev/null </dev/null]], 0, ""), "")
  t.equal(select(2, expect("$armature long.lua", 0, "")), "")
end)
