#!/usr/bin/env bash
# Runs `cargo test --workspace` with the oldest supported Rust. Needs micromamba or rustup. Arguments go to Cargo.
set -euo pipefail
cd "$(dirname "$0")/../.."

version=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' Cargo.toml).0
work=$PWD/target/oldest-rust

if command -v micromamba >/dev/null; then
    sysroot=$work/$version
    [ -x "$sysroot/bin/rustc" ] || micromamba create --quiet --yes --prefix "$sysroot" -c conda-forge "rust=$version"
else
    rustup toolchain install "$version" --profile minimal --no-self-update
    sysroot=$(rustc "+$version" --print sysroot)
fi
export RUSTC=$sysroot/bin/rustc RUSTDOC=$sysroot/bin/rustdoc
"$RUSTC" --version | grep -F "rustc $version "

"$sysroot/bin/cargo" test --workspace --locked --target-dir "$work/build" "$@"
