#!/usr/bin/env bash
# Checks the nfs_client example, whose path is the argument, against rpcbind and nfs-ganesha.
# Needs root. The servers run in private namespaces, where loopback is the only interface.
set -euo pipefail

if [ "${1:-}" != --inside ]; then
    exec unshare --net --mount -- bash "$0" --inside "$(realpath "$1")"
fi
client=$2

ip link set lo up
mount -t tmpfs tmpfs /run
mkdir /run/{rpcbind,ganesha,ganesha-recovery,export}

cd /run/export
latin1=$'caf\xe9'
seq -f 'file-%.0f.txt' 4998 | xargs touch
printf 'not UTF-8' >"$latin1"
head -c 10000000 /dev/urandom >large
{
    seq -f '0 "file-%.0f.txt"' 4998
    printf '%s\n' '9 "caf\xe9"' '10000000 "large"'
} | sort >/run/expected

cat >/run/ganesha.conf <<'CONFIG'
NFS_CORE_PARAM { Protocols = 3, 4; Enable_NLM = false; Enable_RQUOTA = false; }
NFSV4 { Graceless = true; RecoveryRoot = "/run/ganesha-recovery"; }
EXPORT {
    Export_Id = 1; Path = /run/export; Pseudo = /export; Access_Type = RO;
    Squash = No_Root_Squash; SecType = sys; FSAL { Name = VFS; }
}
CONFIG

# Runs a command until it succeeds, for at most 30 seconds.
await() {
    for _ in $(seq 150); do
        "$@" >/dev/null 2>&1 && return
        sleep 0.2
    done
    cat /run/ganesha.log >&2 || true
    "$@"
}

servers=()
trap 'kill -KILL "${servers[@]}" 2>/dev/null; wait 2>/dev/null' EXIT
rpcbind -f &
servers+=($!)
await rpcinfo -p 127.0.0.1
ganesha.nfsd -F -f /run/ganesha.conf -L /run/ganesha.log &
servers+=($!)

nfs() { "$client" 127.0.0.1 /run/export "$@"; }
await nfs

nfs | sed 's/^ *//' | grep -v -e ' "\."$' -e ' "\.\."$' | sort | diff /run/expected -
nfs large | cmp large -
nfs "$latin1" | cmp "$latin1" -
[ "$(nfs absent 2>&1)" = "error: looking up failed: NoSuchFile" ]
echo "live NFS: listed $(wc -l </run/expected) files and read 10 MB"
