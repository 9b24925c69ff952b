/* A small protocol in the manner of NFSv4. */

enum status { OK = 0, BAD_XDR = 1, ILLEGAL_OP = 2, UNKNOWN_ATTRIBUTE = 3 };

const ATTRS_SIZE = 4;
const ATTRS_MODE = 33;
typedef unsigned hyper attrs_size;
typedef unsigned int attrs_mode;

struct attrs {
    unsigned int mask<>;
    opaque values<>;
};

enum opcode { GET = 1, SET = 2, ILLEGAL = 99 };

union operation switch (opcode op) {
case GET:
    unsigned int wanted<>;
case SET:
    attrs changes;
case ILLEGAL:
    void;
};

union got switch (status stat) {
case OK:
    attrs found;
default:
    void;
};

union outcome switch (opcode op) {
case GET:
    got get;
case SET:
    status set;
case ILLEGAL:
    status illegal;
};

struct compound {
    operation operations<>;
};
