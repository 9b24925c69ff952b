enum memo_type { MEMO_NONE = 0, MEMO_TEXT = 1, MEMO_DEFAULT = 2, MEMO_PLAIN = 1 };
enum status { NFS4_OK = 0, NFS4ERR_NOENT = 2, NFS4ERR_OTHER = 3, NFS4_LATE = 4, NFS4ERR_LATE = 5 };
enum awkward { KEY_TYPE = 0, KEY_TYPE_128 = 1, KEY_TYPE_SELF = 2, KEY_TYPE_TYPE_128 = 3, KEY_TYPE_RSA = 4 };
enum alone { ONLY_ONE = 0 };
enum unrelated { OP_A = 0, OPEN_B = 1 };

union memo switch (memo_type type) { case MEMO_PLAIN: string text<28>; case MEMO_NONE: void; default: void; };
union verdict switch (status code) { case NFS4_OK: void; case NFS4ERR_NOENT: void; };
union numbered switch (unsigned n) { case MEMO_TEXT: int a; case NFS4ERR_NOENT: void; };
