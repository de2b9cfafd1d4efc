#!/usr/bin/env bash
# Writes a C file that holds the given Lua modules, so that the binary needs no files beside it.
# Usage: embed.sh lua/armature/NAME.lua ...
set -euo pipefail
echo '#include "bind/core.h"'
index=0
for file in "$@"; do
  echo "static const unsigned char text${index}[] = {"
  od -An -v -tu1 "$file" | sed 's/[0-9][0-9]*/&,/g'
  echo '};'
  index=$((index + 1))
done
echo 'const EmbeddedModule EMBEDDED_MODULES[] = {'
index=0
for file in "$@"; do
  name=${file#lua/}
  name=${name%.lua}
  name=${name%/init}
  echo "{\"${name//\//.}\", text$index, sizeof text$index},"
  index=$((index + 1))
done
echo '{NULL, NULL, 0}};'
