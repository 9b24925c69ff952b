/* READDIRPLUS as a specification spells it, for generated types. */

#include "../workloads.x"

struct linked_entry {
    unsigned hyper fileid;
    string name<>;
    unsigned hyper cookie;
    fattr3 *attributes;
    optional_handle handle;
    linked_entry *next;
};

union optional_handle switch (bool follows) {
case TRUE:
    opaque data<64>;
case FALSE:
    void;
};

struct linked_listing {
    fattr3 *attributes;
    opaque verifier[8];
    linked_entry *entries;
    bool eof;
};
