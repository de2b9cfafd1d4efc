-- The examples and the manual's scripts run, and give what they say.
local t = require "support.harness"

local function run(command)
  local status, output, errors = t.shell(command)
  t.equal(status .. errors, "0")
  return output
end

t.slow("solenoid.lua", function()
  t.contains(run('$armature "$root/examples/solenoid.lua"'), "force -61.5", "impact  at 11.99")
  t.contains(t.read(t.folder() .. "/field.png") .. t.read(t.folder() .. "/closing.png"), "PNG")
  t.contains(t.read(t.folder() .. "/closing.csv"), "time,coil.current,")
end)

t.slow("solenoid_map.lua", function()
  t.contains(run('$armature "$root/examples/solenoid_map.lua"'),
    "gap_m,current_A,force_N,flux_linkage_Wb\n0.005,0.5,-0.96",
    "\n0.0002,4,-284.")
end)

t.slow("bearing.lua", function()
  t.contains(run('$armature "$root/examples/bearing.lua"'), "R0 = 846105", "632.6 N/A")
  t.contains(t.read(t.folder() .. "/bearing.png"), "PNG")
end)

-- The Lua blocks of a page make one script.
for _, page in ipairs { "README.md", "docs/tutorial.md", "docs/reluctance.md" } do
  t.slow(page, function()
    local blocks = {}
    for block in t.read(t.root .. "/" .. page):gmatch("```lua\n(.-)```") do
      blocks[#blocks + 1] = block
    end
    t.holds(#blocks > 0)
    run("$armature " .. t.quote(t.write("page.lua", table.concat(blocks))))
  end)
end

t.test("the reference names every public function", function()
  local reference = t.read(t.root .. "/docs/reference.md") .. t.read(t.root .. "/docs/reluctance.md")
  for name in pairs(require "armature") do
    t.holds(reference:find("am." .. name, 1, true), "am." .. name .. " is missing")
  end
  local source = run([[cat "$root"/lua/armature/*.lua "$root"/lua/armature/*/*.lua]])
  for class, method in source:gmatch("\n[function ]*(%u%l%a+)[:.]([%l_]+)") do
    t.holds(class == "Builder" or class == "Spectrum" or reference:find(":" .. method, 1, true),
      class .. ":" .. method .. " is missing")
  end
end)
