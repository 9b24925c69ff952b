/* For the example on the page of `include_xdr!`. */
struct point { int x; int y; };
