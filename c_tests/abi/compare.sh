#!/usr/bin/env bash
# Usage: compare.sh COMMAND...
# The command, describe.py, prints interface.txt. With BPAS_WRITE_ABI set, that file is rewritten instead.
set -euo pipefail
list=$(dirname "$0")/interface.txt
"$@" >interface.now
if [[ ${BPAS_WRITE_ABI:-} ]]; then
  cp interface.now "$list"
elif ! diff --unified=0 "$list" interface.now; then
  echo "The binary interface differs from $list."
  echo "A line that changes or goes breaks programs that are already built."
  echo "If lines are only added, run: scripts/test --write-abi"
  exit 1
fi
