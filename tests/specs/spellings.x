/* Names that the derives use too, and a value with two names. */
enum why { OTHER = 1, SAME = 1, VIEW = 2 };

union reason switch (why kind) {
case OTHER:
    void;
case VIEW:
    int seen;
};

/* With `idiomatic` the union is an alias, which hides that `again` holds itself. */
union perhaps switch (bool present) {
case TRUE:
    again inner;
case FALSE:
    void;
};

typedef perhaps *again;

program SPELLINGS {
    version FIRST {
        void view(int) = 1;
    } = 1;
} = 1;
