-- Shapes in millimetres, and small models that several tests use.
local am = require "armature"

local shapes = {}

function shapes.rect(x0, x1, y0, y1)
  return am.rect { x = { x0 * am.mm, x1 * am.mm }, y = { y0 * am.mm, y1 * am.mm } }
end

function shapes.box(x0, x1, y0, y1, z0, z1)
  return shapes.rect(x0, x1, y0, y1):extrude { z0 * am.mm, z1 * am.mm }
end

function shapes.tube(inner, outer, z0, z1)
  return am.cylinder { radius = { inner * am.mm, outer * am.mm }, z = { z0 * am.mm, z1 * am.mm } }
end

function shapes.quarter(model)
  return model:symmetry { x = 0, field = "tangential" }:symmetry { y = 0, field = "tangential" }
end

function shapes.disc(radius, x, y)
  return am.circle { radius = radius * am.mm, center = { (x or 0) * am.mm, (y or 0) * am.mm } }
end

-- A coil in air, of 1.82745 mH.
shapes.COIL_INDUCTANCE = 1.82745e-3
function shapes.air_coil(resistance)
  return am.model { kind = "axisymmetric" }:coil { name = "coil", turns = 200, resistance = resistance,
    shape = shapes.rect(20, 30, 0, 20) }
end

-- A planar U-core under a blade. `place` may transform every shape.
function shapes.u_core(options)
  local rect, place = shapes.rect, options.place or function(shape) return shape end
  local gap = options.gap or 1
  local model = am.model { kind = "planar", depth = options.depth or 0.02 }
  model:region { name = "core", material = options.steel, shape = place(rect(-30, 30, 0, 40) - rect(-20, 20, 10, 40)) }
  model:region { name = "blade", material = options.steel, shape = place(rect(-26, 34, 40 + gap, 48 + gap)) }
  model:coil { name = "coil", turns = 500, resistance = 4, shape = place(rect(-18, 18, 11, 25)),
    return_shape = place(rect(-18, 18, -15, -1)) }
  return model
end

return shapes
