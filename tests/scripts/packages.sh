#!/usr/bin/env bash
# Uses the crates as a stranger would: from their packages, from a git URL, and in a checkout without
# symbolic links. There --full also runs the tests.
set -euo pipefail

root=$(realpath "$(dirname "$0")/../..")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export CARGO_TARGET_DIR=$root/target/packages
crates=(xdr-core xdr-derive xdr-compiler xdr-lang)
version=$(sed -n 's/^version = "\(.*\)"/\1/p' "$root/Cargo.toml")

# All four are built from their packages below. Cargo's own check would use the sources that it has cached
# from an earlier run, since the version is the same.
cargo package --no-verify --allow-dirty --color never --manifest-path "$root/Cargo.toml" "${crates[@]/#/--package=}" 2>&1 |
    tee "$work/packaging"
if grep -q '^warning' "$work/packaging"; then
    echo "cargo package must give no warning" >&2
    exit 1
fi
patches=()
for crate in "${crates[@]}"; do
    tar -xmzf "$CARGO_TARGET_DIR/package/$crate-$version.crate" -C "$work"
    cmp "$root/$crate/README.md" "$work/$crate-$version/README.md"
    for file in LICENSE-MIT LICENSE-APACHE; do
        cmp "$root/$file" "$work/$crate-$version/$file"
    done
    patches+=(--config "patch.crates-io.$crate.path='$work/$crate-$version'")
done

# Each package compiles all that it ships, and documents, with nothing of the repository around it.
for crate in "${crates[@]}"; do
    # The lock file has the checksums of the packages, which the patches replace.
    rm "$work/$crate-$version/Cargo.lock"
    alone=(--quiet --all-features --manifest-path "$work/$crate-$version/Cargo.toml" "${patches[@]}")
    cargo check --all-targets "${alone[@]}"
    RUSTDOCFLAGS="-D warnings" cargo doc --no-deps "${alone[@]}"
done

# The manual's command runs this example from the package too. RFC 5531 and `meter.x` give the two lengths.
cargo run --quiet --manifest-path "$work/xdr-core-$version/Cargo.toml" "${patches[@]}" \
    --example meter --features lang,rpc,arrayvec,uuid >"$work/meter"
grep -Fx 'a call of 64 bytes got a reply of 44 bytes: Reading { samples: [3, 1, 4, 1] }' "$work/meter"

# Runs the main job in a new crate. Arguments: its name, its source of xdr-core, and Cargo's flags.
main_job() {
    mkdir -p "$work/$1/src"
    printf '[package]\nname = "%s"\nedition = "2024"\n[dependencies]\nxdr-core = { %s }\n' "$1" "$2" >"$work/$1/Cargo.toml"
    cp "$work/xdr-core-$version/examples/file.rs" "$work/$1/src/main.rs"
    cargo run --quiet --manifest-path "$work/$1/Cargo.toml" "${@:3}" >"$work/$1/output"
    grep -Fx 'File.owner: length 40 exceeds the maximum of 32 (at byte 28)' "$work/$1/output"
}

main_job packaged "version = \"$version\", features = [\"lang\"]" "${patches[@]}"
user=(--manifest-path "$work/packaged/Cargo.toml" "${patches[@]}")

# As on docs.rs, rustdoc has the manual and marks what needs a feature. The variable stands in for nightly Rust.
rm -rf "$CARGO_TARGET_DIR/doc"
RUSTC_BOOTSTRAP=xdr_core RUSTDOCFLAGS="-D warnings --cfg docsrs --cfg xdr_guide" \
    cargo doc --quiet --no-deps -p xdr-core "${user[@]}"
grep -q sillyprog "$CARGO_TARGET_DIR/doc/xdr_core/guide/types/index.html"
grep -q QUEUE_LEN "$CARGO_TARGET_DIR/doc/xdr_core/guide/client_source/index.html"
grep -q 'crate feature <code>std</code>' "$CARGO_TARGET_DIR/doc/xdr_core/record/struct.Reader.html"

# A source filter may drop the manual. A user's second build must still compile nothing, and `cargo doc` must work.
mv "$work/xdr-core-$version/guide" "$work/guide"
cargo build --quiet "${user[@]}"
cargo build --quiet --message-format json "${user[@]}" >"$work/second-build"
grep -q '"fresh":true' "$work/second-build"
if grep '"fresh":false' "$work/second-build"; then
    echo "without the manual, each build compiles these again" >&2
    exit 1
fi
# Users set `docsrs` for their own crates, and that alone must not ask for nightly Rust.
RUSTDOCFLAGS="-D warnings --cfg docsrs" cargo doc --quiet --no-deps -p xdr-core "${user[@]}"
grep -q docs/types.md "$CARGO_TARGET_DIR/doc/xdr_core/guide/types/index.html"
mv "$work/guide" "$work/xdr-core-$version/guide"

# A repository of the files as they are now, committed or not.
git init --quiet "$work/repository"
snapshot=(git --git-dir "$work/repository/.git" --work-tree "$root" -c user.name=test -c user.email=test@invalid)
"${snapshot[@]}" add --all
"${snapshot[@]}" commit --quiet --message snapshot
main_job cloned "git = \"file://$work/repository\""

# As Git makes it on Windows.
git clone --quiet -c core.symlinks=false -c core.autocrlf=true "$work/repository" "$work/plain"
(
    cd "$work/plain"
    [ -f xdr-core/guide ]
    cargo doc --quiet --no-deps -p xdr-core
    cargo run --quiet -p xdr-core --example file >/dev/null
    [ "${1:-}" != --full ] || cargo test --quiet --workspace
)

cargo install --quiet --debug --path "$work/xdr-lang-$version" --root "$work/installed" "${patches[@]}"
xdr=$work/installed/bin/xdr
[ "$("$xdr" --version)" = "xdr $version" ]
[[ $("$xdr" --help) == *dump* ]]
"$xdr" check "$root/tests/c/every.x"
echo "packages: all ${#crates[@]} work"
