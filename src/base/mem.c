#include "base/mem.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void *checked(void *memory) {
    if (memory == NULL) {
        fputs("platen: out of memory\n", stderr);
        abort();
    }
    return memory;
}

void *pl_alloc(size_t count, size_t size) {
    return checked(calloc(PL_MAX(count, 1), PL_MAX(size, 1)));
}

void *pl_realloc(void *memory, size_t count, size_t size) {
    return checked(reallocarray(memory, PL_MAX(count, 1), PL_MAX(size, 1)));
}

char *pl_strdup(const char *text) {
    return checked(strdup(text));
}

void *pl_grow(void *items, size_t *capacity, size_t needed, size_t size) {
    enum { FIRST_CAPACITY = 8 };
    if (needed <= *capacity) {
        return items;
    }
    *capacity = PL_MAX(PL_MAX(needed, FIRST_CAPACITY), *capacity * 2);
    return pl_realloc(items, *capacity, size);
}
