-- Runs one file of tests.
local am = require "armature"
local p = am.parameters {
  file = { "", help = "the file of tests" },
  quick = { false, help = "leave out the slow ones" },
  only = { "", help = "run only those whose names hold this text" },
  verbose = { false, help = "print each error that is measured" },
}
local t = require "support.harness"
t.quick, t.only, t.verbose = p.quick, p.only, p.verbose
t.run_file(p.file)
