#include "render/cairo_library.h"

#include "base/library.h"

#include <stdio.h>
#include <stdlib.h>

#define SYMBOL(name) {"cairo_" #name, offsetof(pl_cairo, name)},

pl_cairo pl_cairo_load(void) {
    static const pl_symbol symbols[] = {PL_CAIRO_FUNCTIONS(SYMBOL)};
    pl_cairo cairo = {0};
    pl_buf error = {0};
    if (!pl_library_load("libcairo.so.2", symbols, PL_COUNT(symbols), &cairo, &error)) {
        fprintf(stderr, "platen: %s; install the package libcairo2\n", pl_buf_text(&error));
        abort();
    }
    return cairo;
}
