/* Shares its name and its variants' with another, and with macros of C's. * / */
enum Auth {
    /* Nobody. */
    Auth_None = 0,
    Auth_Sys = 1
};

enum Auth_2 {
    Auth_2_None = 7,
    Auth_2_Sys = -2147483648
};

union Credential switch (Auth_2 kind) {
case Auth_2_Sys:
    unsigned short sys;
};

struct Tuple_Auth_Auth_Credential {
    Auth field0;
    Auth_2 field1;
    Credential field2;
};

typedef int Status;
const Status_Ok = 0;

typedef opaque FixedOpaque3[3];

typedef FixedOpaque3 Vec_FixedOpaque3<>;

struct Response_Option_Vec_Array_u8_3_Retry {
    unsigned int field0;
    string field1<>;
};

union Response_Option_Vec_Array_u8_3 switch (Status kind) {
case Status_Ok:
    Vec_FixedOpaque3 *ok;
case 1:
case 2:
    Response_Option_Vec_Array_u8_3_Retry retry;
default:
    void;
};

struct Response_Void_Retry {
    unsigned int field0;
    string field1<>;
};

union Response_Void switch (Status kind) {
case Status_Ok:
    void;
case 1:
case 2:
    Response_Void_Retry retry;
default:
    void;
};

typedef string String4<4>;

typedef String4 *Option_String4;

union Flag switch (bool kind) {
case TRUE:
    void;
case FALSE:
    void;
};

struct Tagged {
    int kind;
    unsigned hyper any;
};

typedef opaque Quadruple[16];

struct Tuple_Flag_Tagged_Bytes_Quadruple {
    Flag field0;
    Tagged field1;
    opaque field2<>;
    Quadruple field3;
};

struct Tuple_Unit_Vec_Unit_Option_Void_Array_u32_0_PhantomData_usize {
    unsigned int field1;
    bool field2;
};

typedef unsigned char Byte;

struct Tuple_Vec_Byte_Vec_Rc_u8_Vec_u8 {
    Byte field0<>;
    unsigned char field1<>;
    opaque field2<>;
};

/* The same bytes as Expression. C holds it through a pointer. */
#if defined(RPC_HDR)
%typedef struct Expression *Expression_ref;
%extern bool_t xdr_Expression_ref(XDR *, Expression_ref *);
#elif defined(RPC_XDR)
%bool_t xdr_Expression_ref(XDR *xdrs, Expression_ref *objp) {
%    return xdr_reference(xdrs, (char **)objp, sizeof **objp, (xdrproc_t)xdr_Expression);
%}
#else
typedef Expression Expression_ref;
#endif

struct Expression_Add {
    Expression_ref field0;
    Expression_ref field1;
};

struct Block {
    struct Statement field0<>;
};

/*
 * Holds itself by value,
 * which C cannot.
 */
union Expression switch (int kind) {
case 0:
    int8_t number;
case 1:
    Expression_Add add;
case 2:
    Expression_ref pair[2];
case 3:
    Block block;
};

struct Forest {
    struct Forest field0<>;
};

struct Numbers {
    int field0;
    unsigned int field1;
    hyper field2;
    unsigned hyper field3;
    int field4;
    unsigned int field5;
    short field6;
    unsigned short field7;
    int8_t field8;
    unsigned char field9;
    bool field10;
    float field11;
    double field12;
};

enum Colour {
    Colour_Red = -7,
    Colour_Green = 0,
    Colour_Blue = 256,
    Colour_Black = 2147483647
};

typedef string Name<9>;

union ByEnum switch (Colour kind) {
case Colour_Red:
    void;
case Colour_Green:
case Colour_Blue:
    Name label;
default:
    double weight;
};

union ByInt switch (int kind) {
case -1:
    opaque sum[5];
case 5:
    int values<4>;
default:
    void;
};

union ByUnsigned switch (unsigned int kind) {
case 0:
    void;
case 4294967294:
    hyper big;
};

union ByBool switch (bool kind) {
case TRUE:
    int corner[3];
case FALSE:
    void;
};

struct Node_Name {
    Name item;
    struct Node_Name *next;
};

struct Tree {
    struct Tree *left;
    int key;
    struct Tree *right;
};

struct Every {
    Numbers numbers;
    Colour colours[2];
    ByEnum first;
    ByInt second;
    ByUnsigned third;
    ByBool fourth;
    opaque blob<>;
    string text<>;
    Name names<3>;
    double samples<>;
    short shorts[3];
    int *maybe;
    Node_Name *items;
    Tree *root;
};

struct Awkward {
    Tuple_Auth_Auth_Credential struct_;
    Response_Option_Vec_Array_u8_3 opaque_<>;
    Response_Void unix_[2];
    Option_String4 *gruf6udfe;
    Tuple_Flag_Tagged_Bytes_Quadruple x_hidden;
    Tuple_Unit_Vec_Unit_Option_Void_Array_u32_0_PhantomData_usize nothing;
    Tuple_Vec_Byte_Vec_Rc_u8_Vec_u8 long_;
    unsigned hyper errno_;
    Expression program_;
    Forest forest;
    Every every;
};

struct Statement {
    Expression *value;
    /* At most 3 items. */
    struct Node_Block *blocks;
    struct Statement *next;
};

struct Node_Block {
    Block item;
    struct Node_Block *next;
};
