#!/usr/bin/env bash
# Runs `tests/wasm/limits.rs` under Node, in both profiles. Needs Node, and rustup or micromamba.
set -euo pipefail
cd "$(dirname "$0")/../.."

work=$PWD/target/wasm
target=wasm32-unknown-unknown
if [ ! -d "$(rustc --print target-libdir --target $target)" ]; then
    if command -v micromamba >/dev/null; then
        [ -x "$work/rust/bin/rustc" ] ||
            micromamba create --quiet --yes --prefix "$work/rust" -c conda-forge rust=1.96.0 rust-std-$target=1.96.0
        export RUSTC=$work/rust/bin/rustc
    else
        rustup target add $target
    fi
fi

mkdir -p "$work/limits"
cp Cargo.lock "$work/limits"
cat >"$work/limits/Cargo.toml" <<TOML
[package]
name = "limits"
edition = "2024"
[workspace]
[lib]
path = "$PWD/tests/wasm/limits.rs"
crate-type = ["cdylib"]
[dependencies]
xdr-core = { path = "$PWD/xdr-core" }
TOML
rustfmt --edition 2024 --check tests/wasm/limits.rs
for profile in dev release; do
    cargo build --quiet --manifest-path "$work/limits/Cargo.toml" --target-dir "$work" --target $target --profile $profile
    node tests/wasm/run.mjs "$work/$target/${profile/dev/debug}/limits.wasm"
done
