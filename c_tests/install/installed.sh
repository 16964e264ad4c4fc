#!/usr/bin/env bash
# Usage: installed.sh CASE, from CTest, which sets the variables in capitals.
# Consumers of this build, once it is installed or packed.
set -euxo pipefail
# shellcheck source=c_tests/install/consumer.sh
source "$(dirname "$0")/consumer.sh"

install_and_move() {
  cmake --install "$BUILD" --prefix "$PWD/first"
  mv first "$1"
}

names() { nm --defined-only --extern-only --portability "$@" | awk 'NF > 2 { print $1 }' | sort; }

check_libraries() {
  for library in libbpas libbpas_native bpas/libbpas_layer; do
    readelf --dynamic "$1/$library.so" >dynamic
    grep "SONAME.*\[${SONAME/libbpas/${library#*/}}\]" dynamic
    grep 'NEEDED.*libgmp\.so' dynamic
    grep NODELETE dynamic
    fails grep -E 'libstdc\+\+|RPATH|RUNPATH|NEEDED.*libbpas' dynamic
  done
  diff <(names --dynamic "$1/libbpas.so") <(names "$1/bpas/libbpas_layer.a")
  # libbpas.a lacks just the dense polynomials: the functions of their header, and the two with C++ names.
  diff <(names --dynamic "$1/libbpas.so" | grep -vE '^_Z(24univariateMultiplication|N33DenseUnivariate)' |
    grep -vxFf <(grep -v '^ *//' "$SOURCE/include/bpas/dense_polynomials.h" | grep -oP '\w+(?=\()')) <(names "$1/libbpas.a")
  diff <(names --dynamic "$1/libbpas.so") <(names --dynamic "$1/bpas/libbpas_layer.so")
  diff <(names --dynamic "$1/libbpas_native.so") <(names "$1/libbpas_native.a")
  # The functions of this header and of native.h, as the compiler sees them.
  diff <(names --dynamic "$1/libbpas_native.so") \
    <("$COMPILER" -E "$SOURCE/include/bpas/distributed.h" | grep -o 'bpas_[a-z0-9_]* *(' | tr -d ' (' | sort)
  fails grep COMDAT <(readelf --section-groups "$1/libbpas.a" "$1/libbpas_native.a" "$1/bpas/libbpas_layer.a")
}

case $1 in
  find_package)
    install_and_move "moved prefix"
    diff -r "$SOURCE/include" "moved prefix/$INCLUDEDIR"
    "moved prefix/bin/bpas-primes" --help
    check_libraries "moved prefix/$LIBDIR"
    fails grep -rIF -e "$SOURCE/" -e "$BUILD" "moved prefix"
    consume -DCMAKE_PREFIX_PATH="$PWD/moved prefix"
    ;;
  pkg_config)
    install_and_move moved
    export PKG_CONFIG_PATH=$PWD/moved/$LIBDIR/pkgconfig${PKG_CONFIG_PATH:+:$PKG_CONFIG_PATH}
    pkg-config --exact-version="$VERSION" bpas
    read -ra flags < <(pkg-config --cflags --libs bpas)
    "$COMPILER" "$CONSUMER/transform.c" "${flags[@]}" -o with_shared
    LD_LIBRARY_PATH=moved/$LIBDIR ./with_shared
    read -ra flags < <(pkg-config --static --cflags --libs bpas)
    "$COMPILER" -static "$CONSUMER/transform.c" "${flags[@]}" -Wl,--fatal-warnings -o with_static
    read -ra flags < <(pkg-config --cflags --libs bpas_native)
    "$COMPILER" -shared -fPIC "$CONSUMER/neighbour.c" -o libneighbour.so
    "$COMPILER" "$CONSUMER/beside.c" "${flags[@]}" -L. -lneighbour -o with_native
    LD_LIBRARY_PATH=moved/$LIBDIR:. ./with_native
    read -ra flags < <(pkg-config --static --cflags --libs bpas_native)
    "$COMPILER" -static "$CONSUMER"/{beside,neighbour}.c "${flags[@]}" -Wl,--fatal-warnings -o with_native_static
    fails grep -E 'gmpxx|libstdc' <(readelf --dynamic with_native)
    rm -r moved
    ./with_static
    ./with_native_static
    ;;
  cpp)
    install_and_move moved
    sanitizers=-fsanitize=address,undefined
    cmake -S "$CONSUMER/cpp" -B consumer -DCMAKE_CXX_COMPILER="$CXX_COMPILER" -DCMAKE_PREFIX_PATH="$PWD/moved" \
      -DCMAKE_CXX_FLAGS="$sanitizers -fno-sanitize-recover=all"
    cmake --build consumer
    read -ra flags < <(PKG_CONFIG_PATH=$PWD/moved/$LIBDIR/pkgconfig${PKG_CONFIG_PATH:+:$PKG_CONFIG_PATH} \
      pkg-config --cflags --libs bpas_native)
    "$CXX_COMPILER" "$sanitizers" -fno-sanitize-recover=all "$CONSUMER/cpp/square.cpp" "${flags[@]}" -o square
    for program in consumer/square ./square; do
      printed=$(LD_LIBRARY_PATH=moved/$LIBDIR "$program")
      test "$printed" = 3213876088517980551083924184682325205044405987565585670602752
    done
    ;;
  clang_lld)
    # Cargo's part is the same with any C compiler, so this build takes it as it is.
    COMPILER=clang
    cmake -S "$SOURCE" -B build -DCMAKE_C_COMPILER=clang -DCMAKE_LINKER="$(command -v ld.lld)" \
      -DCMAKE_SHARED_LINKER_FLAGS=-fuse-ld=lld -DBPAS_BUILD_TESTS=OFF -DBPAS_CARGO="$(type -P true)" \
      -DBPAS_CARGO_PROFILE="$CARGO_PROFILE" -DBPAS_CARGO_TARGET_DIR="$CARGO_DIR" -DCMAKE_INSTALL_LIBDIR=lib
    cmake --build build
    cmake --install build --prefix "$PWD/prefix"
    check_libraries prefix/lib
    consume -DCMAKE_PREFIX_PATH="$PWD/prefix"
    ;;
  cpack_tgz)
    cpack --config "$BUILD/CPackConfig.cmake" -B packed
    mkdir prefix
    tar -xf packed/libbpas-"$VERSION"-*.tar.gz -C prefix --strip-components=1
    consume -DCMAKE_PREFIX_PATH="$PWD/prefix"
    ;;
  cpack_deb)
    cpack --config "$BUILD/CPackConfig.cmake" -B packed -G DEB
    dpkg-deb --field packed/libbpas_"$VERSION"_*.deb Depends | grep libgmp
    dpkg-deb --extract packed/libbpas_"$VERSION"_*.deb root
    consume -DCMAKE_PREFIX_PATH="$PWD/root/usr"
    ;;
  *) exit 2 ;;
esac
