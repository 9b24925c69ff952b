/* A libtirpc server of program 77, version 1, for the one record on standard input. Procedure 1 takes a
 * TYPE, and returns the caller's uid. */

#include <stdio.h>
#include <sys/socket.h>
#include <unistd.h>

#include "spec.h"

static void serve(struct svc_req *call, SVCXPRT *transport) {
    TYPE argument = {0};
    u_int uid = 0;
    if (call->rq_cred.oa_flavor == AUTH_SYS) uid = ((struct authunix_parms *)call->rq_clntcred)->aup_uid;
    if (call->rq_proc != 1) {
        svcerr_noproc(transport);
    } else if (!svc_getargs(transport, (xdrproc_t)CODEC, (char *)&argument)) {
        svcerr_decode(transport);
    } else {
        svc_sendreply(transport, (xdrproc_t)xdr_u_int, (char *)&uid);
    }
}

int main(void) {
    static char bytes[4096];
    /* libtirpc prints some complaints to standard output. */
    int ends[2], out = dup(1);
    dup2(2, 1);
    ssize_t len = fread(bytes, 1, sizeof bytes, stdin);
    if (socketpair(AF_UNIX, SOCK_STREAM, 0, ends) || write(ends[1], bytes, len) != len) return 1;
    if (!svc_register(svc_fd_create(ends[0], 0, 0), 77, 1, serve, 0)) return 1;
    svc_getreq_common(ends[0]);
    len = recv(ends[1], bytes, sizeof bytes, MSG_DONTWAIT);
    return len > 0 && write(out, bytes, len) != len;
}
