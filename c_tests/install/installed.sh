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

case $1 in
  find_package)
    install_and_move "moved prefix"
    library="moved prefix/$LIBDIR/libbpas"
    diff -r "$SOURCE/include" "moved prefix/$INCLUDEDIR"
    "moved prefix/bin/bpas-primes" --help
    diff <(names --dynamic "$library.so") <(names "$library.a")
    readelf --dynamic "$library.so" >dynamic
    grep "SONAME.*\[$SONAME\]" dynamic
    grep 'NEEDED.*libgmp\.so' dynamic
    fails grep -E 'libstdc\+\+|RPATH|RUNPATH' dynamic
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
    rm -r moved
    ./with_static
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
