/* GETATTR of NFSv3, with the statuses that RFC 1813 lets it return. */

#include "../workloads.x"

enum nfsstat3 {
    NFS3_OK = 0,
    NFS3ERR_IO = 5,
    NFS3ERR_STALE = 70,
    NFS3ERR_BADHANDLE = 10001,
    NFS3ERR_SERVERFAULT = 10006
};

struct getattr_arguments {
    handle object;
};

union getattr_result switch (nfsstat3 status) {
case NFS3_OK:
    fattr3 attributes;
default:
    void;
};

program NFS {
    version NFS_V3 {
        getattr_result GETATTR(getattr_arguments) = 1;
    } = 3;
} = 100003;
