#!/usr/bin/env bash
# Prints the clean build times and binary sizes of one program on xdr-core and on stellar-xdr.
# The program decodes a LedgerCloseMeta and encodes it again. XDR_CORPUS names the corpus. An
# argument is the number of rounds.
set -euo pipefail

core=$(realpath "$(dirname "$0")/../xdr-core")
corpus=$(realpath "${XDR_CORPUS:?must name the corpus folder}")
ledger=$corpus/wire/stellar/pubnet-46154623.xdr
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# Arguments: the package's name, its dependency, and its items, which include `again`.
package() {
    mkdir -p "$work/$1/src"
    printf '[package]\nname = "%s"\nedition = "2024"\n[dependencies]\n%s\n' "$1" "$2" >"$work/$1/Cargo.toml"
    # Cargo builds a dependency incrementally only if it has a path, as ours has here but not for a user.
    printf '[profile.dev.package."*"]\nincremental = false\n' >>"$work/$1/Cargo.toml"
    cat >"$work/$1/src/main.rs" <<RUST
$3
fn main() {
    let bytes = std::fs::read(std::env::args().nth(1).unwrap()).unwrap();
    assert!(again(&bytes) == bytes);
}
RUST
    cargo fetch --quiet --manifest-path "$work/$1/Cargo.toml"
}

package ours "xdr-core = { path = \"$core\", features = [\"lang\"] }" "
use xdr_core::{XdrDecode, XdrEncode};
xdr_core::include_xdr!($(printf '"%s", ' "$corpus"/specs/stellar/*.x));
fn again(bytes: &[u8]) -> Vec<u8> {
    LedgerCloseMeta::from_xdr(bytes).unwrap().to_xdr().unwrap()
}"
package theirs 'stellar-xdr = "=30.0.0"' "
use stellar_xdr::{LedgerCloseMeta, Limits, ReadXdr, WriteXdr};
fn again(bytes: &[u8]) -> Vec<u8> {
    LedgerCloseMeta::from_xdr(bytes, Limits::none()).unwrap().to_xdr(Limits::none()).unwrap()
}"

# Prints the milliseconds that a clean build takes, and the stripped binary's KiB.
measure() {
    local start end
    rm -rf "${work:?}/$1/target"
    start=$(date +%s%N)
    cargo build --quiet --offline --manifest-path "$work/$1/Cargo.toml" --profile "$2" --target-dir "$work/$1/target"
    end=$(date +%s%N)
    "$work/$1/target/${2/dev/debug}/$1" "$ledger"
    strip -o "$work/stripped" "$work/$1/target/${2/dev/debug}/$1"
    echo $(((end - start) / 1000000)) $(($(wc -c <"$work/stripped") / 1024))
}

echo "| Profile | Ours, s | stellar-xdr, s | Theirs over ours | Our binary, KiB | Theirs, KiB |"
echo "|---|--:|--:|--:|--:|--:|"
# They take turns, and the quickest of so many builds counts.
for profile in dev release; do
    for _ in $(seq "${1:-3}"); do
        for name in ours theirs; do
            figures=$(set -e && measure $name $profile)
            echo "$name $figures"
        done
    done | awk -v profile=$profile '
        !($1 in time) || $2 < time[$1] { time[$1] = $2; size[$1] = $3 }
        END {
            printf "| %s | %.0f | %.0f | %.1f | %d | %d |\n", profile, time["ours"] / 1000,
                time["theirs"] / 1000, time["theirs"] / time["ours"], size["ours"], size["theirs"]
        }'
done
