#!/usr/bin/env bash
# GNU parallel solves a grid of designs, and gives one line of JSON for each, in order.
# Usage: with_parallel.sh [ARMATURE]
set -euo pipefail
parallel --keep-order --quote "${1:-armature}" --output json "$(dirname "$0")/design.lua" 'radius={1}' 'gap={2}' \
  ::: 0.006 0.008 0.010 ::: 0.001 0.002
