/* The headers of RFC 5531, section 9, without the bodies that follow them. */

enum auth_flavor { AUTH_NONE = 0, AUTH_SYS = 1, AUTH_SHORT = 2, AUTH_DH = 3, RPCSEC_GSS = 6, AUTH_TLS = 7 };

enum auth_stat {
    AUTH_OK = 0, AUTH_BADCRED = 1, AUTH_REJECTEDCRED = 2, AUTH_BADVERF = 3, AUTH_REJECTEDVERF = 4,
    AUTH_TOOWEAK = 5, AUTH_INVALIDRESP = 6, AUTH_FAILED = 7,
    RPCSEC_GSS_CREDPROBLEM = 13, RPCSEC_GSS_CTXPROBLEM = 14
};

enum msg_type { CALL = 0, REPLY = 1 };
enum reply_stat { MSG_ACCEPTED = 0, MSG_DENIED = 1 };
enum reject_stat { RPC_MISMATCH = 0, AUTH_ERROR = 1 };

enum accept_stat {
    SUCCESS = 0, PROG_UNAVAIL = 1, PROG_MISMATCH = 2, PROC_UNAVAIL = 3, GARBAGE_ARGS = 4, SYSTEM_ERR = 5
};

/* It travels within opaque data, so `dump` and `encode` each have a routine for `auth`. */
struct caller {
    unsigned int stamp;
    string machinename<255>;
    unsigned int uid;
    unsigned int gid;
    unsigned int gids<16>;
};

union auth switch (auth_flavor flavor) {
    case AUTH_SYS: caller sys;
    default: opaque body<400>;
};

struct versions { unsigned int low; unsigned int high; };

struct call_body {
    unsigned int rpcvers;
    unsigned int prog;
    unsigned int vers;
    unsigned int proc;
    auth cred;
    auth verf;
};

struct acceptance {
    auth verf;
    union switch (accept_stat stat) {
        case PROG_MISMATCH: versions supported;
        default: void;
    } outcome;
};

union denial switch (reject_stat stat) {
    case RPC_MISMATCH: versions supported;
    case AUTH_ERROR: auth_stat reason;
};

union reply_body switch (reply_stat stat) {
    case MSG_ACCEPTED: acceptance accepted;
    case MSG_DENIED: denial denied;
};

struct header {
    unsigned int xid;
    union switch (msg_type mtype) {
        case CALL: call_body call;
        case REPLY: reply_body reply;
    } body;
};
