-- Thousands of designs, a real optimisation, other programs, and MPI.
local am = require "armature"
local t = require "support.harness"
local solenoid = require "support.solenoid"
local team20 = require "support.team20"

local function run(command)
  local status, output, errors = t.shell(command)
  t.holds(status == 0, errors)
  return output
end

t.test("1000 random solenoids all solve, with gaps from 10 micrometres to 20 mm", function()
  local rows = am.sweep { { "gap", am.logspace(10e-6, 20e-3, 1000) }, timeout = 120, run = function(d)
    local model, current = solenoid.random(d.gap)
    local field = model:static { currents = { coil = current } }
    return { force = field:force("plunger").y, inductance = field:flux_linkage "coil" / current }
  end }
  for _, row in ipairs(rows) do
    t.equal(row.failure, "")
    t.holds(row.inductance > 0)
  end
end)

t.test("memory is flat over 5000 designs in one process", function()
  local peaks = {}
  for i = 1, 5000 do
    local model = am.model { kind = "axisymmetric" }
    model:coil { name = "coil", turns = 100, shape = am.rect { x = { 0.01, 0.02 + 1e-6 * i }, y = { 0, 0.02 } } }
    model:region { name = "slug", material = am.materials["AISI 1008"],
      shape = am.rect { x = { 0, 0.008 }, y = { 0.01, 0.03 } } }
    model:air { shape = am.rect { x = { 0, 0.04 }, y = { -0.02, 0.05 } } }
    model:mesh { order = 2, refinement = 0.5 }
    t.holds(model:static { currents = { coil = 5 } }:force("slug").y < 0)
    local thousand = (i + 999) // 1000
    peaks[thousand] = math.max(peaks[thousand] or 0, tonumber(t.read("/proc/self/status"):match("VmRSS:%s*(%d+)")))
  end
  t.holds(peaks[5] < 1.02 * peaks[2], ("%d kB, then %d kB"):format(peaks[2], peaks[5]))
  print(("    most memory in each thousand, kB: %s"):format(table.concat(peaks, ", ")))
end)

t.test("the optimised solenoid holds when it is solved more exactly", function()
  local output = run('$armature "$root/examples/optimize_solenoid.lua"')
  local first, exact = output:match("began at (%S+) ms.-takes (%S+) ms")
  t.close("closing time", 1e3 * tonumber(output:match("time = (%S+)")), tonumber(exact), 2e-3)
  t.holds(tonumber(exact) < tonumber(first))
  t.holds(tonumber(output:match("radius = (%S+)")) <= 0.014 and tonumber(output:match("loss = (%S+)")) <= 100)
end)

t.test("SciPy and GNU parallel run the command", function()
  local best = tonumber(run('/usr/bin/python3 "$root/examples/outside/with_scipy.py" $armature'):match("force (%S+)"))
  local count = 0
  for force, gap in run('"$root/examples/outside/with_parallel.sh" $armature'):gmatch('{"force":(.-),"gap":(.-),') do
    count = count + 1
    t.holds((tonumber(force) < best + 0.1) or tonumber(gap) < 2e-3)
  end
  t.equal(count, 6)
end)

local MPI = "OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 timeout 120 mpirun --oversubscribe -n %d "
  .. "$armature-mpi "

t.test("ranks give the serial table of a sweep, and resume its journal", function()
  t.write("sweep.lua", ([[
    package.path = %q .. package.path
    local am, solenoid = require "armature", require "support.solenoid"
    local rows = am.sweep { { "gap", am.linspace(-0.2, 4, 21) }, journal = os.getenv "JOURNAL",
      run = function(d) return { force = solenoid.force(solenoid.variant(8, d.gap)) } end }
    rows:save "rows.json"
    io.write(rows:json(), rows.statistics.resumed)]]):format(t.root .. "/tests/?.lua;"))
  local serial = run("$armature sweep.lua")
  t.contains(serial, "overlap")
  t.equal(run(MPI:format(3) .. "sweep.lua"), serial)
  t.equal(run("JOURNAL=j " .. MPI:format(2) .. "sweep.lua"), serial)
  t.equal(run("JOURNAL=j " .. MPI:format(2) .. "sweep.lua"), t.read(t.folder() .. "/rows.json") .. "21")
end)

t.test("two ranks share the factors of TEAM problem 20", function()
  local command = '"$root/examples/team20.lua" bh=' .. t.write("bh.csv", team20.bh_file())
  t.equal(run(MPI:format(2) .. command), run("$armature " .. command))
end)

t.test("an error ends every rank", function()
  local status, _, errors = t.shell(MPI:format(2) .. [[-e 'am.table { { "x", { 1 } } }:save "nowhere/x.csv"']])
  t.equal(status, 1)
  t.contains(errors, 'cannot write "nowhere/x.csv"')
end)
