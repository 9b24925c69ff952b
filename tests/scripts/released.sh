#!/usr/bin/env bash
# Holds today's crates to the latest release, and with --full to each one. Its tests and examples must
# pass against them. If XDR_CORPUS names the corpus, `xdr gen` must still print each declaration that
# it printed.
set -euo pipefail
cd "$(dirname "$0")/../.."

root=$PWD
work=$root/target/released
crates=(xdr-core xdr-derive xdr-compiler xdr-lang)

# Arguments: the release, its test programs whose ignored tests are to run, those that are only about the
# corpus, and flags for all of its tests.
hold() {
    local release=$1 programs tree crate
    read -ra programs <<<"$2 ${XDR_CORPUS:+$3}"
    # This test reads the count in Cargo's last line, which may have a mistake once for each derive.
    local flags=(--skip two_derives_do_not_count_a_mistake_twice "${@:4}")
    # This one compares the release's manual with the links in `guide.rs`, which are those of today's manual.
    flags+=(--skip each_label_leads_to_the_same_place_in_the_page_and_in_rustdoc)
    [ -n "${XDR_CORPUS:-}" ] || flags+=(--skip={captures::,gromacs::,sflow::,rpc::the_captured_messages,diff::the_corpus})

    # `old` is the release. `mixed` is the same, with today's sources in its four crates. The files
    # get today's date, so that Cargo does not take one release's for the other's.
    for tree in old mixed; do
        rm -rf "${work:?}/$tree"
        mkdir -p "$work/$tree"
        git archive "$release" | tar -xm -C "$work/$tree"
    done
    cp -p Cargo.lock "$work/mixed"
    # A release may have the command's tests in `xdr-lang`, and no package for them.
    cp -p Cargo.toml "$work/mixed"
    [ -d "$work/mixed/tests/command" ] || sed -i 's|"tests/command", ||' "$work/mixed/Cargo.toml"
    # A doctest in today's sources reads this.
    cp -p xdr-core/examples/point.x "$work/mixed/xdr-core/examples"
    for crate in "${crates[@]}"; do
        rm -r "$work/mixed/$crate/src"
        cp -rp "$crate/src" "$work/mixed/$crate"
        # Today's manifest, with the release's examples and what they and its tests need.
        awk 'BEGIN { RS = ""; ORS = "\n\n" } (FNR == NR) != /^\[(\[example\]|dev-dependencies)\]/' \
            "$crate/Cargo.toml" "$work/old/$crate/Cargo.toml" >"$work/mixed/$crate/Cargo.toml"
    done

    (
        cd "$work/mixed"
        export CARGO_TARGET_DIR=$work/target-mixed
        cargo test --workspace -- "${flags[@]}"
        cargo run --example file
        cargo test --workspace "${programs[@]/#/--test=}" -- --ignored "${flags[@]}"
        if [ -n "${XDR_CORPUS:-}" ]; then
            cargo test --manifest-path tests/corpus/Cargo.toml --test wire
            cargo build -p xdr-lang
        fi
    )
    [ -n "${XDR_CORPUS:-}" ] || return 0

    cargo build --quiet --locked --manifest-path "$work/old/Cargo.toml" -p xdr-lang --target-dir "$work/target-old"
    # The mixed tree's command is today's.
    XDR_RELEASED=$work/target-old/debug/xdr XDR_TODAY=$work/target-mixed/debug/xdr \
        cargo test --workspace --test project -- --ignored released::
}

# Two tests want `xdr diff` to pass in silence what it has not compared, which is now an error or a doubt.
hold 662391a2053f493ac225f6f1cda8a6bb6bd0e24b "language peers command pass" "" \
    --skip versions_with_nothing_in_common_get_a_warning --skip other_spellings_of_the_same_bytes_are_no_break
[ "${1:-}" = --full ] || exit 0

hold dd27f703c2f042a7c3831b8a1c2ea7f01afcefcb \
    "interop credentials export export_attributes rpcgen input encode pass" "captures gromacs sflow rpc"
hold 681e82587c230b8885847a3a969ca4a9cc778221 "interop export pass" "captures gromacs"
# The test that is left out wants silence where format 1 read other bytes, which now gets a warning.
hold f73c7487428bfe131e80425472030c3d03d8cb9c "interop export export_attributes rpcgen input encode pass" \
    "captures gromacs sflow" --skip we_read_each_without_a_warning
hold dbfa02b83bfd5d3bcebca6ad0b2bc4a99fb45dd3 \
    "interop export export_attributes rpcgen input encode pass" "captures gromacs sflow rpc"
