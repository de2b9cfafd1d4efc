-- Meshes from large triangles and quadrilaterals, each subdivided.
local am = require "armature"
local shapes = require "support.shapes"
local t = require "support.harness"
local rect, mm, pi = shapes.rect, am.mm, math.pi

local function slab()
  local model = am.model { kind = "planar", potential = "scalar" }:air { shape = rect(0, 4, 0, 2) }
  return model:boundary { side = "top", potential = 1 }:boundary { side = "bottom", potential = 0 }
end

t.test("two large triangles, cut in three, make 16 nodes and 18 triangles", function()
  local model, a, b, c, d = slab(), { 0, 0 }, { 4 * mm, 0 }, { 4 * mm, 2 * mm }, { 0, 2 * mm }
  local mesh = model:mesh { patches = { { a, b, c }, { a, d, c } }, divisions = 3, order = 1 }
  t.equal(mesh.nodes, 16)
  t.equal(mesh.elements, 18)
  t.close("permeance", model:static {}:permeance(), 2 * am.mu0, 1e-12)
  t.equal(model:mesh { patches = { { a, b, c, d } }, divisions = 5 }.elements, 50)
end)

t.test("patches follow arcs and regions, and converge as the square of their size", function()
  local function sector(inner, outer)
    return am.sector { radius = { inner * mm, outer * mm }, angle = { 0, pi / 2 } }
  end
  local model = am.model { kind = "planar", potential = "scalar" }:air { shape = sector(10, 30) }
  model:region { name = "ring", material = am.material { mur = 3 }, shape = sector(20, 30) }
  model:boundary { radius = 10 * mm, potential = 5 }:boundary { radius = 30 * mm, potential = 0 }
  local patches = {}
  for i = 0, 7 do
    local corners = {}
    for k, place in ipairs { { 0, 0 }, { 1, 0 }, { 1, 1 }, { 0, 1 } } do
      local radius, angle = 10 * mm * (1 + i % 2 + place[1]), pi / 8 * (i // 2 + place[2])
      corners[k] = { radius * math.cos(angle), radius * math.sin(angle) }
    end
    patches[i + 1] = corners
  end
  local function miss(divisions, order)
    model:mesh { patches = patches, divisions = divisions, order = order }
    return model:static {}:permeance() / (am.mu0 * pi / 2 / (math.log(2) + math.log(1.5) / 3)) - 1
  end
  t.close("ratio of errors", miss(4, 1) / miss(8, 1), 4, 0.02)
  t.close("fourth order", miss(2, 4), 0, 1e-7, 1)
end)

t.test("an automatic mesh can be subdivided", function()
  local model = shapes.air_coil()
  local whole = model:mesh { order = 2 }.elements
  t.equal(model:mesh { divisions = 2 }.elements, 4 * whole)
  t.close("inductance", model:static {}:inductance("coil"), shapes.COIL_INDUCTANCE, 1e-4)
end)

t.slow("the stepper on linear triangles, by the paper's polynomial", function()
  local status, output = t.shell('$armature "$root/examples/stepper.lua" method=patches')
  t.equal(status, 0)
  t.close("thrust at a quarter period", tonumber(output:match("\n0.0025,[^\n]*,(%S+)")), -58.7099, 5e-3)
end)

t.test("patches that do not tile the model", function()
  local function meshing(patches)
    return function() slab():mesh { patches = patches } end
  end
  t.fails(meshing { rect(0, 2, 0, 2) }, "the patches do not fit near (0.002, 0.001)")
  t.fails(meshing { rect(0, 2, 0, 2), rect(2, 4, 0, 1), rect(2, 4, 1, 2) }, "the whole side of another patch")
  t.fails(meshing { rect(0, 4, 0, 2), rect(0, 4, 0, 2) }, "do not fit")
  t.fails(meshing { rect(0, 4, 0, 2), rect(5, 6, 0, 2) }, "outside the air")
  t.fails(meshing { { { 0, 0 }, { 1, 1 }, { 1, 0 }, { 0, 1 } } }, "patch 1 crosses itself")
  t.fails(meshing { { { 0, 0 }, { 1, 0 }, { 2, 1 }, { 1, 2 }, { 0, 1 } } }, "a triangle or a quadrilateral")
  t.fails(function() slab():mesh { patches = { rect(0, 4, 0, 2) }, divisions = 1000, order = 8 } end, "the limit is")
end)
