/* Drawing on packed bitmaps, a word at a time. Everything is clipped to the bitmap, so the cost
 * depends on what shows. A target and a source are never the same bitmap. */
#ifndef PL_RENDER_RASTER_H
#define PL_RENDER_RASTER_H

#include "label/label.h"
#include "render/rect.h"

/* `from` dots become `to` dots. Both are positive. */
typedef struct pl_scale {
    int32_t to, from;
} pl_scale;

enum { PL_TILE_SIZE = 8 };

/* A pattern that repeats every eight dots: a byte for each row. */
typedef struct pl_tile {
    uint8_t rows[PL_TILE_SIZE];
} pl_tile;

static inline pl_rect pl_raster_bounds(const pl_bitmap *bitmap) {
    return (pl_rect){0, 0, bitmap->width, bitmap->height};
}

static inline void pl_raster_set(pl_bitmap *bitmap, int32_t x, int32_t y) {
    pl_bitmap_row(bitmap, y)[x >> 3] |= (uint8_t)(0x80 >> (x & 7));
}

void pl_raster_fill(pl_bitmap *target, pl_rect rect, pl_ink ink);
/* Puts the top left corner of `source` at (x, y). */
void pl_raster_blit(pl_bitmap *target, const pl_bitmap *source, int32_t x, int32_t y, pl_ink ink);
/* Adds the black dots of `source`, scaled, with its top left corner at (x, y). */
void pl_raster_stretch(pl_bitmap *target, const pl_bitmap *source, int32_t x, int32_t y,
                       pl_scale across, pl_scale down);
/* Keeps only the dots that the tile has. The bitmap's corner is at (x, y) of the tiled plane. */
void pl_raster_screen(pl_bitmap *target, const pl_tile *tile, int32_t x, int32_t y);

/* Both resize `target` and replace its dots. */
void pl_raster_turn(pl_bitmap *target, const pl_bitmap *source, pl_rotation rotation);
void pl_raster_mirror(pl_bitmap *target, const pl_bitmap *source);

/* The number of black dots in `rect`, and the box around them, which is {0} if there are none. */
int64_t pl_raster_count(const pl_bitmap *bitmap, pl_rect rect);
pl_rect pl_raster_ink(const pl_bitmap *bitmap, pl_rect rect);

#endif
