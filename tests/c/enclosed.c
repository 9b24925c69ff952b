/* Copies values of Outer from standard input to standard output, and adds 1 to a field of the Inner
 * that each holds in its opaque data. */

#include <stdio.h>

#include "spec.h"

int main(void) {
    XDR in, out, within;
    xdrstdio_create(&in, stdin, XDR_DECODE);
    xdrstdio_create(&out, stdout, XDR_ENCODE);
    for (int next; (next = getchar()) != EOF;) {
        ungetc(next, stdin);
        Outer outer = {0};
        Inner inner = {0};
        if (!xdr_Outer(&in, &outer)) return 1;
        xdrmem_create(&within, outer.body.body_val, outer.body.body_len, XDR_DECODE);
        if (!xdr_Inner(&within, &inner) || xdr_getpos(&within) != outer.body.body_len) return 2;
        inner.small++;
        xdrmem_create(&within, outer.body.body_val, outer.body.body_len, XDR_ENCODE);
        if (!xdr_Inner(&within, &inner) || !xdr_Outer(&out, &outer)) return 3;
    }
    return 0;
}
