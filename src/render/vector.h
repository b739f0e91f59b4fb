/* Curves and slanted lines, drawn by cairo without antialiasing and added to a bitmap. */
#ifndef PL_RENDER_VECTOR_H
#define PL_RENDER_VECTOR_H

#include "base/bitmap.h"
#include "base/geometry.h"
#include "render/cairo_library.h"

/* Fills or strokes in the bitmap's coordinates. It is called once for each tile of a large area. */
typedef void (*pl_vector_art)(const pl_cairo *cairo, const void *context);

/* Adds what `art` draws within `area`. */
void pl_vector_draw(pl_bitmap *target, pl_rect area, pl_vector_art art, const void *context);

/* Converts bytes between a bitmap's order of dots and that of cairo's A1 format, either way. */
void pl_vector_reorder(uint8_t *to, const uint8_t *from, size_t len);

#endif
