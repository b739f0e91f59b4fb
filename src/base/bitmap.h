/* A packed 1-bit picture with a reference count: 1 is black, the high bit is on the left, and the
 * bits beyond `width` in a row are 0. Not shared across threads. */
#ifndef PL_BASE_BITMAP_H
#define PL_BASE_BITMAP_H

#include "base/span.h"

enum { PL_BITMAP_SLACK = 32 };

typedef struct pl_bitmap {
    int32_t width, height;
    size_t stride; /* bytes from row to row, in whole 64-bit words */
    uint8_t *bits; /* followed by PL_BITMAP_SLACK bytes, so that wide accesses need no last case */
    size_t capacity;
    uint32_t refs;
} pl_bitmap;

/* All white. The caller has checked the size against the limits, and holds the one reference. */
pl_bitmap *pl_bitmap_new(int32_t width, int32_t height);
/* From rows of `row_bytes` each. What `rows` lacks is white; what is left over is ignored. */
pl_bitmap *pl_bitmap_from_rows(pl_span rows, int32_t row_bytes, int32_t height);
/* Gives a working bitmap a new size, all white, keeping its memory where that is enough. */
void pl_bitmap_reset(pl_bitmap *bitmap, int32_t width, int32_t height);
pl_bitmap *pl_bitmap_copy(const pl_bitmap *bitmap);
/* Both accept NULL. */
pl_bitmap *pl_bitmap_ref(pl_bitmap *bitmap);
void pl_bitmap_unref(pl_bitmap *bitmap);

static inline uint8_t *pl_bitmap_row(const pl_bitmap *bitmap, int32_t y) {
    return bitmap->bits + (size_t)y * bitmap->stride;
}
static inline bool pl_bitmap_dot(const pl_bitmap *bitmap, int32_t x, int32_t y) {
    return (pl_bitmap_row(bitmap, y)[x >> 3] & (0x80 >> (x & 7))) != 0;
}

#endif
