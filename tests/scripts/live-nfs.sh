#!/usr/bin/env bash
# Checks the nfs_client example, whose path is the argument, against rpcbind and nfs-ganesha.
# Needs root. The servers run in private namespaces, where loopback is the only interface.
set -euo pipefail

if [ "${1:-}" != --inside ]; then
    exec unshare --net --mount -- bash "$0" --inside "$(realpath "$1")"
fi
client=$2

source "$(dirname "$0")/ganesha.sh"

cd /run/export
latin1=$'caf\xe9'
seq -f 'file-%.0f.txt' 4998 | xargs touch
printf 'not UTF-8' >"$latin1"
head -c 10000000 /dev/urandom >large
{
    seq -f '0 "file-%.0f.txt"' 4998
    printf '%s\n' '9 "caf\xe9"' '10000000 "large"'
} | sort >/run/expected

start_servers
nfs() { "$client" 127.0.0.1 /run/export "$@"; }
await nfs

nfs | sed 's/^ *//' | grep -v -e ' "\."$' -e ' "\.\."$' | sort | diff /run/expected -
nfs large | cmp large -
nfs "$latin1" | cmp "$latin1" -
[ "$(nfs absent 2>&1)" = "error: looking up failed: NoSuchFile" ]
echo "live NFS: listed $(wc -l </run/expected) files and read 10 MB"
