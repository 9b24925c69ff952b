/* Places for the types and attributes that a user gives. */
typedef opaque value<>;
union found switch (bool present) { case TRUE: opaque data<>; case FALSE: void; };
struct inner { opaque data<>; };
struct block { opaque name<2>; opaque sum[40]; };

program STORE { version STORE_V1 { value GET(inner) = 1; found FIND(void) = 2; } = 1; } = 9;
