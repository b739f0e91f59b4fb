/* A shared library that is loaded on first use, because linking it would slow every start. It is
 * never unloaded. */
#ifndef PL_BASE_LIBRARY_H
#define PL_BASE_LIBRARY_H

#include "base/buf.h"

/* A function, and the place of its pointer in a structure. */
typedef struct pl_symbol {
    const char *name;
    size_t offset;
} pl_symbol;

/* Fills in the pointers of `functions`, or gives the loader's message. */
bool pl_library_load(const char *file, const pl_symbol *symbols, size_t count, void *functions,
                     pl_buf *error);

#endif
