/* Fills, frames, ellipses and diagonals, upright and without their patterns. */
#ifndef PL_RENDER_FIGURE_H
#define PL_RENDER_FIGURE_H

#include "render/raster.h"

/* What the figure covers, with its own (x, y) at (0, 0). */
pl_rect pl_figure_extent(const pl_figure *figure);
void pl_figure_paint(const pl_figure *figure, pl_bitmap *target, int32_t x, int32_t y);
const pl_tile *pl_pattern_tile(pl_pattern pattern);

#endif
