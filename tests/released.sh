#!/usr/bin/env bash
# Holds today's crates to the release: its tests and examples must pass against them, and, if
# XDR_CORPUS names the corpus, `xdr gen` must still print each declaration that it printed.
set -euo pipefail
cd "$(dirname "$0")/.."

release=681e82587c230b8885847a3a969ca4a9cc778221
root=$PWD
work=$root/target/released
crates=(xdr-core xdr-derive xdr-compiler xdr-lang)

# `old` is the release. `mixed` is the same, with today's sources in its four crates.
for tree in old mixed; do
    rm -rf "${work:?}/$tree"
    mkdir -p "$work/$tree"
    git archive "$release" | tar -x -C "$work/$tree"
done
cp -p Cargo.toml Cargo.lock "$work/mixed"
for crate in "${crates[@]}"; do
    rm -r "$work/mixed/$crate/src"
    cp -rp "$crate/src" "$work/mixed/$crate"
    # Today's manifest, without the examples that the release does not have.
    awk -v folder="$work/mixed/$crate/examples" 'BEGIN { RS = ""; ORS = "\n\n" }
        /^\[\[example\]\]/ { split($0, quoted, "\""); if (system("ls -d " folder "/" quoted[2] "* >/dev/null 2>&1")) next }
        { print }' "$crate/Cargo.toml" >"$work/mixed/$crate/Cargo.toml"
done

(
    cd "$work/mixed"
    export CARGO_TARGET_DIR=$work/target-mixed
    cargo test --workspace
    cargo run --example file
    cargo test --workspace --test interop --test export --test pass -- --ignored
    if [ -n "${XDR_CORPUS:-}" ]; then
        cargo test --workspace --test captures --test gromacs -- --ignored
        cargo test --manifest-path tests/corpus/Cargo.toml --test wire
    fi
)
[ -n "${XDR_CORPUS:-}" ] || exit 0

cargo build --quiet --locked --manifest-path "$work/old/Cargo.toml" -p xdr-lang --target-dir "$work/target-old"
cargo build --quiet --locked -p xdr-lang
XDR_RELEASED=$work/target-old/debug/xdr XDR_TODAY=$root/target/debug/xdr \
    cargo test --workspace --test released -- --ignored
