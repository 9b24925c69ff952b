#!/usr/bin/env bash
# Prints the tables of calls from two builds, one with Cargo's default release profile and one with LTO.
# An argument, such as file,WRITE, filters the workloads.
set -euo pipefail
cd "$(dirname "$0")"

target=${CARGO_TARGET_DIR:-target}
cargo build --release --bin xdr-benches
cargo build --profile lto --bin xdr-benches
XDR_BESIDE=$target/lto/xdr-benches "$target/release/xdr-benches" "$@"
