/* The headers of ONC RPC (RFC 5531), as far as a server needs them. */

const RPC_VERSION = 2;

enum call_type { CALL = 0 };

struct call_header {
    unsigned int xid;
    call_type kind;
    unsigned int rpc_version;
    unsigned int program;
    unsigned int version;
    unsigned int procedure;
    opaque_auth credential;
    opaque_auth verifier;
};

struct versions {
    unsigned int low;
    unsigned int high;
};

enum accept_stat {
    SUCCESS = 0,
    PROG_UNAVAIL = 1,
    PROG_MISMATCH = 2,
    PROC_UNAVAIL = 3,
    GARBAGE_ARGS = 4
};

/* After SUCCESS comes the procedure's result. */
union outcome switch (accept_stat stat) {
case PROG_MISMATCH:
    versions supported;
case SUCCESS:
case PROG_UNAVAIL:
case PROC_UNAVAIL:
case GARBAGE_ARGS:
    void;
};

struct acceptance {
    opaque_auth verifier;
    outcome outcome;
};

enum reject_stat { RPC_MISMATCH = 0 };

union rejection switch (reject_stat stat) {
case RPC_MISMATCH:
    versions supported;
};

enum reply_stat { ACCEPTED = 0, DENIED = 1 };

union reply_body switch (reply_stat stat) {
case ACCEPTED:
    acceptance accepted;
case DENIED:
    rejection denied;
};

enum reply_type { REPLY = 1 };

struct reply_header {
    unsigned int xid;
    reply_type kind;
    reply_body body;
};
