#!/usr/bin/env bash
# Usage: recipes.sh CC BUILD LIBDIR
# The manual's recipes for a complete BPAS, and their limits, on an installed copy of BUILD and a stand-in.
set -euxo pipefail
cc=$1 here=$(dirname "$0")
rm -rf recipes
mkdir -p recipes/{shared,symbolic,static}
cd recipes
cmake --install "$2" --prefix "$PWD/prefix" >/dev/null
layer=$PWD/prefix/$3/bpas

"$cc" -O2 -fPIC -c "$here"/stand_in/{layer,polynomials}.c
"$cc" -I"$here/stand_in" -c "$here/program.c"
"$cc" -shared layer.o polynomials.o -o shared/libbpas.so
"$cc" -shared layer.o polynomials.o -o symbolic/libbpas.so -Wl,-Bsymbolic-functions
ar rcs static/libbpas.a layer.o polynomials.o

# Usage: link KIND [FLAG...]
link() { "$cc" -Wl,--as-needed program.o "${@:2}" -L"$1" -Wl,-rpath,"\$ORIGIN/$1" -lbpas -o program; }
ours_first=(-L"$layer" "-Wl,-rpath,$layer" "-Wl,--no-as-needed" -lbpas_layer)

link shared
[[ $(./program) == BPAS ]]
# The loader splits this variable at spaces, which the path of a build may have.
preload=prefix/$3/bpas/libbpas_layer.so
[[ $(LD_PRELOAD=$preload ./program) == libbpas ]]
link shared "${ours_first[@]}"
[[ $(./program) == libbpas ]]
link static "${ours_first[@]}"
[[ $(./program) == libbpas ]]

# Calls that BPAS's own link has bound stay BPAS's.
link static
[[ $(LD_PRELOAD=$preload ./program) == BPAS ]]
link symbolic "${ours_first[@]}"
[[ $(./program) == BPAS ]]
