/* Bounded fields, for an extern to replace. */
struct row { hyper cells<8>; };
union pick switch (int kind) { case 0: hyper cells<2>; default: void; };
struct table { row first; pick second; };

program TABLES { version TABLES_V1 { void PUT(table) = 1; } = 1; } = 9;
