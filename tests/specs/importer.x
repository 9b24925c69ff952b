#include "base.x"

union shape switch (colour c) { case RED: point centre; case GREEN: void; };
union numbered switch (int n) { case GREEN: foo_bar b; };
struct figure { point corners[SMALL]; shape outline; };
struct message { opaque_auth auth; string text<SMALL>; entry head; entry *rest; netobj own; };
struct Point { bool unrelated; };
