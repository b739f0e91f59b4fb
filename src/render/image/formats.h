/* The readers behind image.h, one for each format, and what they share. Each is safe against any
 * bytes. */
#ifndef PL_RENDER_IMAGE_FORMATS_H
#define PL_RENDER_IMAGE_FORMATS_H

#include "render/image.h"

/* With PL_READ_MORE, these set `len` to the least that the file can have. */
pl_read_result pl_pcx_length(pl_span bytes, const pl_limits *limits, pl_scan *scan, size_t *len);
pl_read_result pl_bmp_length(pl_span bytes, size_t *len);
pl_read_result pl_png_length(pl_span bytes, pl_scan *scan, size_t *len);

/* These may leave a bitmap behind when they fail. */
pl_read_result pl_pcx_decode(pl_span file, const pl_limits *limits, pl_bitmap **bitmap,
                             pl_buf *why);
pl_read_result pl_bmp_decode(pl_span file, const pl_limits *limits, pl_bitmap **bitmap,
                             pl_buf *why);
pl_read_result pl_png_decode(pl_span file, const pl_limits *limits, pl_bitmap **bitmap,
                             pl_buf *why);

enum { PL_PALETTE_SIZE = 256 };

/* Which colours of a palette print black. */
typedef struct pl_palette {
    bool dark[PL_PALETTE_SIZE];
} pl_palette;

/* By the weights of ITU-R BT.601. */
static inline bool pl_is_dark(uint32_t red, uint32_t green, uint32_t blue) {
    return 299 * red + 587 * green + 114 * blue < 128 * 1000;
}

/* The number of `depth` bits, up to 8, that is the row's `x`th. */
static inline uint32_t pl_sample_at(const uint8_t *row, int32_t x, uint32_t depth) {
    size_t bit = (size_t)x * depth;
    return (uint32_t)row[bit / 8] >> (8 - depth - bit % 8) & ((1U << depth) - 1);
}

/* Makes the bitmap, if the limits allow one of that size. */
pl_read_result pl_image_begin(int64_t width, int64_t height, const pl_limits *limits,
                              pl_bitmap **bitmap, pl_buf *why);
/* Sets row `y` from palette indexes of `depth` bits. */
void pl_image_put_indexes(pl_bitmap *bitmap, int32_t y, const uint8_t *row, uint32_t depth,
                          const pl_palette *palette);
/* Says why, and returns PL_READ_DAMAGED. */
pl_read_result pl_image_damaged(pl_buf *why, const char *format, ...) PL_PRINTF(2, 3);

#endif
