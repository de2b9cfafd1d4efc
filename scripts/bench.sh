#!/usr/bin/env bash
# Times Armature beside Gmsh + GetDP, as whole processes pinned to one core, then measures how cost grows.
# Usage: bench.sh ARMATURE [repeats]
set -euo pipefail
armature=$(realpath "$1")
repeats=${2:-5}
root=$(realpath "$(dirname "$0")/..")
core=$(taskset -cp $$ | sed 's/.*[ ,-]//')
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

names=(peer map closing)
declare -A titles=([peer]="Gmsh + GetDP, solenoid map" [map]="examples/solenoid_map.lua"
  [closing]="examples/solenoid.lua, solid iron, 30 ms")

timed() {
  local name=$1
  shift
  /usr/bin/time -a -o "$name.times" -f '%e %M' taskset -c "$core" "$@" >"$name.out"
}

median() {
  sort -n -k "$2" "$1.times" | awk -v column="$2" '{ value[NR] = $column } END { print value[int((NR + 1) / 2)] }'
}

# In turns, so that a busy spell slows them all alike.
for _ in $(seq "$repeats"); do
  timed peer "$root/scripts/getdp/solenoid.sh"
  timed map "$armature" "$root/examples/solenoid_map.lua"
  timed closing "$armature" "$root/examples/solenoid.lua"
done

echo "Median of $repeats runs on one core of: $(sed -n 's/^model name.*: //p' /proc/cpuinfo | head -n 1)"
printf '%-44s %9s %9s %14s\n' run seconds MB "peer / this"
for name in "${names[@]}"; do
  awk -v title="${titles[$name]}" -v seconds="$(median "$name" 1)" -v kb="$(median "$name" 2)" -v peer="$(median peer 1)" \
    'BEGIN { printf "%-44s %9.2f %9.0f %14.1f\n", title, seconds, kb / 1024, peer / seconds }'
done
for name in peer map; do
  "$armature" "$root/scripts/map_error.lua" file="$name.out" title="${titles[$name]}"
done

echo
taskset -c "$core" "$armature" "$root/scripts/sweep_cost.lua"
taskset -c "$core" "$armature" "$root/scripts/tables_cost.lua"

echo
echo "One nonlinear static solve of the solenoid at 2 A:"
header=true
for unknowns in 1e4 1e5 1e6; do
  taskset -c "$core" "$armature" "$root/scripts/scaling.lua" unknowns=$unknowns header=$header
  header=false
done
