/* Fields of each kind that an extern type can stand in. */
typedef opaque handle<6>;
typedef string label<2>;

struct request {
    handle file;
    opaque data<8>;
    label *note;
    request *next;
};

union reply switch (bool found) {
case TRUE:
    opaque data<4>;
case FALSE:
    void;
};

const ATTRS_OWNER = 1;
typedef string attrs_owner<2>;

struct attrs {
    unsigned int mask<>;
    opaque values<>;
};
