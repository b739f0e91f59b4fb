#include "base/bitmap.h"

#include "base/mem.h"

#include <stdlib.h>
#include <string.h>

pl_bitmap *pl_bitmap_new(int32_t width, int32_t height) {
    pl_bitmap *bitmap = pl_alloc(1, sizeof *bitmap);
    bitmap->refs = 1;
    pl_bitmap_reset(bitmap, width, height);
    return bitmap;
}

void pl_bitmap_reset(pl_bitmap *bitmap, int32_t width, int32_t height) {
    bitmap->width = PL_MAX(width, 0);
    bitmap->height = PL_MAX(height, 0);
    bitmap->stride = ((size_t)bitmap->width + 63) / 64 * sizeof(uint64_t);
    size_t size = (size_t)bitmap->height * bitmap->stride + PL_BITMAP_SLACK;
    if (size <= bitmap->capacity) {
        memset(bitmap->bits, 0, size);
        return;
    }
    free(bitmap->bits);
    bitmap->bits = pl_alloc(size, 1);
    bitmap->capacity = size;
}

pl_bitmap *pl_bitmap_from_rows(pl_span rows, int32_t row_bytes, int32_t height) {
    pl_bitmap *bitmap = pl_bitmap_new(row_bytes * 8, height);
    for (int32_t y = 0; y < height && rows.len > 0 && row_bytes > 0; y++) {
        memcpy(pl_bitmap_row(bitmap, y), rows.data, PL_MIN(rows.len, (size_t)row_bytes));
        rows = pl_span_skip(rows, (size_t)row_bytes);
    }
    return bitmap;
}

pl_bitmap *pl_bitmap_copy(const pl_bitmap *bitmap) {
    pl_bitmap *copy = pl_bitmap_new(bitmap->width, bitmap->height);
    memcpy(copy->bits, bitmap->bits, (size_t)bitmap->height * bitmap->stride);
    return copy;
}

pl_bitmap *pl_bitmap_ref(pl_bitmap *bitmap) {
    if (bitmap != NULL) {
        bitmap->refs++;
    }
    return bitmap;
}

void pl_bitmap_unref(pl_bitmap *bitmap) {
    if (bitmap != NULL && --bitmap->refs == 0) {
        free(bitmap->bits);
        free(bitmap);
    }
}
