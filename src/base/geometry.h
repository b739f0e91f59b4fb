/* Sizes and rectangles in dots. x runs right, y runs down, and far edges are excluded. */
#ifndef PL_BASE_GEOMETRY_H
#define PL_BASE_GEOMETRY_H

#include <stdint.h>

/* No coordinate or length in a label is larger, so that sums of a few cannot overflow. */
#define PL_DOTS_MAX 1000000

typedef struct pl_size {
    int32_t w, h;
} pl_size;

typedef struct pl_rect {
    int32_t x, y, w, h;
} pl_rect;

/* Clockwise quarter turns. */
typedef enum pl_rotation { PL_ROTATE_0, PL_ROTATE_90, PL_ROTATE_180, PL_ROTATE_270 } pl_rotation;

static inline int32_t pl_dots(int64_t value) {
    return value > PL_DOTS_MAX ? PL_DOTS_MAX : value < -PL_DOTS_MAX ? -PL_DOTS_MAX : (int32_t)value;
}

#endif
