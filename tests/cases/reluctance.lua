-- Reluctance networks and rational fits.
local am = require "armature"
local bearing = require "support.bearing"
local t = require "support.harness"
local R, pi, mu0 = am.reluctance, math.pi, am.mu0

local function same(what, got, wanted, tolerance)
  t.close(what, (got - wanted):abs(), 0, tolerance, wanted:abs())
end

t.test("from 0 Hz to 100 MHz, and without conductivity", function()
  local full = bearing.analytic()
  t.equal(full:force_response(0, 2), am.complex(full:dc_gain(2)))
  same("just above DC", full:reluctance(1e-12), am.complex(full.R0), 1e-7)
  local before = full:force_response(0)
  for _, frequency in ipairs(am.logspace(1e-6, 1e8, 300)) do
    local response = full:force_response(frequency)
    t.holds(response:abs() < before:abs() and response:arg() < before:arg() and response:arg() > -pi / 4)
    before = response
  end
  for _, i in ipairs { 2, 4, 5, 6 } do -- at last only the skin counts
    same(full.elements[i].name, full.elements[i]:reluctance(1e8), full.elements[i].c * am.complex(0, 2e8 * pi):sqrt(),
      1e-4)
  end
  local laminated = bearing.analytic { sigma = 0 }
  same("sigma = 0", laminated:force_response(1e8), am.complex(full:dc_gain()), 1e-14)
  t.equal(laminated:half_order():bandwidth(), math.huge)
end)

t.test("the laws of bandwidth", function()
  local function half(changes)
    changes.mur = changes.mur or 1e7 -- so that the gaps are all of R0
    return bearing.analytic(changes):half_order()
  end
  local plain = half {}
  t.close("as the gap squared", half { gap = 2.032e-3 }:bandwidth(), 4 * plain:bandwidth(), 1e-4)
  t.close("as mur", half { mur = 3e7 }:bandwidth(), 3 * plain:bandwidth(), 1e-4)
  t.close("inversely as sigma", half { sigma = 1e7 }:bandwidth(), plain:bandwidth() / 5, 1e-9)
  t.close("gain times it, whatever the gap", half { mur = 500, gap = 1e-4 }:gain_bandwidth(),
    half { mur = 500 }:gain_bandwidth(), 1e-9)
  for _, model in ipairs { bearing.analytic(), bearing.analytic():half_order() } do
    t.close("3 dB", model:force_response((model:bandwidth())):abs(), model:dc_gain() / math.sqrt(2), 1e-9)
  end
end)

t.test("a bar against its double Fourier series, and its skin", function()
  local bar = R.bar { length = 1, width = 0.01, depth = 0.03, mur = 100, sigma = 1e6 }
  local q2, fill = am.complex(0, 2 * pi * 200 * 1e8 * mu0), 1
  for m = 1, 199, 2 do
    for n = 1, 199, 2 do
      fill = fill - 64 / (pi ^ 2 * m * n) ^ 2 * q2 / (q2 + (m * pi / 0.01) ^ 2 + (n * pi / 0.03) ^ 2)
    end
  end
  same("series", bar:reluctance(200), bar.R0 / fill, 1e-6)
  local handover = 2 * 3000 ^ 2 / (2 * pi * 1e8 * mu0)
  same("across the change of method", bar:reluctance(handover * 0.9999999), bar:reluctance(handover * 1.0000001), 1e-6)
  local tube = { length = 1, inner = 10, outer = 10.001, mur = 100, sigma = 1e6, driven = "outside" }
  local sheet = { length = 1, width = 0.002, depth = pi * 10.0005, mur = 100, sigma = 1e6, planar = true }
  same("a thin tube is a sheet", R.ring(tube):reluctance(5e3), R.bar(sheet):reluctance(5e3), 1e-4)
end)

t.test("a graph agrees with series and parallel, and solves a bridge", function()
  local rod = R.rod { length = 0.1, radius = 0.01, mur = 500, sigma = 5e6 }
  local wide, narrow, coil = R.gap { length = 1e-3, area = 3e-4 }, R.gap { length = 1e-3, area = 1e-4 },
    R.source { turns = 100, current = 2 }
  local graph = R.network { { "a", "b", coil }, { "b", "c", rod, name = "core" }, { "c", "a", wide },
    { "c", "a", narrow, name = "leak" } }
  local flux = 200 / (rod:reluctance(50) + 1e-3 / (mu0 * 4e-4))
  same("nested", R.series { coil, rod, R.parallel { wide, narrow } }:flux(50), flux, 1e-12)
  same("graph", graph:solve(50).flux.core, flux, 1e-12)
  same("its share", graph:frequency_sweep { frequencies = { 50 } }["leak.flux"][1], flux / 4, 1e-12)
  local bridge = R.network { { 0, 1, coil }, { 1, 2, wide }, { 2, 0, narrow }, { 1, 3, narrow }, { 3, 0, wide },
    { 2, 3, narrow } }
  same("bridge", bridge:solve(0).potential["2"], am.complex(400 / 3), 1e-12)
end)

t.test("bad input", function()
  local gap = R.gap { length = 1, area = 1 }
  t.fails(function() bearing.analytic { r2 = 0.025 } end, "r1 < r2")
  t.fails(function() bearing.analytic():force_response(-1, 1) end, "not negative")
  t.fails(function()
    R.network { { "a", "b", gap }, { "b", "a", gap }, { "b", "c", gap } }
  end, 'node "c" is unconnected')
  t.fails(function()
    R.network { { "a", "b", gap }, { "b", "a", gap }, { "c", "d", gap }, { "d", "c", gap } }
  end, "not connected")
  t.fails(function() R.gap { length = 1 } end, "needs its face")
end)

t.slow("C and E cores against finite elements", function()
  local frequencies = { 0, 10, 100, 1e3, 1e4 }
  for _, kind in ipairs { "c_core", "e_core" } do
    local core = R[kind] { width = 0.015, window = 0.02, height = 0.02, depth = 0.1, gap = 0.3e-3, mur = 1000,
      sigma = 2e6, turns = 200, planar = true }
    local sweep = core:model():frequency_sweep { frequencies = frequencies, bias = { coil = 1 } }
    for i, frequency in ipairs(frequencies) do
      local ratio = core:force_response(frequency) / sweep["pull.force_response"][i]
      t.close(("%s at %g Hz, %+.1f degrees"):format(kind, frequency, ratio:arg() / am.deg), ratio:abs(), 1,
        frequency <= 10 and 0.06 or 0.35)
    end
  end
end)

t.test("a fit finds known poles and zeros", function()
  local frequencies, response = am.logspace(0.1, 1e3, 60), {}
  for i, frequency in ipairs(frequencies) do
    local s = am.complex(0, 2 * pi * frequency)
    response[i] = 5e3 * (s + 40) / ((s + 3) * (s * s + 20 * s + 1e4))
  end
  local fit = am.fit { frequencies = frequencies, response = response }
  t.equal(fit.order .. " " .. #fit.zeros, "3 1")
  table.sort(fit.poles, function(a, b) return a.im < b.im end)
  same("real pole", fit.poles[2], am.complex(-3), 1e-8)
  same("complex pole", fit.poles[3], am.complex(-10, math.sqrt(9900)), 1e-8)
  same("zero", fit.zeros[1], am.complex(-40), 1e-4)
  t.close("gain", fit.gain, 5e3, 1e-4)
end)

t.test("fits of responses that fall steeply, or rise", function()
  local function fit_of(formula)
    local frequencies, response = am.logspace(1, 1e4, 80), {}
    for i, frequency in ipairs(frequencies) do
      response[i] = formula(am.complex(0, 2 * pi * frequency))
    end
    return am.fit { frequencies = frequencies, response = response }
  end
  local plant = fit_of(function(s) return 1 / ((0.01 * s * s + 0.5 * s + 1000) * (1 + 0.001 * s)) end)
  local s, value = am.complex(0, 5e4), plant.gain
  for i, pole in ipairs(plant.poles) do
    value = value * (plant.zeros[i] and s - plant.zeros[i] or 1) / (s - pole)
  end
  same("from its zeros and gain", value, 1e5 / ((s * s + 50 * s + 1e5) * (s + 1000)), 1e-4)
  local coil = fit_of(function(at) return 5 + 0.01 * at end)
  t.equal(coil.order, 1)
  same("a coil's zero", coil.zeros[1], am.complex(-500), 1e-4)
end)

t.test("the half-order step response, in closed form and from a fit", function()
  local half, times = bearing.analytic():half_order(), am.logspace(1e-5, 1, 11)
  local fit = am.fit { half:frequency_sweep { frequencies = am.logspace(1e-3, 1e7, 200) }, "force_response",
    tolerance = 2e-4 }
  local exact, fitted, found = half:step_response { times = times }, fit:step_response { times = times }, {}
  for i in ipairs(times) do
    found[i] = { fitted.response[i], exact.force_response[i] }
  end
  t.all_close("step", found, 1e-3)
  t.close("at x = 1", half:step_response { times = { (half.c / half.R0) ^ 2 } }.force_response[1],
    half:dc_gain() * (1 - 0.42758357615581), 1e-12)
  for _, pole in ipairs(fit.poles) do
    t.holds(pole.re < 0)
  end
end)

t.test("the saved state space has the fit's response", function()
  local frequencies, response = am.logspace(1, 1e3, 30), {}
  for i, frequency in ipairs(frequencies) do
    local s = am.complex(0, 2 * pi * frequency)
    response[i] = (s * s + 7) / (s * s + 20 * s + 1e4)
  end
  local fit, saved = am.fit { frequencies = frequencies, response = response, order = 2 }, {}
  fit:save(t.folder() .. "/plant.py")
  fit:save(t.folder() .. "/plant.m")
  local text = t.read(t.folder() .. "/plant.py"):gsub("^#", "--"):gsub("\np = .*", ""):gsub("[][]",
    { ["["] = "{", ["]"] = "}" })
  load(text, "plant", "t", saved)()
  local s, a, b, c = am.complex(0, 2 * pi * frequencies[9]), saved.A, saved.B, saved.C[1]
  local determinant = (s - a[1][1]) * (s - a[2][2]) - a[1][2] * a[2][1]
  local x1, x2 = (s - a[2][2]) * b[1][1] + a[1][2] * b[2][1], a[2][1] * b[1][1] + (s - a[1][1]) * b[2][1]
  same("response", (c[1] * x1 + c[2] * x2) / determinant + saved.D[1][1], response[9], 1e-9)
  t.contains(t.read(t.folder() .. "/plant.m"), "format_version = 1;", "B = [2;\n  0];")
end)
