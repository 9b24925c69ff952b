/* A store of values under names. */

const MAX_KEY = 255;
const MAX_VALUE = 1048576;

typedef string key<MAX_KEY>;
typedef opaque value<MAX_VALUE>;

enum status {
    STORE_OK = 0,
    STORE_FULL = 1
};

union lookup switch (bool found) {
case TRUE:
    value data;
case FALSE:
    void;
};

program STORE {
    version STORE_V1 {
        void PING(void) = 0;
        status PUT(key, value) = 1;
        lookup GET(key) = 2;
    } = 1;

    version STORE_V2 {
        void PING(void) = 0;
        status PUT(key, value) = 1;
        lookup GET(key) = 2;
        unsigned int COUNT(void) = 3;
    } = 2;
} = 0x20000099;
