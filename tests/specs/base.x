#include "included.x"

#ifdef WIDE
typedef hyper count;
#else
typedef int count;
#endif

enum colour { RED = 1, GREEN = 2 };
struct point { count x; count y; };
struct entry { point at; entry *next; };
struct signed_list { opaque_auth auth; entry *entries; };
struct fooBar { int a; };
struct foo_bar { hyper b; };
