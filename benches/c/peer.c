/* The C peer: rpcgen's code over libtirpc's memory streams, with a loop for the listing. */

#include <stdlib.h>
#include <string.h>

#include "workloads.h"

typedef struct {
    listing_head head;
    entry *entries;
    u_int count;
    bool_t eof;
} listing;

static bool_t xdr_listing(XDR *xdrs, listing *list) {
    if (!xdr_listing_head(xdrs, &list->head)) return FALSE;
    for (u_int index = 0, capacity = 0;; index++) {
        bool_t more = index < list->count;
        if (!xdr_bool(xdrs, &more)) return FALSE;
        if (!more) break;
        if (xdrs->x_op == XDR_DECODE) {
            if (index == capacity) {
                capacity = 2 * capacity + 4;
                list->entries = realloc(list->entries, capacity * sizeof(entry));
            }
            memset(&list->entries[list->count++], 0, sizeof(entry));
        }
        if (!xdr_entry(xdrs, &list->entries[index])) return FALSE;
    }
    if (xdrs->x_op == XDR_FREE) free(list->entries);
    return xdr_bool(xdrs, &list->eof);
}

#define CODEC(type) {(xdrproc_t)xdr_##type, sizeof(type)}

/* In the order of `Shape` in src/workload/mod.rs. */
static const struct {
    xdrproc_t run;
    size_t size;
} codecs[] = {CODEC(file),  CODEC(fattr3),  CODEC(listing),
              CODEC(words), CODEC(doubles), CODEC(write_args),
              CODEC(getattr_call), CODEC(getattr_reply)};

_Static_assert(sizeof(listing) <= 128 && sizeof(getattr_call) <= 128 && sizeof(getattr_reply) <= 128,
               "each type must fit `Storage` in src/peers/tirpc.rs");

int peer_decode(int shape, void *value, char *bytes, u_int len) {
    XDR xdrs;
    memset(value, 0, codecs[shape].size);
    xdrmem_create(&xdrs, bytes, len, XDR_DECODE);
    return codecs[shape].run(&xdrs, value);
}

u_int peer_encode(int shape, void *value, char *bytes, u_int room) {
    XDR xdrs;
    xdrmem_create(&xdrs, bytes, room, XDR_ENCODE);
    return codecs[shape].run(&xdrs, value) ? xdr_getpos(&xdrs) : 0;
}

void peer_free(int shape, void *value) { xdr_free(codecs[shape].run, value); }
