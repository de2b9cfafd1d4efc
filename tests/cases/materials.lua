-- Curves and the library.
local am = require "armature"
local t = require "support.harness"

t.test("the arctangent curve follows its formula", function()
  local curve, found = am.bh.arctan { js = 1.9, mur = 2000 }, {}
  for i = 1, 90 do
    local h = 10 ^ (i / 10 - 1.03)
    found[i] = { curve:b(h), am.mu0 * h + 3.8 / math.pi * math.atan(math.pi * 1999 * am.mu0 * h / 3.8) }
  end
  t.all_close("B", found, 1e-5)
end)

t.test("a library steel follows its fit", function()
  local x = 1.5 / 1.17
  local mur = 1 + (199 + 8100 * x) / (1 + 2.59 * x + x ^ 10)
  t.close("H at 1.5 T", am.materials["AISI 1008"].bh:h(1.5), 1.5 / (am.mu0 * mur), 1e-4)
end)

t.test("every entry names its source, and every steel saturates", function()
  for name, material in pairs(am.materials) do
    t.holds(#material.source > 5, name)
    if material.bh then
      t.close(name .. ": slope", (material.bh:b(2e7) - material.bh:b(1e7)) / 1e7, am.mu0, 1e-3)
      t.close(name .. ": saturation", material.bh:b(1e7) - am.mu0 * 1e7, 2, 0.2)
    end
  end
end)

t.test("a coarse table gives a rising curve through its points", function()
  local curve = am.bh.table { b = { 0.5, 1.4, 1.45, 2 }, h = { 100, 300, 5000, 60000 } }
  t.close("a point", curve:b(5000), 1.45, 1e-12)
  for i = 1, 3000 do
    t.holds(curve:h(i / 1000) > curve:h((i - 1) / 1000))
  end
  t.equal(am.bh.table { { 100, 0.5 }, { 300, 1.4 }, { 5000, 1.45 }, { 60000, 2 } }:h(1), curve:h(1))
end)

t.test("files as people save them", function()
  local utf16 = "\xFF\xFE" .. ("H\tB\r\n200\t1\r\n2000\t1.5\r\n50000\t2\r\n"):gsub(".", "%0\0")
  for _, text in ipairs {
    "0,0\n1,200\n1.5,2000\n2,50000", "# steel\n200 1\n2000  1.5\n\n50000 2\n", utf16,
    "\xEF\xBB\xBFMy steel\r\nH (kA/m);B (mT)\r\n0,2;1000\r\n2;1500\r\n50;2000\r\n;\r\n",
    'B_T,H_A_per_m\n"1","200"\n1.5, 2000\n2, 5e4\n',
  } do
    t.close("B", am.bh.read(t.write("bh.csv", text)):b(2000), 1.5, 1e-12)
  end
  t.fails(function() am.bh.read(t.write("bh.csv", "B,H\n1,200\n1.5,x\n")) end, "bh.csv:3")
  t.fails(function() am.bh.read(t.write("bh.csv", "B (lines),H\n1,200\n2,9000\n")) end, "unit")
  t.fails(function() am.bh.read(t.folder() .. "/none.csv") end, "cannot read")
end)
