/* The workloads, for the peers that generate their code from a specification. */

enum filekind { TEXT = 0, DATA = 1, EXEC = 2 };

struct program_name {
    string name<255>;
};

union filetype switch (filekind kind) {
case TEXT:
    void;
case DATA:
    program_name creator;
case EXEC:
    program_name interpreter;
};

struct file {
    string filename<255>;
    filetype kind;
    string owner<32>;
    opaque data<65535>;
};

enum ftype3 { REG = 1, DIR = 2, BLK = 3, CHR = 4, LNK = 5, SOCK = 6, FIFO = 7 };

struct pair {
    unsigned int first;
    unsigned int second;
};

struct fattr3 {
    ftype3 kind;
    unsigned int mode;
    unsigned int nlink;
    unsigned int uid;
    unsigned int gid;
    unsigned hyper size;
    unsigned hyper used;
    pair rdev;
    unsigned hyper fsid;
    unsigned hyper fileid;
    pair atime;
    pair mtime;
    pair ctime;
};

struct handle {
    opaque data<64>;
};

union maybe_fattr3 switch (int present) {
case 1:
    fattr3 attributes;
case 0:
    void;
};

union maybe_handle switch (int present) {
case 1:
    handle value;
case 0:
    void;
};

/* A listing is a head, then a list of entries that each peer walks in a loop, then a bool. */
struct listing_head {
    maybe_fattr3 attributes;
    opaque verifier[8];
};

struct entry {
    unsigned hyper fileid;
    opaque name<>;
    unsigned hyper cookie;
    maybe_fattr3 attributes;
    maybe_handle file;
};

enum stable_how { UNSTABLE = 0, DATA_SYNC = 1, FILE_SYNC = 2 };

struct write_args {
    opaque file<64>;
    unsigned hyper offset;
    unsigned int count;
    stable_how stable;
    opaque data<>;
};

/* A whole reply to GETATTR that has succeeded, which spares these peers the unions of its header. */
struct getattr_reply {
    unsigned int xid;
    unsigned int message_type;
    unsigned int reply_status;
    unsigned int verifier_flavor;
    opaque verifier<400>;
    unsigned int accept_status;
    unsigned int status;
    fattr3 attributes;
};

/* fastxdr's output for arrays of numbers does not compile, so it gets only what is above. */

struct words {
    unsigned int values<>;
};

struct doubles {
    double values<>;
};

/* Likewise a whole call, with AUTH_SYS. */
struct getattr_call {
    unsigned int xid;
    unsigned int message_type;
    unsigned int rpc_version;
    unsigned int program_number;
    unsigned int version_number;
    unsigned int procedure_number;
    unsigned int credential_flavor;
    unsigned int credential_length;
    unsigned int stamp;
    opaque machine<255>;
    unsigned int uid;
    unsigned int gid;
    unsigned int groups<16>;
    unsigned int verifier_flavor;
    opaque verifier<400>;
    handle object;
};
