/* Each kind of typedef, in each place where a field can hold one. */

const WORD_MAX = 8;

typedef string word<WORD_MAX>;
typedef word synonym;
typedef word *maybe;
typedef maybe *twice;
typedef string text<>;
typedef opaque blob<5>;
typedef opaque hash[3];
typedef opaque key[33];
typedef key *spare_key;
typedef unsigned char octets<2>;
typedef word pair[2];
typedef word few<2>;

struct host {
    word name;
    maybe owner;
    word aliases<3>;
};

struct bounded {
    synonym synonym;
    word *word;
    twice twice;
    twice *thrice;
    blob blob;
    blob *spare_blob;
    hash hash;
    hash *spare_hash;
    key key;
    spare_key spare_key;
    octets octets;
    octets *spare_octets;
    pair pair;
    few few;
    few *spare_few;
};

union choice switch (int kind) {
case 0:
    key key;
case 1:
case 2:
    maybe name;
default:
    blob blob;
};

union maybe_word switch (bool present) {
case TRUE:
    word word;
case FALSE:
    void;
};

union maybe_text switch (bool present) {
case TRUE:
    text text;
case FALSE:
    void;
};

typedef struct node *nodes;
struct node {
    word word;
    nodes next;
};

typedef struct tree *branch;
struct tree {
    branch left;
    branch right;
    maybe label;
};

struct attrs {
    unsigned int attrmask<>;
    opaque attr_vals<>;
};
typedef word attrs_owner;
typedef maybe attrs_group;
typedef nodes attrs_path;
const ATTRS_OWNER = 0;
const ATTRS_GROUP = 1;
const ATTRS_PATH = 2;
typedef attrs *maybe_attrs;

struct unbounded {
    text text;
    nodes nodes;
    nodes *spare_nodes;
    node first;
    branch tree;
    choice choice;
    maybe_word word;
    maybe_text note;
    maybe_attrs *attrs;
};

program HOSTS {
    version HOSTS_V1 {
        host FIND(word) = 1;
    } = 1;
} = 0x20000001;
