/* What real specifications do beyond the standard, and names that are awkward in Rust. */

#include "included.x"

  % #include <rpc/rpc.h> \
    continued
%#define PASSED (2 * SMALL)

namespace outer {

const HEX = 0x1F;
const OCTAL = 017;
const NEGATIVE = -5;
const WIDE = 0xffffffffffffffff;
const GREETING = "say \"hi\"";
const camelCase = 1;
const CAMEL_CASE = 2;

/*
 * Looks like Markdown:
 *
 *     indented(code);
 * ```
 * fenced
 * ```
 * [link] <tag> https://example.com/a_b, _x_
 * 1. first
 * lazy
 * - item
 *	# tab
 */
enum colour { RED, GREEN, LIME = GREEN, BLUE = 7, NAVY, };
enum shade { DARK = NAVY, RED = 9 };
enum flags { TOP = 0x80000000 };

struct c_types {
    unsigned a;
    long b;
    unsigned long c;
    short d;
    unsigned short int e;
    char f;
    unsigned char g;
    long long h;
    uint64_t i;
    bool_t j;
};

typedef u_char byte;
struct characters {
    char name[2];
    byte data<PASSED>;
};

typedef struct point point;
struct tagged {
    struct point p;
    enum colour c;
    opaque nothing[0];
    struct { enum { OFF, ON } state; } nested;
};
struct point { int x; int y; };

union by_enum switch (shade s) {
case RED:
    int red;
};

union by_int switch (unsigned n) {
case BLUE:
case HEX:
    bool flag;
case 2:
    void;
default:
    authsys_parms credential;
};

typedef string label<SMALL>;
typedef opaque key[40];
typedef key keys<OUTSIDE>;

/* The spellings of a list. */
struct node { int value; node *next; };
typedef struct link *link_ptr;
struct link { int value; link_ptr next; };
struct *star { int value; star next; };
struct counted { int value; counted next<1>; };
union chain switch (bool more) {
case TRUE:
    struct { int value; chain next; } element;
case FALSE:
    void;
};
struct lists { node *a; link_ptr b; star c; counted d<1>; chain e; };
struct head { int value; head *next; };

union expression switch (int op) {
case 0:
    int number;
case -1:
    expression negated;
};

struct Option { int type; int self; int gen; int fooBar; int foo_bar; };
typedef int Vec<>;
typedef Vec Self;
typedef opaque a<>;
const A = 1;
struct Result { Option *Box; string String<>; Self Ok; };
struct XdrEncode { quadruple q; netobj n; };
struct stamped { timestamp at; };

/* A file's own definition wins over a built-in one. */
typedef hyper u_long;

}

program DEMO {
    version DEMO_V1 {
        void PING(void) = 0;
        string ECHO(string) = 1;
    } = 1;
    version DEMO_V2 {
        void PING(void) = 0;
        int ECHO(int first, struct point second, string text<>) = 2;
    } = 2;
} = 0x20000001;
