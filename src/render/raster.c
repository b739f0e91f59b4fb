#include "render/raster.h"

#include "render/hot.h"
#include "render/word.h"

/* A source this narrow fits one word at any offset within a byte. */
enum { NARROW_DOTS = PL_WORD_DOTS - 7 };

/* The words of a row that a rectangle touches, and its share of the outer two. */
typedef struct columns {
    size_t first, last; /* byte offsets */
    uint64_t first_mask, last_mask;
} columns;

static columns columns_of(pl_rect rect) {
    uint32_t left = (uint32_t)rect.x;
    uint32_t right = left + (uint32_t)rect.w - 1;
    columns span = {
        .first = (size_t)(left / PL_WORD_DOTS) * PL_WORD_BYTES,
        .last = (size_t)(right / PL_WORD_DOTS) * PL_WORD_BYTES,
        .first_mask = UINT64_MAX >> (left % PL_WORD_DOTS),
        .last_mask = UINT64_MAX << (PL_WORD_DOTS - 1 - right % PL_WORD_DOTS),
    };
    if (span.first == span.last) {
        span.first_mask &= span.last_mask;
        span.last_mask = span.first_mask;
    }
    return span;
}

static uint64_t mask_at(const columns *span, size_t offset) {
    return offset == span->first  ? span->first_mask
           : offset == span->last ? span->last_mask
                                  : UINT64_MAX;
}

PL_ALWAYS_INLINE void apply(uint8_t *bytes, uint64_t dots, uint64_t mask, pl_ink ink) {
    uint64_t word;
    memcpy(&word, bytes, sizeof word);
    dots = htobe64(dots & mask);
    switch (ink) {
    case PL_INK_BLACK:
        word |= dots;
        break;
    case PL_INK_WHITE:
        word &= ~dots;
        break;
    case PL_INK_XOR:
        word ^= dots;
        break;
    case PL_INK_OPAQUE:
        word = (word & ~htobe64(mask)) | dots;
        break;
    }
    memcpy(bytes, &word, sizeof word);
}

void pl_raster_fill(pl_bitmap *target, pl_rect rect, pl_ink ink) {
    rect = pl_rect_intersect(rect, pl_raster_bounds(target));
    if (pl_rect_empty(rect)) {
        return;
    }
    columns span = columns_of(rect);
    size_t stride = target->stride;
    uint8_t *row = pl_bitmap_row(target, rect.y);
    for (int32_t rows = rect.h; rows > 0; rows--, row += stride) {
        for (size_t at = span.first; at <= span.last; at += PL_WORD_BYTES) {
            apply(row + at, UINT64_MAX, mask_at(&span, at), ink);
        }
    }
}

/* Most glyphs: one unaligned word a row. What it covers beyond the source is left as it was. */
PL_ALWAYS_INLINE void blit_narrow(pl_bitmap *target, const pl_bitmap *source, int32_t x,
                                  int32_t y) {
    uint8_t *to = pl_bitmap_row(target, y) + x / 8;
    const uint8_t *from = source->bits;
    const uint8_t *end = from + (size_t)source->height * source->stride;
    size_t stride = target->stride;
    int shift = x % 8;
#pragma GCC unroll 4
    for (; from < end; from += PL_WORD_BYTES, to += stride) {
        apply(to, pl_word_load(from) >> shift, UINT64_MAX, PL_INK_BLACK);
    }
}

/* `rect` is the part of the target that the source covers. Each word of the target takes its dots
 * from two neighbouring words of the source; those from outside the source's row are masked. */
PL_ALWAYS_INLINE void blit_words(pl_bitmap *target, const pl_bitmap *source, int32_t x, int32_t y,
                                 pl_rect rect, pl_ink ink) {
    columns span = columns_of(rect);
    int32_t start = (int32_t)span.first * 8 - x; /* in the source; above -64 */
    uint32_t shift = (uint32_t)start % PL_WORD_DOTS;
    size_t second = start < 0 ? 0 : ((size_t)start / PL_WORD_DOTS + 1) * PL_WORD_BYTES;
    size_t target_stride = target->stride;
    size_t source_stride = source->stride;
    uint8_t *to = pl_bitmap_row(target, rect.y);
    const uint8_t *row = pl_bitmap_row(source, rect.y - y) + second;
    for (int32_t rows = rect.h; rows > 0; rows--, to += target_stride, row += source_stride) {
        const uint8_t *from = row;
        uint64_t left = start < 0 ? 0 : pl_word_load(from - PL_WORD_BYTES);
        uint64_t mask = span.first_mask;
        size_t at = span.first;
        for (; at < span.last; at += PL_WORD_BYTES, from += PL_WORD_BYTES) {
            uint64_t right = pl_word_load(from);
            apply(to + at, left << shift | right >> 1 >> (PL_WORD_DOTS - 1 - shift), mask, ink);
            left = right;
            mask = UINT64_MAX;
        }
        uint64_t rest = pl_word_load(from) >> 1 >> (PL_WORD_DOTS - 1 - shift);
        apply(to + at, left << shift | rest, span.last_mask, ink);
    }
}

PL_HOT void pl_raster_blit(pl_bitmap *target, const pl_bitmap *source, int32_t x, int32_t y,
                           pl_ink ink) {
    if (ink == PL_INK_BLACK && source->width <= NARROW_DOTS && x >= 0 && y >= 0 &&
        x + source->width <= target->width && y + source->height <= target->height) {
        blit_narrow(target, source, x, y);
        return;
    }
    pl_rect rect = pl_rect_move(pl_raster_bounds(source), x, y);
    rect = pl_rect_intersect(rect, pl_raster_bounds(target));
    if (pl_rect_empty(rect)) {
        return;
    }
    /* The commonest ink gets a loop of its own. */
    if (ink == PL_INK_BLACK) {
        blit_words(target, source, x, y, rect, PL_INK_BLACK);
    } else {
        blit_words(target, source, x, y, rect, ink);
    }
}

/* The first dot of that colour from `x` on, or `end`. */
static int32_t find_dot(const uint8_t *row, int32_t x, int32_t end, bool black) {
    while (x < end) {
        uint64_t word = pl_word_load(row + (size_t)(x / PL_WORD_DOTS) * PL_WORD_BYTES);
        word = (black ? word : ~word) << (x % PL_WORD_DOTS);
        if (word != 0) {
            return PL_MIN(x + __builtin_clzll(word), end);
        }
        x += PL_WORD_DOTS - x % PL_WORD_DOTS;
    }
    return end;
}

/* A source of `length` dots, scaled and put at `origin`, along one axis of a target. */
typedef struct axis {
    int32_t origin, limit;
    pl_scale scale;
    int32_t first, end; /* the source's dots that can show */
} axis;

static axis axis_of(int32_t origin, int32_t limit, int32_t length, pl_scale scale) {
    int64_t first = -(int64_t)origin * scale.from / scale.to;
    int64_t end = ((int64_t)limit - origin) * scale.from / scale.to + 1;
    return (axis){origin, limit, scale, (int32_t)PL_CLAMP(first, 0, length),
                  (int32_t)PL_CLAMP(end, 0, length)};
}

/* Where the source's dots from `first` to `end` lie. A run never shrinks to nothing. */
static void axis_map(const axis *along, int32_t first, int32_t end, int32_t *at, int32_t *length) {
    int64_t from = along->origin + (int64_t)first * along->scale.to / along->scale.from;
    int64_t to = along->origin + (int64_t)end * along->scale.to / along->scale.from;
    to = PL_MAX(to, from + 1);
    *at = (int32_t)PL_CLAMP(from, 0, along->limit);
    *length = (int32_t)PL_CLAMP(to, 0, along->limit) - *at;
}

void pl_raster_stretch(pl_bitmap *target, const pl_bitmap *source, int32_t x, int32_t y,
                       pl_scale across, pl_scale down) {
    axis horizontal = axis_of(x, target->width, source->width, across);
    axis vertical = axis_of(y, target->height, source->height, down);
    for (int32_t line = vertical.first; line < vertical.end; line++) {
        const uint8_t *row = pl_bitmap_row(source, line);
        pl_rect run;
        axis_map(&vertical, line, line + 1, &run.y, &run.h);
        int32_t first = find_dot(row, horizontal.first, horizontal.end, true);
        while (first < horizontal.end) {
            int32_t end = find_dot(row, first, horizontal.end, false);
            axis_map(&horizontal, first, end, &run.x, &run.w);
            pl_raster_fill(target, run, PL_INK_BLACK);
            first = find_dot(row, end, horizontal.end, true);
        }
    }
}

void pl_raster_screen(pl_bitmap *target, const pl_tile *tile, int32_t x, int32_t y) {
    const uint64_t every_byte = UINT64_MAX / UINT8_MAX;
    uint32_t shift = (uint32_t)x % PL_TILE_SIZE;
    for (int32_t line = 0; line < target->height; line++) {
        uint32_t dots = tile->rows[(uint32_t)(y + line) % PL_TILE_SIZE];
        uint8_t shifted = (uint8_t)(dots << shift | dots >> (PL_TILE_SIZE - shift));
        uint8_t *row = pl_bitmap_row(target, line);
        for (size_t at = 0; at < target->stride; at += PL_WORD_BYTES) {
            apply(row + at, ~(shifted * every_byte), UINT64_MAX, PL_INK_WHITE);
        }
    }
}

PL_HOT int64_t pl_raster_count(const pl_bitmap *bitmap, pl_rect rect) {
    rect = pl_rect_intersect(rect, pl_raster_bounds(bitmap));
    if (pl_rect_empty(rect)) {
        return 0;
    }
    columns span = columns_of(rect);
    int64_t count = 0;
    for (size_t at = span.first; at <= span.last; at += PL_WORD_BYTES) {
        uint64_t mask = mask_at(&span, at);
        const uint8_t *word = pl_bitmap_row(bitmap, rect.y) + at;
        for (int32_t line = 0; line < rect.h; line++) {
            count +=
                __builtin_popcountll(pl_word_load(word + (size_t)line * bitmap->stride) & mask);
        }
    }
    return count;
}

pl_rect pl_raster_ink(const pl_bitmap *bitmap, pl_rect rect) {
    rect = pl_rect_intersect(rect, pl_raster_bounds(bitmap));
    pl_rect ink = {0};
    if (pl_rect_empty(rect)) {
        return ink;
    }
    columns span = columns_of(rect);
    for (size_t at = span.first; at <= span.last; at += PL_WORD_BYTES) {
        uint64_t mask = mask_at(&span, at);
        uint64_t any = 0;
        int32_t top = 0;
        int32_t bottom = 0;
        for (int32_t line = rect.y; line < rect.y + rect.h; line++) {
            uint64_t word = pl_word_load(pl_bitmap_row(bitmap, line) + at) & mask;
            top = any == 0 ? line : top;
            bottom = word != 0 ? line + 1 : bottom;
            any |= word;
        }
        if (any != 0) {
            int32_t left = __builtin_clzll(any);
            int32_t width = PL_WORD_DOTS - left - __builtin_ctzll(any);
            ink = pl_rect_union(ink, (pl_rect){(int32_t)at * 8 + left, top, width, bottom - top});
        }
    }
    return ink;
}
