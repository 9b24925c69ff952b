const MAX = 4;
const lowerCase = "text";

/*
 * None of [this] is <Markdown>, and each block would fail as a doctest:
 *
 *     compile_error!("indented");
 *
 *  - A list with a [link], a <tag> and http://example.com
 * ```
 *    compile_error!("fenced");
 * ````
 *  - and its end.
 *
 *    Name   | Type
 * ----------+------
 *    Length | int
 */
enum status { STATUS_OK = 0, STATUS_GONE = 2, STATUS_LOST = 2 };
enum Same { Own = 1, Self = 2 };

typedef unsigned int uid;
typedef opaque handle<MAX>;
struct stamp { unsigned int seconds; };

struct entry { int type; int self; stamp fileTime; supplied extra; entry *next; };
struct listing { entry *entries; unsigned char narrow<>; netobj object; struct { int a; } nested; };

union reply switch (status s) { case STATUS_OK: listing STATUS_OK; default: void; };
union by_number switch (int n) { case -1: void; case MAX: int Max; case 7: handle h; };
union maybe_name switch (bool set) { case TRUE: string value<MAX>; case FALSE: void; };

typedef unsigned int mask<>;
typedef hyper attributes_size;
const ATTRIBUTES_SIZE = 4;
struct attributes { mask present; opaque values<>; };

program FILES {
    version FILES_V1 {
        void Ping(void) = 0;
        reply LIST(handle, uid) = 1;
    } = 1;
} = 99;
