#!/bin/sh
# Usage: headers_alone.sh INCLUDE_DIR CC CXX
# Each header compiles alone, and twice over, as C++11 and, unless it is for C++ only, as C99.
set -eu
cd "$1"

compile() {
  printf '#include "%s"\n#include "%s"\nint main(void) { return 0; }\n' "$header" "$header" |
    "$@" -I. -Wall -Wextra -Wpedantic -Werror -fsyntax-only - || { echo "$header fails with: $*"; exit 1; }
}

# mpi.h needs MPI, so its own tests compile it.
find . ! -name mpi.h '(' -name '*.h' -o -name '*.hpp' ')' | while read -r header; do
  compile "$3" -std=c++11 -x c++
  case $header in
    *.hpp | ./FFT/* | */BigPrimeField_Support.h) ;;
    *) compile "$2" -std=c99 -x c ;;
  esac
done
