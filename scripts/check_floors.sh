#!/usr/bin/env bash
# Fails if a folder of src/ includes one on a higher floor, or Lua outside the top floor.
set -euo pipefail
cd "$(dirname "$0")/../src"
declare -A floor=([base]=0 [geometry]=0 [mesh]=1 [mesh3d]=1 [material]=1 [linear]=1 [fem]=2 [circuit]=2 [motion]=2
  [analytic]=2 [field]=3 [study]=4 [output]=4 [bind]=5 [lua]=5)
status=0
while IFS=: read -r file included; do
  if [ "${floor[$included]}" -gt "${floor[${file%%/*}]}" ]; then
    echo "src/$file includes $included, from a higher floor" >&2
    status=1
  fi
done < <(grep -E '^#include ("|<l(ua|auxlib))' ./*/*.[ch] | sed -E 's|^\./||; s|#include "([a-z0-9]+)/.*|\1|; s|#include <.*|lua|')
exit "$status"
