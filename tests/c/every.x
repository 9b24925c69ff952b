/* Every construct that rpcgen has. */

const NAME_MAX_LEN = 9;
const TRIPLE = 3;

enum colour { RED = -7, GREEN = 0, BLUE = 0x100, BLACK = 2147483647 };

typedef string name<NAME_MAX_LEN>;
typedef opaque digest[5];
typedef int triple[TRIPLE];
typedef unsigned hyper counter;

struct numbers {
    int i;
    unsigned int u;
    hyper h;
    counter uh;
    long l;
    unsigned long ul;
    short s;
    unsigned short us;
    char c;
    unsigned char uc;
    bool b;
    float f;
    double d;
};

union by_enum switch (colour kind) {
case RED:
    void;
case GREEN:
case BLUE:
    name label;
default:
    double weight;
};

union by_int switch (int code) {
case -1:
    digest sum;
case 5:
    int values<4>;
default:
    void;
};

union by_unsigned switch (unsigned int code) {
case 0:
    void;
case 0xfffffffe:
    hyper big;
};

union by_bool switch (bool present) {
case TRUE:
    triple corner;
case FALSE:
    void;
};

struct item {
    name label;
    item *next;
};

struct tree {
    tree *left;
    int key;
    struct tree *right;
};

struct every {
    numbers numbers;
    colour colours[2];
    by_enum first;
    by_int second;
    by_unsigned third;
    by_bool fourth;
    opaque blob<>;
    string text<>;
    name names<3>;
    double samples<>;
    short shorts[3];
    int *maybe;
    item *items;
    tree *root;
};

program EVERY_PROGRAM {
    version EVERY_VERSION {
        every ECHO(every) = 1;
    } = 1;
} = 0x20000000;
