/* Types with and without a greatest size. */
typedef opaque handle<6>;
typedef unsigned char levels<2>;

enum status { FOUND, MISSING };

union result switch (status which) {
case FOUND:
    handle file;
default:
    void;
};

union maybe switch (bool present) {
case TRUE:
    hyper numbers<3>;
case FALSE:
    void;
};

struct event {
    stamp at;
    result outcome;
};

struct message {
    opaque data<>;
};

struct letter {
    message body;
    string subject<9>;
};

struct tree {
    tree branches<2>;
};

struct huge {
    opaque data<4294967295>;
};

typedef huge vast<4294967295>;

struct entry {
    int id;
    entry *next;
};

const ATTRS_SIZE = 33;
typedef hyper attrs_size;

struct attrs {
    unsigned int mask<>;
    opaque values<>;
};

program FILES {
    version FILES_V1 {
        result FIND(handle, int) = 1;
        message WATCH(maybe) = 2;
    } = 1;
} = 9;
