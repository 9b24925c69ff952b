#!/usr/bin/env bash
# Prints the table of docs/client.md: the nfs_copy example beside libnfs's nfs-cp, on one nfs-ganesha.
# Needs root. The servers run in private namespaces, where loopback is the only interface.
set -euo pipefail
shopt -s inherit_errexit

if [ "${1:-}" != --inside ]; then
    cd "$(dirname "$0")/../.."
    cargo build --release -p xdr-core --example nfs_copy --features lang,rpc,tokio
    client=$(realpath "${CARGO_TARGET_DIR:-target}/release/examples/nfs_copy")
    exec unshare --net --mount -- bash tests/scripts/client-speed.sh --inside "$client"
fi
client=$2
source "$(dirname "$0")/ganesha.sh"
start_servers
cd /run

mebibytes=256
rounds=7
head -c $((mebibytes << 20)) /dev/urandom >original

# Runs a command, and adds its MiB/s to the file that the first argument names.
measure() {
    local start=${EPOCHREALTIME/[.,]/}
    "${@:2}" >/dev/null
    echo $((mebibytes * 1000000 / (${EPOCHREALTIME/[.,]/} - start))) >>"$1"
}

# The clients take turns, so that a change in the machine's load falls on all of them.
for round in $(seq $rounds); do
    for who in 32 1 libnfs; do
        name=$who-$round
        if [ $who = libnfs ]; then
            measure write-$who nfs-cp original "nfs://127.0.0.1/run/export/$name"
            measure read-$who nfs-cp "nfs://127.0.0.1/run/export/$name" copy
        else
            measure write-$who "$client" 127.0.0.1 /run/export put original "$name" $who
            measure read-$who "$client" 127.0.0.1 /run/export get "$name" copy $who
        fi
        cmp original copy
        rm copy
        # The server keeps the file open, so removing it would not free its memory.
        truncate --size 0 "export/$name"
    done
done

# The median, the lowest and the highest figure of a file.
summary() { sort -n "$1" | awk '{ all[NR] = $1 } END { printf "%d (%d to %d)", all[(NR + 1) / 2], all[1], all[NR] }'; }
row() { echo "| $1 | $(summary "write-$2") | $(summary "read-$2") |"; }

echo "| Client | Write, MiB/s | Read, MiB/s |"
echo "|---|--:|--:|"
row '`nfs_copy`, 32 calls in flight' 32
row '`nfs_copy`, 1 call in flight' 1
row "libnfs's \`nfs-cp\`" libnfs
echo
echo "$(nproc) cores of$(grep -m1 'model name' /proc/cpuinfo | cut -d: -f2), load $(cut -d' ' -f1 /proc/loadavg)"
dpkg-query --show nfs-ganesha libnfs-utils 2>/dev/null || true
