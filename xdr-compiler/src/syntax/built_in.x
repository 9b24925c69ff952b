const FALSE = 0;
const TRUE = 1;

const AUTH_NONE = 0;
const AUTH_NULL = 0;
const AUTH_SYS = 1;
const AUTH_UNIX = 1;
const AUTH_SHORT = 2;
const AUTH_DH = 3;
const AUTH_DES = 3;
const AUTH_KERB = 4;
const RPCSEC_GSS = 6;
const AUTH_TLS = 7;

const IPPROTO_TCP = 6;
const IPPROTO_UDP = 17;
const MAXNETNAMELEN = 255;
const MAX_AUTH_BYTES = 400;
const MAX_MACHINE_NAME = 255;
const MAX_NETOBJ_SZ = 1024;
const NGRPS = 16;

typedef bool bool_t;
typedef int enum_t;
typedef int long;
typedef int int32_t;
typedef signed char int8_t;
typedef signed short short;
typedef signed short int16_t;
typedef hyper int64_t;
typedef hyper quad_t;
typedef hyper longlong_t;

/* Wide enough for a high char, which C sign-extends on some machines and not on others. */
typedef signed short char;

typedef unsigned char u_char;
typedef unsigned char uchar_t;
typedef unsigned char uint8_t;
typedef unsigned char u_int8_t;
typedef unsigned short u_short;
typedef unsigned short ushort;
typedef unsigned short ushort_t;
typedef unsigned short uint16_t;
typedef unsigned short u_int16_t;
typedef unsigned u_int;
typedef unsigned uint;
typedef unsigned uint_t;
typedef unsigned ulong_t;
typedef unsigned u_long;
typedef unsigned ulong;
typedef unsigned uint32_t;
typedef unsigned u_int32_t;
typedef unsigned uid_t;
typedef unsigned gid_t;
typedef unsigned rpcprog_t;
typedef unsigned rpcvers_t;
typedef unsigned rpcproc_t;
typedef unsigned rpcprot_t;
typedef unsigned rpcport_t;
typedef unsigned auth_flavor;
typedef unsigned hyper u_hyper;
typedef unsigned hyper uint64_t;
typedef unsigned hyper u_int64_t;
typedef unsigned hyper u_quad_t;
typedef unsigned hyper u_longlong_t;

/* A counted string of bytes, as C's RPC headers define it. */
typedef opaque netobj<1024>;

/* One block of DES, as C's RPC headers define it. */
typedef opaque des_block[8];

/* A transport address, as C's RPC headers define it. */
struct netbuf {
    unsigned maxlen;
    opaque buf<>;
};

/* A credential or verifier (RFC 5531). */
struct opaque_auth {
    unsigned flavor;
    opaque body<400>;
};

/* The body of an AUTH_SYS credential (RFC 5531). */
struct authsys_parms {
    unsigned stamp;
    string machinename<255>;
    unsigned uid;
    unsigned gid;
    unsigned gids<16>;
};

typedef authsys_parms authunix_parms;

/* A string of any length, as C's RPC library sends it. */
typedef string wrapstring<>;

/* The port of a program, as the portmapper keeps it (RFC 1833). */
struct pmap {
    unsigned pm_prog;
    unsigned pm_vers;
    unsigned pm_prot;
    unsigned pm_port;
};

/* The portmapper's list of programs, which may be empty (RFC 1833). */
struct *pmaplist {
    pmap pml_map;
    pmaplist pml_next;
};

typedef pmaplist pmaplist_ptr;
