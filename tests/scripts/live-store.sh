#!/usr/bin/env bash
# Checks the store example, whose path is the argument, against a C client that rpcgen writes, and rpcinfo.
# Needs root. The server runs in a private namespace, where loopback is the only interface.
set -euo pipefail

if [ "${1:-}" != --inside ]; then
    exec unshare --net -- bash "$0" --inside "$(realpath "$1")"
fi
root=$(realpath "$(dirname "$0")/../..")
work=$(mktemp -d)
trap 'kill "${server_PID:-}" 2>/dev/null || true; rm -rf "$work"' EXIT

cd "$work"
cp "$root/xdr-core/examples/store/store.x" .
rpcgen -N store.x
read -ra flags < <(pkg-config --cflags --libs libtirpc)
cc -o client -I. "$root/tests/c/store_client.c" store_clnt.c store_xdr.c "${flags[@]}"

ip link set lo up
coproc server { exec "$2" 127.0.0.1:0; }
read -r -t 30 address <&"${server[0]}"
port=${address#*:}
./client "$port"
# Given an address, rpcinfo asks no rpcbind. It finds the versions, and pings each.
pings=$(timeout 60 rpcinfo -T tcp -a "127.0.0.1.$((port / 256)).$((port % 256))" $((0x20000099)))
[ "$(grep -c 'ready and waiting' <<<"$pings")" = 2 ]
