/* Decodes values of TYPE from standard input, and encodes them again to standard output. */

#include <stdio.h>
#include <stdlib.h>

#include "spec.h"

int main(void) {
    XDR in, out;
    xdrstdio_create(&in, stdin, XDR_DECODE);
    xdrstdio_create(&out, stdout, XDR_ENCODE);
    for (int next, count = 0; (next = getchar()) != EOF; count++) {
        ungetc(next, stdin);
        TYPE *value = calloc(1, sizeof *value);
        /* rpcgen passes an array by its name, and any other type by its address. */
        if (!CODEC(&in, (void *)value) || !CODEC(&out, (void *)value)) {
            fprintf(stderr, "value %d was refused\n", count);
            return 1;
        }
    }
    return 0;
}
