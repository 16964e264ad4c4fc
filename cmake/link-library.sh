#!/bin/sh
# Usage: link-library.sh ARCHIVE NAMES OUTPUT SONAME CC [FLAG...]
# Links cargo's ARCHIVE into a shared library that exports only NAMES, a file with a symbol on each line.
# The flags must find GMP. build.rs gives the reasons for nodelete and symbolic-functions.
set -eu
archive=$1 names=$2 output=$3 soname=$4 compiler=$5
shift 5
work=$(mktemp -d "$output.XXXXXX")
trap 'rm -r "$work"' EXIT

{ echo '{ global:' && sed 's/$/;/' "$names" && echo 'local: *; };'; } >"$work/exports"
sed 's/^/-Wl,--undefined=/' "$names" >"$work/roots"
"$compiler" -shared -o "$work/library" "-Wl,-soname,$soname" \
  -Xlinker "--version-script=$work/exports" "@$work/roots" \
  -Wl,--gc-sections,--strip-debug,--as-needed,-Bsymbolic-functions \
  -Wl,-z,nodelete,-z,defs,-z,relro,-z,now,-z,noexecstack "$archive" "$@" -lpthread -ldl -lrt -lm
mv "$work/library" "$output"
