#!/usr/bin/env bash
# Usage: run.sh FILE..., from CTest, which sets the variables in capitals.
# Builds and runs each program, and each ```c, ```cpp and ```rust sample of each Markdown page. A program
# must exit with 0, and must print the lines that follow "Prints: " in its comments, if there are any.
set -euo pipefail
work=$(mktemp -d -p "$PWD")
trap 'rm -r "$work"' EXIT
cd "$work"

try() {
  local library=bpas standard=c++11
  if grep -q '<bpas/native.h' "$1"; then library=bpas_native standard=c++17; fi
  local flags=(-Wall -Wextra -Wpedantic -Werror "-I$SOURCE/include" "-I$GMP_INCLUDE_DIR" "$1" -o program
    "-L$LIBRARY_DIR" "-Wl,-rpath,$LIBRARY_DIR" "-l$library")
  echo "== $1"
  case $1 in
    *.c) "$C_COMPILER" -std=c99 "${flags[@]}" "$GMP_LIBRARY" -lm ;;
    *.cpp) "$CXX_COMPILER" "-std=$standard" "${flags[@]}" "$GMPXX_LIBRARY" "$GMP_LIBRARY" ;;
    *.rs)
      "$RUSTC" --edition 2024 -D warnings --crate-name sample "$1" -o program \
        --extern "bpas=$CARGO_OUTPUT_DIR/libbpas.rlib" -L "dependency=$CARGO_OUTPUT_DIR/deps"
      ;;
  esac
  ./program | tee printed
  sed -n 's|^.*Prints: ||; T; s| \*/$||; p' "$1" >promised
  [[ ! -s promised ]] || diff promised printed
}

# Writes the samples of a page to PAGE-LINE.EXTENSION, and lists those files.
extract() {
  awk -v page="$(basename "$1" .md)" '
    /^ *```/ {
      file = ""
      inside = !inside
      language = $1
      gsub(/`|,.*/, "", language)
      sub(/^rust$/, "rs", language)
      sub(/^c\+\+$/, "cpp", language)
      if (inside && language ~ /^(c|cpp|rs)$/) print file = page "-" NR "." language
      next
    }
    file { print > file }
    END { exit inside }' "$1"
}

count=0
for file in "$@"; do
  if [[ $file == *.md ]]; then extract "$file"; else echo "$file"; fi >programs
  mapfile -t programs <programs
  for program in "${programs[@]}"; do
    try "$program"
    count=$((count + 1))
  done
done
echo "$count programs ran"
((count > 0))
