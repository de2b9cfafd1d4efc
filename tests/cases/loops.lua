-- Sweeps, journals and optimisation.
local am = require "armature"
local t = require "support.harness"
local solenoid = require "support.solenoid"

local function product(d)
  return { product = d.a * d.b, label = d.a > 1 and "large" or "small" }
end

t.test("a grid's rows are in order, whatever the workers", function()
  local function sweep(workers)
    return am.sweep { { "a", { 1, 2, 3 } }, { "b", { 0.1, 10 } }, workers = workers, run = function(d)
      os.execute("sleep 0.0" .. 4 - d.a)
      return { product = d.a * d.b, luck = math.random(), phasor = am.complex(d.a, d.b) }
    end }
  end
  local rows = sweep(3)
  t.equal(table.concat(rows.columns, " "), "a b luck phasor product failure")
  t.equal(rows[5].product, 3 * 0.1)
  t.equal(rows[2].phasor.im, 10)
  t.equal(rows:json(), sweep(1):json())
  t.holds(rows.luck[1] ~= rows.luck[2])
end)

t.test("a design that errors, crashes, hangs or returns nonsense becomes a row", function()
  local actions = {
    fine = function() return { x = 1 } end,
    error = function() return am.rect { x = { 0, 0 }, y = { 0, 1 } } end,
    crash = function() os.execute("kill -KILL $PPID") end,
    exit = function() os.exit(3) end,
    hang = function() repeat until false end,
    nan = function() return { x = 0 / 0 } end,
    nothing = function() end,
  }
  local rows = am.sweep { { "what", { "error", "crash", "exit", "hang", "nan", "nothing", "fine" } }, timeout = 1.5,
    run = function(d) return actions[d.what]() end }
  for i, words in ipairs { "loops.lua:", "signal 9", "status 3", "time limit of 1.5 s", '"x" is NaN', "must return" } do
    t.contains(rows.failure[i], words)
    t.equal(rows.x[i], "")
  end
  t.equal(#rows:where { failure = "" }, 1)
  t.equal(rows.statistics.failed, 6)
  t.contains(rows:json(), '{"what":"fine","x":1,"failure":null}')
end)

t.test("a Latin hypercube fills every slice, and a seed repeats it", function()
  local function sweep(seed)
    return am.sweep { { "a", range = { 2, 4 } }, { "b", normal = { 5, 0.5 } }, samples = 40, seed = seed,
      run = product }
  end
  local rows, slices = sweep(7), {}
  for _, a in ipairs(rows.a) do
    slices[math.floor((a - 2) * 20) + 1] = true
  end
  for slice = 1, 40 do
    t.holds(slices[slice])
  end
  local b = rows:summary():where { column = "b" }[1]
  t.close("mean", b.mean, 5, 5e-3)
  t.close("deviation", b.deviation, 0.5, 0.08)
  t.equal(rows:csv(), sweep(7):csv())
  t.holds(rows.a[1] ~= sweep(8).a[1])
end)

t.test("bad sweeps are refused", function()
  t.fails(function() am.sweep { { "a", { 1 } } } end, '"run" is missing')
  t.fails(function() am.sweep { run = product } end, "needs either")
  t.fails(function() am.sweep { { "a", { 1 } }, { "a", { 2 } }, run = product } end, '"a" is taken')
  t.fails(function() am.sweep { { "a", range = { 0, 1 } }, run = product } end, "`samples`")
  t.fails(function() am.sweep { designs = { { a = 1, b = 2 }, { a = 1 } }, run = product } end, "design 2", '"b"')
  local many = am.linspace(0, 1, 2000)
  t.fails(function() am.sweep { { "a", many }, { "b", many }, run = product } end, "limit")
end)

t.test("a journal spares finished work, survives a torn record and refuses another study", function()
  local path, log, factor = t.folder() .. "/a.journal", t.folder() .. "/calls", 2
  local function sweep(values, study)
    return am.sweep { { "a", values }, journal = path, study = study, run = function(d)
      local file <close> = io.open(log, "a")
      file:write("x")
      return { third = factor * d.a / 3 }
    end }
  end
  local first = sweep { 1, 2, 3 }
  t.write("a.journal", t.read(path):sub(1, -9))
  t.equal(sweep { 1, 2, 3 }:json(), first:json())
  t.equal(sweep { 1, 2, 3 }.statistics.resumed, 3)
  t.equal(t.read(log), "xxxx")
  t.fails(function() sweep { 1, 2, 4 } end, "different study")
  factor = 3
  t.fails(function() sweep { 1, 2, 3 } end, "different study")
  t.equal(sweep({ 1, 2, 3, 4 }, t.read(path):match('"study":"(%x+)"')).third[4], 4)
  t.write("a.journal", (t.read(path):gsub('"a":2', '"a":5')))
  t.fails(function() am.load_journal(path) end, "damaged at line")
  t.write("a.journal", "my notes\n")
  t.fails(function() sweep { 1 } end, "not a journal")
  t.equal(t.read(path), "my notes\n")
end)

t.test("a journal of version 1 opens", function()
  local rows = am.load_journal(t.root .. "/tests/data/version1.journal")
  t.equal(rows:csv(), "a,third,failure\n1,0.3333333333,\n2,,it fails\n")
end)

local function rosenbrock(d)
  return { f = 1 + (1 - d.x) ^ 2 + 10 * (d.y - d.x ^ 2) ^ 2, radius = math.sqrt(d.x ^ 2 + d.y ^ 2) }
end

t.slow("a local search finds a known least, and one on a constraint", function()
  local problem = { { "x", range = { -2, 2 }, start = -1 }, { "y", range = { -1, 3 } }, run = rosenbrock,
    minimize = "f", tolerance = 1e-5, journal = t.folder() .. "/b.journal" }
  local result = am.optimize(problem)
  t.holds(result.converged)
  t.close("x", result.best.x, 1, 1e-3)
  local size = #t.read(problem.journal)
  t.equal(am.optimize(problem).history:json(), result.history:json())
  t.equal(#t.read(problem.journal), size)
  result:plot { file = t.folder() .. "/search.png" }
  t.contains(t.read(t.folder() .. "/search.png"), "PNG")
  local best = am.optimize { { "x", range = { 0, 2 } }, { "y", range = { 0, 2 } }, maximize = "sum",
    constraints = { { "radius", max = 1 } },
    run = function(d) return { sum = d.x + 2 * d.y, radius = rosenbrock(d).radius } end }.best
  t.close("sum", best.sum, math.sqrt(5), 1e-3)
  t.holds(best.radius <= 1)
end)

for _, method in ipairs { "global", "direct" } do
  t.slow("the method " .. method .. " leaves a local dip, and steps round failures", function()
    local best = am.optimize { { "x", range = { -3, 3 }, start = 2 }, { "y", range = { -1, 1 } }, method = method,
      minimize = "f", run = function(d)
        assert(d.y < 0.7, "no mesh")
        return { f = 5 + (d.x ^ 2 - 4) ^ 2 + d.x + (d.y - 0.2) ^ 2 }
      end }.best
    t.close("x", best.x, -2.030547, 2e-3)
  end)
end

t.slow("a Pareto front is the known one", function()
  local result = am.optimize { { "x", range = { -1, 3 } }, { "y", range = { -1, 2 } }, minimize = { "f", "g" },
    points = 5, run = function(d) return { f = 1 + d.x ^ 2 + d.y ^ 2, g = 1 + (d.x - 2) ^ 2 + d.y ^ 2 } end }
  local front = result.front
  t.close("one end", front[1].f, 1, 1e-3)
  t.close("the other", front[#front].g, 1, 1e-3)
  local on_curve = 0
  for i, row in ipairs(front) do
    t.holds(i == 1 or row.f >= front[i - 1].f and row.g < front[i - 1].g)
    local inner = row.f > 1.05 and row.g > 1.05
    on_curve = on_curve + (inner and math.sqrt(row.f - 1) + math.sqrt(row.g - 1) < 2.005 and 1 or 0)
  end
  t.holds(on_curve >= 3)
  t.holds(result:plot { file = t.folder() .. "/front.png" })
end)

t.test("a search that cannot succeed says why", function()
  local function optimize(run, constraints)
    return am.optimize { { "x", range = { 0, 1 } }, minimize = "f", run = run, constraints = constraints,
      evaluations = 9 }
  end
  t.fails(function() optimize(function() error("no mesh") end) end, "designs failed", "no mesh")
  t.fails(function() optimize(function() return { g = 1 } end) end, 'a number "f"')
  t.fails(function() optimize(function(d) return { f = d.x } end, { { "f", min = 2 } }) end, "within the constraints")
end)

t.slow("maps, frequency sweeps and tables on workers", function()
  local model = solenoid.model { sigma = 2e6 }
  local function map(workers)
    return model:map { positions = { stroke = { 0, 2e-3, 4.5e-3 } }, currents = { coil = { 1, 3 } }, workers = workers }
  end
  local function sweep(workers)
    return model:frequency_sweep { frequencies = { 0, 10, 100 }, bias = { currents = { coil = 1 } }, workers = workers }
  end
  local function tables(workers)
    return model:parameterize { positions = { stroke = { 0, 2e-3, 4.8e-3 } }, currents = { coil = { 0, 1, 2, 4 } },
      workers = workers }:transient { stop = 5e-3, circuit = solenoid.circuit() }
  end
  local shared, alone = map(2), map()
  t.equal(shared:json(), map(1):json())
  t.close("force", shared[6]["stroke.force"], alone[6]["stroke.force"], 1e-3)
  shared, alone = sweep(2), sweep()
  t.equal(shared:json(), sweep(1):json())
  t.equal(table.concat(shared.columns), table.concat(alone.columns))
  t.close("loss", shared[2]["stator.loss"], alone[2]["stator.loss"], 1e-4)
  t.close("current", tables(2):at(5e-3)["coil.current"], tables():at(5e-3)["coil.current"], 1e-3)
end)
