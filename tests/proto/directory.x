struct entry {
    string name<NAME_MAX>;
    timestamp modified;
    entry *next;
};

struct listing {
    entry *entries;
    bool eof;
};
