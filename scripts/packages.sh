# shellcheck shell=bash
# Sourced by the scripts, to find or install what they need.

PATH=$PATH:${CARGO_HOME:-$HOME/.cargo}/bin

# Whether a command, a C header or a path is there.
present() {
  case $1 in
    /*) [[ -e $1 ]] ;;
    # Only MPI's compiler knows where its headers are.
    mpi.h) mpicc -E -x c - <<<'#include <mpi.h>' ;;
    *.h) echo "#include <$1>" | cc -E - ;;
    *) command -v "$1" ;;
  esac >/dev/null 2>&1
}

# Usage: require COMMAND_HEADER_OR_PATH:DEBIAN_PACKAGE...
# Installs the missing packages as root or through a sudo that asks nothing; else prints the command and exits.
require() {
  local need missing=() sudo=()
  if ! present cargo; then
    echo "cargo is missing: install Rust, for instance with rustup" >&2
    exit 1
  fi
  for need in "$@"; do
    present "${need%%:*}" || missing+=("${need#*:}")
  done
  ((${#missing[@]})) || return 0

  ((EUID == 0)) || sudo=(sudo -n)
  if present apt-get && "${sudo[@]}" true 2>/dev/null; then
    echo "Installing ${missing[*]}" >&2
    "${sudo[@]}" apt-get update -qq >&2 || echo "Going on with the old package lists" >&2
    "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive \
      apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2 && return
  fi
  echo "Packages are missing. On Debian, run:" >&2
  echo "  ${sudo[0]:+sudo }apt-get update && ${sudo[0]:+sudo }apt-get install -y ${missing[*]}" >&2
  exit 1
}
