/* Symbols from zint. The encoder keeps the latest as `zint`. */
#ifndef PL_RENDER_BARCODE_LIBRARY_H
#define PL_RENDER_BARCODE_LIBRARY_H

#include "render/barcode/encoder.h"

#include <endian.h>
#include <string.h>
#include <zint.h>

enum { PL_ZINT_WORD_MODULES = 64 };

/* A new symbol, for the caller to set options on. */
struct zint_symbol *pl_zint_begin(pl_encoder *encoder, int symbology);
/* Reports nothing. */
bool pl_zint_try(pl_encoder *encoder, pl_span data);
/* Reports why the last try failed, and returns false. */
bool pl_zint_refuse(pl_encoder *encoder);
/* Tries, and reports a failure. */
bool pl_zint_encode(pl_encoder *encoder, pl_span data);
/* Encodes `linear` with the barcode's 2D component above it, and adds that to the data. */
bool pl_zint_composite(pl_encoder *encoder, pl_span linear);

/* The `index`th sixty-four modules of a row, the leftmost in the lowest bit. */
static inline uint64_t pl_zint_word(const struct zint_symbol *symbol, int row, int index) {
    uint64_t bits;
    memcpy(&bits, symbol->encoded_data[row] + (size_t)index * sizeof bits, sizeof bits);
    return le64toh(bits);
}
bool pl_zint_dark(const struct zint_symbol *symbol, int row, int column);
/* The number of like modules from a column on. */
int pl_zint_run(const struct zint_symbol *symbol, int row, int column);
/* Adds the columns from `first` up to `end` of a row as bars. `place` has the corner of column 0,
 * and the height. */
void pl_zint_add_row(pl_encoder *encoder, int row, int first, int end, pl_rect place);
/* Adds all rows, each `row_height` high. */
void pl_zint_add_matrix(pl_encoder *encoder, int64_t x, int64_t y, int32_t row_height);
/* Adds the first `rows` of a stacked or composite symbol. Separators and the rows of a 2D component
 * have heights of their own; the others get `height`. */
void pl_zint_add_stack(pl_encoder *encoder, int rows, int32_t height);

#endif
