#include "render/vector.h"

#include "render/raster.h"
#include "render/word.h"

/* Bounds the memory, and keeps below the 32767 dots that a cairo surface can have. */
enum { TILE_DOTS = 2048 };

void pl_vector_reorder(uint8_t *to, const uint8_t *from, size_t len) {
    for (size_t at = 0; at < len; at += PL_WORD_BYTES) {
        uint64_t word = 0;
        size_t count = PL_MIN(len - at, sizeof word);
        memcpy(&word, from + at, count);
        if (BYTE_ORDER == LITTLE_ENDIAN) {
            word = pl_word_reverse_each_byte(word);
        }
        memcpy(to + at, &word, count);
    }
}

static void draw_tile(pl_cairo *cairo, pl_bitmap *target, pl_rect area, pl_vector_art art,
                      const void *context) {
    pl_bitmap *tile = pl_bitmap_new(area.w, area.h);
    cairo_surface_t *surface = cairo->image_surface_create_for_data(
        tile->bits, CAIRO_FORMAT_A1, area.w, area.h, (int)tile->stride);
    cairo->context = cairo->create(surface);
    cairo->set_antialias(cairo->context, CAIRO_ANTIALIAS_NONE);
    cairo->translate(cairo->context, -area.x, -area.y);
    art(cairo, context);
    cairo->destroy(cairo->context);
    cairo->surface_destroy(surface);
    pl_vector_reorder(tile->bits, tile->bits, (size_t)area.h * tile->stride);
    pl_raster_blit(target, tile, area.x, area.y, PL_INK_BLACK);
    pl_bitmap_unref(tile);
}

void pl_vector_draw(pl_bitmap *target, pl_rect area, pl_vector_art art, const void *context) {
    pl_cairo cairo = pl_cairo_load();
    area = pl_rect_intersect(area, pl_raster_bounds(target));
    for (int32_t y = area.y; y < area.y + area.h; y += TILE_DOTS) {
        for (int32_t x = area.x; x < area.x + area.w; x += TILE_DOTS) {
            pl_rect tile = {x, y, TILE_DOTS, TILE_DOTS};
            draw_tile(&cairo, target, pl_rect_intersect(tile, area), art, context);
        }
    }
}
