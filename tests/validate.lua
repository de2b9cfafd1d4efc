-- Runs the comparisons with independent answers, the long ones too, and prints each error.
local t = require "support.harness"
t.verbose = true
local listing <close> = io.popen(("ls %s/cases/reference_*.lua %s/long/*.lua"):format(
  t.quote(t.root .. "/tests"), t.quote(t.root .. "/tests")))
for file in listing:lines() do
  t.run_file(file)
end
print(("%d passed, %d failed"):format(t.passed, t.failed))
os.exit(t.failed == 0, true)
