/* Types that only C's RPC library defines. The typedef tells C what its function takes. */
%typedef char *wrapstring;

struct supplied {
    wrapstring text;
    pmap map;
    pmaplist list;
    pmaplist_ptr pointer;
};
