typedef string word<8>;
typedef word *maybe;
struct host { word name; maybe owner; word aliases<3>; };
