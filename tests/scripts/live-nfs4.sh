#!/usr/bin/env bash
# Checks the corpus's NFSv4 server, whose path is the argument, against libnfs's commands.
# Needs root. The server runs in a private namespace, where loopback is the only interface.
set -euo pipefail

if [ "${1:-}" != --inside ]; then
    exec unshare --net -- bash "$0" --inside "$(realpath "$1")"
fi
work=$(mktemp -d)
trap 'kill "${server_PID:-}" 2>/dev/null || true; rm -rf "$work"' EXIT

mkdir "$work/files"
cd "$work/files"
seq -f 'file-%.0f.txt' 4999 | xargs touch
head -c 10000000 /dev/urandom >large
stat -c '%s %n' -- * | sort >../expected

ip link set lo up
coproc server { exec "$2" "$work/files"; }
read -r -t 30 port <&"${server[0]}"
options="version=4&nfsport=$port"

timeout 60 nfs-ls "nfs://127.0.0.1/?$options" | awk '{ print $5, $6 }' | sort | diff ../expected -
timeout 60 nfs-cat "nfs://127.0.0.1//large?$options" | cmp large -
[[ $(timeout 60 nfs-cat "nfs://127.0.0.1//absent?$options" 2>&1 || true) == *NOENT* ]]
echo "live NFSv4: listed $(wc -l <../expected) files and read 10 MB"
