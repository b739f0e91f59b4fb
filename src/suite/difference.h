/* The picture of how two labels differ. */
#ifndef PL_SUITE_DIFFERENCE_H
#define PL_SUITE_DIFFERENCE_H

#include "base/bitmap.h"
#include "base/buf.h"

/* As CSS writes them. Orange and blue stay apart for the colour-blind. */
#define PL_COLOUR_LOST "#d9480f"
#define PL_COLOUR_GAINED "#1864d8"
#define PL_COLOUR_KEPT "#cfd3d8"

/* Appends a PNG in those colours, with a tint around the changes so that one dot can be found. */
void pl_difference_draw(const pl_bitmap *expected, const pl_bitmap *actual, pl_buf *png);

#endif
