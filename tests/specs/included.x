#define SMALL 3
