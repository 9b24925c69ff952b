#!/usr/bin/env bash
# Checks the nfs_copy example, whose path is the argument, against rpcbind and nfs-ganesha.
# Needs root. The servers run in private namespaces, where loopback is the only interface.
set -euo pipefail

if [ "${1:-}" != --inside ]; then
    exec unshare --net --mount -- bash "$0" --inside "$(realpath "$1")"
fi
client=$2
source "$(dirname "$0")/ganesha.sh"
start_servers
cd /run

nfs() { "$client" 127.0.0.1 /run/export "$@" 2>&1; }

# Checks what the client prints for the arguments after the first.
expect() { diff <(echo "$1") <(nfs "${@:2}"); }

# Writes a file of so many bytes and reads it back, with so many calls in flight at the peak.
round_trip() {
    head -c "$1" /dev/urandom >original
    expect "$1 bytes, at most $2 in flight" put original "file-$1"
    cmp original "export/file-$1"
    expect "$1 bytes, at most $2 in flight" get "file-$1" copy
    cmp original copy
}

round_trip $((64 << 20)) 32
round_trip $(((2 << 20) + 1)) 3
round_trip 0 1
expect "error: LOOKUP failed with status 2" get absent copy
expect "error: CREATE failed with status 17" put original file-0
echo "live client: wrote 64 MiB and read it back, with 32 calls in flight"
