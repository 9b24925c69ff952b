typedef unsigned int level;
typedef level alias;

struct levels {
    level all<>;
    alias pair[2];
};
