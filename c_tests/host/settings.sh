#!/usr/bin/env bash
# Usage: settings.sh DIGEST [QEMU]
# No result depends on the environment or, given QEMU, on the CPU. A bad setting is named once and ignored.
set -euo pipefail
unset BPAS_NUM_THREADS CILK_NWORKERS BPAS_BACKEND
program=$1
read -r fastest cores digest < <("$program")

# Usage: expect BACKEND THREADS COMPLAINT [VARIABLE=VALUE...] [LAUNCHER...]
expect() {
  local wanted="${3:+bpas: ignoring $3: expected ...$'\n'}$1 $2 $digest" got
  got=$(env "${@:4}" "$program" 2>&1 | sed -E -e 's/(: expected ).+/\1.../' -e '/^qemu.*warning/d')
  [[ $got == "$wanted" ]] || {
    printf 'with %s\nwanted:\n%s\ngot:\n%s\n' "${*:4}" "$wanted" "$got"
    exit 1
  }
}

if (($# == 2)); then
  expect portable 2 BPAS_BACKEND=avx2 BPAS_NUM_THREADS=2 BPAS_BACKEND=avx2 "$2" -cpu Nehalem
  expect avx2 2 BPAS_BACKEND=avx512 BPAS_NUM_THREADS=2 BPAS_BACKEND=avx512 "$2" -cpu Haswell
  exit
fi

if grep -qw avx512ifma /proc/cpuinfo; then
  [[ $fastest == avx512 ]]
  expect avx2 "$cores" '' BPAS_BACKEND=avx2
else
  echo "avx512 is skipped: this CPU lacks it"
fi
expect portable 5 '' BPAS_BACKEND=portable BPAS_NUM_THREADS=5 CILK_NWORKERS=3
expect "$fastest" 3 '' BPAS_BACKEND= BPAS_NUM_THREADS= CILK_NWORKERS=3
expect "$fastest" "$cores" BPAS_BACKEND=sse9 BPAS_BACKEND=sse9 BPAS_NUM_THREADS=0
expect "$fastest" 3 BPAS_NUM_THREADS=many BPAS_NUM_THREADS=many CILK_NWORKERS=3
for setting in BPAS_NUM_THREADS={-1,1025} CILK_NWORKERS=2x; do
  expect "$fastest" "$cores" "$setting" "$setting"
done
# A complaint that cannot be written is no reason to fail.
[[ $(BPAS_BACKEND=sse9 BPAS_NUM_THREADS=many "$program" 2>/dev/full) == "$fastest $cores $digest" ]]
