#!/usr/bin/env bash
# Builds the server of the example `meter` for a Cortex-M4 and a Cortex-M0, which have no `std`. Needs rustup or micromamba.
set -euo pipefail
cd "$(dirname "$0")/../.."

work=$PWD/target/no-std
target=thumbv7em-none-eabihf
smallest=thumbv6m-none-eabi
cargo=(cargo)
if [ ! -d "$(rustc --print target-libdir --target $target)" ] || [ ! -d "$(rustc --print target-libdir --target $smallest)" ]; then
    if command -v micromamba >/dev/null; then
        # Not every mirror of conda-forge has these targets, so `core` and `alloc` are built from their source.
        # RUSTC_BOOTSTRAP stands in for the nightly Rust which that needs.
        [ -x "$work/rust/bin/rustc" ] ||
            micromamba create --quiet --yes --prefix "$work/rust" -c conda-forge rust=1.96.0 rust-src=1.96.0
        export RUSTC=$work/rust/bin/rustc RUSTC_BOOTSTRAP=1
        cargo=("$work/rust/bin/cargo" -Zbuild-std=core,alloc)
    else
        rustup target add $target $smallest
    fi
fi

# The example's `main.rs` needs `std`, so its other files get a package of their own, as in a user's firmware.
mkdir -p "$work/meter/examples"
cp Cargo.lock "$work/meter"
cp -rp xdr-core/examples/meter "$work/meter/examples"
printf '#![no_std]\npub mod protocol;\npub mod service;\n' >"$work/meter/examples/meter/lib.rs"
cat >"$work/meter/Cargo.toml" <<TOML
[package]
name = "meter"
edition = "2024"
autoexamples = false
[workspace]
[lib]
path = "examples/meter/lib.rs"
[[example]]
name = "firmware"
path = "firmware.rs"
crate-type = ["staticlib"]
[dependencies]
arrayvec = { version = "0.7", default-features = false }
uuid = { version = "1", default-features = false }
[dependencies.xdr-core]
path = "$PWD/xdr-core"
default-features = false
features = ["lang", "rpc", "arrayvec", "heapless", "uuid"]
TOML
cat >"$work/meter/firmware.rs" <<'RUST'
#![no_std]
pub use meter::service::serve;
#[panic_handler]
fn halt(_: &core::panic::PanicInfo) -> ! {
    loop {}
}
RUST
build=("${cargo[@]}" build --quiet --manifest-path "$work/meter/Cargo.toml" --target-dir "$work")
"${build[@]}" --target $target

# The manual says that a program must link an allocator, and quotes this error.
if "${build[@]}" --target $target --example firmware 2>"$work/errors" || ! grep -q 'no global memory allocator found' "$work/errors"; then
    cat "$work/errors" >&2
    echo "a program without an allocator must be refused for that reason" >&2
    exit 1
fi

# The smallest needs the two further dependencies that the manual gives.
further=$(grep -E '^(bytes|portable-atomic) = ' docs/small-machines.md)
sed -i '/^\[dependencies\]$/r /dev/stdin' "$work/meter/Cargo.toml" <<<"$further"
"${build[@]}" --target $smallest
echo "no-std: the example builds for $target and $smallest"
