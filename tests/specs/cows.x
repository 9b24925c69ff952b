/* Data in each place where a Cow<'static, _> can stand. */
struct alone { opaque data<>; };
union unused switch (bool found) { case TRUE: opaque data<>; case FALSE: void; };

struct held { opaque data<>; };
union held_option switch (bool found) { case TRUE: opaque data<>; case FALSE: void; };
struct holder { held first; held_option second; };

struct inner { opaque data<>; };
struct argument { opaque data<>; inner rest; };

program COWS { version COWS_V1 { void SEND(argument) = 1; } = 1; } = 9;
