#!/usr/bin/env bash
# Usage: recipes.sh CC BUILD LIBDIR
# The manual's recipes for a complete BPAS, and their limits, on an installed copy of BUILD and a stand-in.
set -euxo pipefail
cc=$1 here=$(dirname "$0")
rm -rf recipes
mkdir -p recipes/{shared,symbolic,static}
cd recipes
cmake --install "$2" --prefix "$PWD/prefix" >/dev/null
libraries=$PWD/prefix/$3
layer=$libraries/bpas
unset BPAS_VERBOSE

"$cc" -O2 -fPIC -c "$here"/stand_in/{dense,layer,polynomials}.c
"$cc" -I"$here/stand_in" -c "$here/program.c"
objects=(dense.o layer.o polynomials.o)
"$cc" -shared "${objects[@]}" -o shared/libbpas.so
"$cc" -shared "${objects[@]}" -o symbolic/libbpas.so -Wl,-Bsymbolic-functions
ar rcs static/libbpas.a "${objects[@]}"

# Usage: link KIND [FLAG...]
link() { "$cc" -Wl,--as-needed program.o "${@:2}" -L"$1" -Wl,-rpath,"\$ORIGIN/$1" -lbpas -o program; }
ours_first=(-L"$layer" "-Wl,-rpath,$layer" "-Wl,--no-as-needed" -lbpas_layer)

# Usage: served LAYER DENSE [VARIABLE=VALUE...]
# The program runs on those owners' code. BPAS_VERBOSE=1 adds a line for each that is ours, and otherwise nothing is added.
served() {
  local verdict="layer: $1, dense: $2" notices=
  if [[ $1 == libbpas ]]; then notices+=$'the finite-field layer\n'; fi
  if [[ $2 == libbpas ]]; then notices+=$'the dense polynomials\n'; fi
  [[ $(env "${@:3}" ./program 2>&1) == "$verdict" ]]
  [[ $(env BPAS_VERBOSE=1 "${@:3}" ./program 2>&1 | sed 's/^bpas: libbpas [0-9.]* serves //') == "$notices$verdict" ]]
}

link shared
served BPAS BPAS
# The loader splits this variable at spaces, which the path of a build may have.
preload=LD_PRELOAD=prefix/$3/bpas/libbpas_layer.so
served libbpas libbpas "$preload"
link shared "${ours_first[@]}"
served libbpas libbpas

link static -Wl,--undefined=bpas_version,--allow-multiple-definition "$layer/libbpas_layer.a" -lgmp -lm -lpthread -ldl -lrt
served libbpas libbpas
if command -v pkg-config; then
  read -ra flags < <(PKG_CONFIG_PATH=prefix/$3/pkgconfig${PKG_CONFIG_PATH:+:$PKG_CONFIG_PATH} pkg-config --libs bpas_layer_static)
  link static "${flags[@]}"
  served libbpas libbpas
fi

# Before a static BPAS, the other libraries replace the layer alone, and need no leave to define a name twice.
link static "${ours_first[@]}"
served libbpas BPAS
link static -Wl,--undefined=smallprimefield_add "$libraries/libbpas.a" -lgmp -lm -lpthread -ldl -lrt
served libbpas BPAS

# Calls that BPAS's own link has bound stay BPAS's.
link static
served BPAS BPAS "$preload"
link symbolic "${ours_first[@]}"
served BPAS BPAS
