/* Where something is drawn, and what that may cost. It borrows all that it points to. */
#ifndef PL_RENDER_SURFACE_H
#define PL_RENDER_SURFACE_H

#include "base/event.h"

typedef struct pl_surface {
    pl_bitmap *bitmap;
    int32_t x, y; /* of the drawing's origin on the bitmap */
    /* The dots that may still be painted. Drawing takes from it, and stops once it is negative, so
     * that fields heaped on each other cannot keep a printer busy for hours. */
    int64_t *allowance;
    const pl_sink *sink;
} pl_surface;

#endif
