# Makes the empty folder /run/export. `start_servers` then serves it with nfs-ganesha until the script exits.
# Source this only under `unshare --net --mount`, because it mounts over /run.

ip link set lo up
mount -t tmpfs tmpfs /run
mkdir /run/{rpcbind,ganesha,ganesha-recovery,export}

cat >/run/ganesha.conf <<'CONFIG'
NFS_CORE_PARAM { Protocols = 3, 4; Enable_NLM = false; Enable_RQUOTA = false; }
NFSV4 { Graceless = true; RecoveryRoot = "/run/ganesha-recovery"; }
EXPORT {
    Export_Id = 1; Path = /run/export; Pseudo = /export; Access_Type = RW;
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

start_servers() {
    servers=()
    trap 'kill -KILL "${servers[@]}" 2>/dev/null; wait 2>/dev/null' EXIT
    rpcbind -f &
    servers+=($!)
    await rpcinfo -p 127.0.0.1
    ganesha.nfsd -F -f /run/ganesha.conf -L /run/ganesha.log &
    servers+=($!)
    await rpcinfo -t 127.0.0.1 100003 3
    await rpcinfo -t 127.0.0.1 100005 3
}
