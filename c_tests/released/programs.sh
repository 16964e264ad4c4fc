#!/usr/bin/env bash
# Usage: programs.sh COMMIT own|current c|cpp, from CTest, which sets the variables in capitals.
# Takes the C or the C++ programs of a release from the history, builds them with their own headers or the
# current ones, and runs them on this build's library. Without that history the test is skipped.
set -euo pipefail
release=$1 headers=$2 language=$3
if ! git -C "$SOURCE" cat-file -e "$release^{commit}"; then
  echo "Skipped: $SOURCE is not a clone that holds $release."
  exit 77
fi

work=$release.$headers.$language
rm -rf "$work"
mkdir "$work"
cd "$work"
git -C "$SOURCE" archive "$release" include c_tests examples | tar -x
include=$SOURCE/include
if [[ $headers == own ]]; then include=$PWD/include; fi

# Usage: try SOURCE [MORE_ARGUMENTS_OF_THE_COMPILER...]
try() {
  local flags=(-Wall -Wextra -Wpedantic -Werror "-I$include" "-I$GMP_INCLUDE_DIR" "$@" -o program
    "-L$LIBRARY_DIR" "-Wl,-rpath,$LIBRARY_DIR" -lbpas "$GMP_LIBRARY" -lm -ldl -pthread)
  echo "== [${SECONDS}s] $1"
  case $1 in
    *.c) "$C_COMPILER" -std=c99 "${flags[@]}" ;;
    *.cpp) "$CXX_COMPILER" -std=c++11 "${flags[@]}" "$GMPXX_LIBRARY" ;;
  esac
  # The same C program runs with its own headers, and the test `abi` compares the layouts.
  if [[ $headers == current && $1 == c_tests/*.c ]]; then return; fi
  if [[ $1 == */partitions.c ]]; then
    ./program 1000 | grep -x 'p(1000) = 24061467864032622473692149727991'
    return
  fi
  ./program >printed
  sed -n 's|^.*Prints: ||; T; s| \*/$||; p' "$1" >promised
  [[ ! -s promised ]] || diff promised printed
}

for program in {examples,c_tests}/*."$language"; do
  case $program in
    */cpp_classes.cpp) try "$program" c_tests/support/other_unit.cpp ;;
    # It needs a launcher, and runs in its current form among the tests of MPI.
    */mpi_product.c) ;;
    *) try "$program" ;;
  esac
done
[[ $language == c ]] || exit 0
# The other programs of c_tests/host need much time or memory, and run in their current form.
for name in aliasing gmp_allocator manners no_threads; do
  try "c_tests/host/$name.c" -D_GNU_SOURCE
done
