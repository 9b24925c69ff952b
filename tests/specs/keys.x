/* Types that hold what limits the traits that Rust can derive. */

typedef opaque uuid[4];
typedef double real;

struct domain { string name<>; uuid id; };
struct handle { uuid id; int generation; };
struct sample { uuid id; real value; };
struct samples { sample all<>; };
struct precise { uuid id; quadruple value; };
union chain switch (uuid_kind kind) { case 0: handle last; case 1: chain rest; };
typedef int uuid_kind;

program KEYS {
    version KEYS_V1 { void FIND(domain) = 1; } = 1;
    version KEYS_V2 { void STORE(double) = 1; } = 2;
} = 0x20000002;
