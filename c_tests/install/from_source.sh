#!/usr/bin/env bash
# Usage: from_source.sh CASE, from CTest, which sets the variables in capitals.
# Consumers that build the library themselves, from a repository that holds the tree as it is now.
set -euxo pipefail
unset BPAS_SONAME CARGO_TARGET_DIR "${!GIT_@}"

# These builds prove packaging alone, so they share their dependencies and are unoptimised, without even forced inlining.
target=$PWD/cargo
mkdir -p cases/.cargo
cat >cases/.cargo/config.toml <<END
build = { target-dir = "$target", incremental = false, rustflags = ["-Cno-prepopulate-passes", "-Cpasses=name-anon-globals"] }
profile.dev = { opt-level = 0, debug = false, package."*".opt-level = 0 }
END

# shellcheck source=c_tests/install/consumer.sh
source "$(dirname "$0")/consumer.sh"

git init --quiet --bare --initial-branch=main bpas.git
echo "/${BUILD#"$SOURCE"/}/" >bpas.git/info/exclude
snapshot=(git --git-dir="$PWD/bpas.git" -C "$SOURCE" --work-tree=. -c user.name=test -c user.email=
  -c commit.gpgsign=false -c core.hooksPath=/dev/null)
"${snapshot[@]}" add --all
# With a fixed date, an unchanged tree adds nothing to cargo's cache of checkouts.
GIT_AUTHOR_DATE='@0 +0000' GIT_COMMITTER_DATE='@0 +0000' "${snapshot[@]}" commit --quiet --message=Snapshot
url=file://$PWD/bpas.git

case $1 in
  fetch_content)
    consume -DBPAS_GIT_URL="$url" -DBPAS_CARGO="$CARGO" -DBPAS_CARGO_PROFILE=dev -DBPAS_CARGO_TARGET_DIR="$target"
    touched=$(git -C consumer/_deps/bpas-src status --porcelain --ignored)
    test -z "$touched"
    ;;
  cargo_git)
    mkdir src
    cp "$CONSUMER/transform.rs" src/main.rs
    cp "$SOURCE/Cargo.lock" .
    cat >Cargo.toml <<END
package = { name = "consumer", edition = "2021" }
dependencies.bpas.git = "${url// /%20}"
[workspace]
END
    "$CARGO" run
    fails grep -q gmp-mpfr-sys <("$CARGO" tree)
    ;;
  cargo_package)
    git clone --quiet "$url" clone
    "$CARGO" package --locked --no-verify --manifest-path clone/Cargo.toml --package bpas-core --package bpas
    # The other cases compile the sources, so here it is enough that the packages check.
    for name in bpas-core bpas; do tar -xf "$target/package/$name-$VERSION.crate"; done
    echo '[workspace]' >>"bpas-$VERSION/Cargo.toml"
    mv "bpas-core-$VERSION" "bpas-$VERSION/core"
    "$CARGO" check --manifest-path "bpas-$VERSION/Cargo.toml" \
      --config "patch.crates-io.bpas-core.path='bpas-$VERSION/core'"
    grep /include/bpas.h <(tar -tf "$target/package/bpas-$VERSION.crate")
    ;;
  *) exit 2 ;;
esac
fails compgen -G "$target/debug/deps/*cbindgen*"
