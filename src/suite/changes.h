/* How two labels differ, in the label's own terms. */
#ifndef PL_SUITE_CHANGES_H
#define PL_SUITE_CHANGES_H

#include "base/event.h"

typedef struct pl_side {
    const pl_bitmap *dots;
    const pl_field_info *fields;
    size_t field_count;
} pl_side;

typedef struct pl_changes {
    size_t certain;   /* fields that came, went, moved or say something else */
    size_t of_glyphs; /* texts and barcodes that only look different, as another font would cause */
} pl_changes;

/* Appends a line for each field that differs. */
pl_changes pl_changes_describe(const pl_side *expected, const pl_side *actual, pl_buf *out);

#endif
