enum status { NFS3_OK = 0, NFS3ERR_NOENT = 2, OTHER = 3 };
enum kind { REGULAR = 1, DIRECTORY = 2 };
enum code { FIRST = 1, TOP = 0xffffffff };

typedef string name<3>;
typedef opaque key[40];
typedef unsigned int uid;

union set_uid switch (bool set) { case TRUE: uid value; default: void; };
union set_name switch (bool set) { case FALSE: void; default: string value<3>; };
union forest switch (bool more) { case TRUE: forest trees<>; case FALSE: void; };

union reply switch (status s) { case NFS3ERR_NOENT: void; default: key k; };
union by_kind switch (kind k) { case DIRECTORY: kind again; case REGULAR: void; };
union by_code switch (code c) { case FIRST: int a; default: void; };
union every_code switch (code c) { case FIRST: case TOP: void; };

/* The first arms lead in a circle. */
union ping switch (int d) { case 0: pong next; case 1: hyper end; };
union pong switch (int d) { case 0: ping next; };
union waits switch (int d) { case 5: ping first; case 6: void; };

struct all {
    set_uid owner;
    set_name label;
    reply answer;
    name names[33];
    opaque data<2>;
    unsigned char bytes<1>;
    quadruple wide;
};

program DEMO {
    version DEMO_V1 {
        void NOTHING(void) = 0;
        status STATUS(name, uid) = 1;
        string ECHO(string text<3>) = 2;
    } = 1;
    version DEMO_V2 {
        uid *ECHO(string, void) = 7;
        void MANY(int, int, int, int, int, int, int, int, int, int, int, int, bool) = 8;
    } = 2;
} = 99;

enum listed { ONLY = 1, VARIANTS = 1 };
