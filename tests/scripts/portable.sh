#!/usr/bin/env bash
# Runs the wire and hostile tests with Rust 1.85 on big-endian s390x, and with --full on 32-bit armv7.
# Needs qemu-user and the two cross compilers. Further arguments go to the tests.
set -euo pipefail
cd "$(dirname "$0")/../.."

work=$PWD/target/portable
targets=(s390x-unknown-linux-gnu armv7-unknown-linux-gnueabihf)

# Unpacks Debian 12's packages of Rust 1.85 under target/. The machine's own Rust and its lists of
# packages are left alone.
unpack_rust() (
    rm -rf "$work/apt" "$work/rust"
    mkdir -p "$work/apt/lists/partial"
    cd "$work/apt"
    host=$(dpkg --print-architecture)
    apt=(-o "Dir::State::Lists=$PWD/lists" -o "Dir::Cache=$PWD" -o APT::Sandbox::User="$(id -un)"
        -o "APT::Architectures=$host,s390x,armhf")
    apt-get "${apt[@]}" update -qq
    version=$(apt-cache "${apt[@]}" madison libstd-rust-web-1.85 | awk 'NR == 1 { print $3 }')
    wanted=("rustc-web=${version:?Debian has no Rust 1.85 here; install it with rustup}")
    for architecture in "$host" s390x armhf; do
        wanted+=(libstd-rust-web-{1.85,dev}":$architecture=$version")
    done
    apt-get "${apt[@]}" download -qq "${wanted[@]}"
    for package in *.deb; do
        dpkg-deb -x "$package" unpacked
    done
    mv unpacked "$work/rust"
)

if rustup toolchain list 2>/dev/null | grep -q '^1\.85\.0'; then
    rustup target add --toolchain 1.85.0 "${targets[@]}"
    RUSTC=$(rustup which --toolchain 1.85.0 rustc)
else
    [ -d "$work/rust" ] || unpack_rust
    RUSTC=$work/rust/usr/bin/rustc
    export LD_LIBRARY_PATH=$work/rust/usr/lib/$(gcc -dumpmachine)
fi
export RUSTC
"$RUSTC" --version | grep '^rustc 1\.85\.'

export CARGO_TARGET_S390X_UNKNOWN_LINUX_GNU_LINKER=s390x-linux-gnu-gcc
export CARGO_TARGET_S390X_UNKNOWN_LINUX_GNU_RUNNER="qemu-s390x -L /usr/s390x-linux-gnu"
export CARGO_TARGET_ARMV7_UNKNOWN_LINUX_GNUEABIHF_LINKER=arm-linux-gnueabihf-gcc
export CARGO_TARGET_ARMV7_UNKNOWN_LINUX_GNUEABIHF_RUNNER="qemu-arm -L /usr/arm-linux-gnueabihf"
# WebAssembly tests 32 bits too, so the second target is a repeat.
if [ "${1:-}" = --full ]; then shift; else targets=("${targets[0]}"); fi
for target in "${targets[@]}"; do
    cargo test --locked --no-fail-fast --target-dir "$work" --target "$target" \
        -p xdr-tests --test wire --test hostile -- "$@"
done
