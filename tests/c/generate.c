/* Encodes the values of every.x for the seeds below argv[1]. src/every.rs makes the same. */

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "spec.h"

static uint64_t state;

static uint64_t bits(void) {
    state ^= state << 13;
    state ^= state >> 7;
    state ^= state << 17;
    return state;
}

static unsigned below(unsigned bound) { return (bits() >> 32) % bound; }

static void fill(char *bytes, unsigned len) {
    for (unsigned i = 0; i < len; i++) bytes[i] = bits();
}

static char *text(unsigned max) {
    unsigned len = below(max + 1);
    char *text = calloc(len + 1, 1);
    for (unsigned i = 0; i < len; i++) text[i] = 1 + below(255);
    return text;
}

static double real(void) { return (int32_t)bits() / 1024.0; }

static colour any_colour(void) { return (colour[]){RED, GREEN, BLUE, BLACK}[below(4)]; }

static void make_numbers(numbers *n) {
    n->i = bits();
    n->u = bits();
    n->h = bits();
    n->uh = bits();
    n->l = (int32_t)bits();
    n->ul = (uint32_t)bits();
    n->s = bits();
    n->us = bits();
    n->c = below(128); /* Whether a higher char is sign-extended depends on the machine. */
    n->uc = bits();
    n->b = below(2);
    n->f = (int16_t)bits() / 8.0f;
    n->d = real();
}

static void make_unions(every *e) {
    e->first.kind = any_colour();
    if (e->first.kind == GREEN || e->first.kind == BLUE) e->first.by_enum_u.label = text(9);
    if (e->first.kind == BLACK) e->first.by_enum_u.weight = real();

    e->second.code = (int[]){-1, 5, 6, -100}[below(4)];
    if (e->second.code == -1) fill(e->second.by_int_u.sum, 5);
    if (e->second.code == 5) {
        unsigned len = e->second.by_int_u.values.values_len = below(5);
        int *values = e->second.by_int_u.values.values_val = calloc(5, sizeof(int));
        for (unsigned i = 0; i < len; i++) values[i] = bits();
    }

    e->third.code = below(2) ? 0xfffffffe : 0;
    if (e->third.code) e->third.by_unsigned_u.big = bits();

    e->fourth.present = below(2);
    for (int i = 0; e->fourth.present && i < 3; i++) e->fourth.by_bool_u.corner[i] = bits();
}

static tree *make_tree(int depth) {
    if (depth == 0 || below(4) == 0) return NULL;
    tree *node = calloc(1, sizeof *node);
    node->left = make_tree(depth - 1);
    node->key = bits();
    node->right = make_tree(depth - 1);
    return node;
}

static void make(every *e) {
    make_numbers(&e->numbers);
    for (int i = 0; i < 2; i++) e->colours[i] = any_colour();
    make_unions(e);

    e->blob.blob_len = below(70);
    fill(e->blob.blob_val = malloc(70), e->blob.blob_len);
    e->text = text(40);
    e->names.names_len = below(4);
    e->names.names_val = calloc(4, sizeof(name));
    for (unsigned i = 0; i < e->names.names_len; i++) e->names.names_val[i] = text(9);
    e->samples.samples_len = below(40);
    e->samples.samples_val = calloc(40, sizeof(double));
    for (unsigned i = 0; i < e->samples.samples_len; i++) e->samples.samples_val[i] = real();
    for (int i = 0; i < 3; i++) e->shorts[i] = bits();
    if (below(2)) {
        e->maybe = malloc(sizeof(int));
        *e->maybe = bits();
    }
    item **last = &e->items;
    for (unsigned left = below(5); left > 0; left--, last = &(*last)->next) {
        *last = calloc(1, sizeof(item));
        (*last)->label = text(9);
    }
    e->root = make_tree(4);
}

int main(int argc, char **argv) {
    XDR out;
    xdrstdio_create(&out, stdout, XDR_ENCODE);
    for (uint64_t seed = 0; argc > 1 && seed < strtoull(argv[1], NULL, 10); seed++) {
        every value;
        memset(&value, 0, sizeof value);
        state = seed * 0x9e3779b97f4a7c15 | 1;
        make(&value);
        if (!xdr_every(&out, &value)) return 1;
    }
    return 0;
}
