# shellcheck shell=bash
# Sourced by the tests of this directory. It enters an empty directory named after the case.

CONSUMER=$SOURCE/c_tests/install/consumer
rm -rf "cases/${1:?}"
mkdir -p "cases/$1"
cd "cases/$1" || exit

# `set -e` ignores a command behind `!`.
fails() { if "$@"; then return 1; fi; }

# Builds and runs the consumer project. The arguments go to CMake.
consume() {
  cmake -S "$CONSUMER" -B consumer -DCMAKE_C_COMPILER="$COMPILER" "$@"
  cmake --build consumer
  consumer/with_shared
  consumer/with_static
  grep "NEEDED.*\[$SONAME\]" <(readelf --dynamic consumer/with_shared)
  fails grep libbpas <(readelf --dynamic consumer/with_static)
  consumer/with_native
  consumer/with_native_static
  grep "NEEDED.*\[${SONAME/bpas/bpas_native}\]" <(readelf --dynamic consumer/with_native)
  fails grep libbpas <(readelf --dynamic consumer/with_native_static)
}
