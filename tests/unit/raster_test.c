/* The word-wide raster operations, against the same done dot by dot on seeded random cases. */
#include "render_rig.h"

#include "base/random.h"

enum { ROUNDS = 400 };

static int32_t between(uint64_t *seed, int32_t low, int32_t high) {
    return low + (int32_t)pl_random_below(seed, (uint32_t)(high - low + 1));
}

static pl_bitmap *noise(uint64_t *seed, uint32_t one_in) {
    pl_bitmap *bitmap = pl_bitmap_new(between(seed, 1, 200), between(seed, 1, 20));
    for (int32_t y = 0; y < bitmap->height; y++) {
        for (int32_t x = 0; x < bitmap->width; x++) {
            if (pl_random_below(seed, one_in) == 0) {
                pl_raster_set(bitmap, x, y);
            }
        }
    }
    return bitmap;
}

static pl_rect any_rect(uint64_t *seed) {
    return (pl_rect){between(seed, -70, 200), between(seed, -5, 15), between(seed, 0, 200),
                     between(seed, 0, 20)};
}

static bool inside(pl_rect rect, int32_t x, int32_t y) {
    return x >= rect.x && x < rect.x + rect.w && y >= rect.y && y < rect.y + rect.h;
}

static bool dot(const pl_bitmap *bitmap, int32_t x, int32_t y) {
    return inside(pl_raster_bounds(bitmap), x, y) && pl_bitmap_dot(bitmap, x, y);
}

static bool inked(bool under, bool over, pl_ink ink) {
    return ink == PL_INK_BLACK   ? under || over
           : ink == PL_INK_WHITE ? under && !over
           : ink == PL_INK_XOR   ? under != over
                                 : over;
}

/* Builds the expected picture from a condition on x and y. Comparing bytes checks the padding too.
 */
#define ASSERT_DOTS(bitmap, condition)                                                             \
    do {                                                                                           \
        pl_bitmap *expected = pl_bitmap_new((bitmap)->width, (bitmap)->height);                    \
        for (int32_t i = 0; i < expected->width * expected->height; i++) {                         \
            int32_t x = i % expected->width;                                                       \
            int32_t y = i / expected->width;                                                       \
            if (condition) {                                                                       \
                pl_raster_set(expected, x, y);                                                     \
            }                                                                                      \
        }                                                                                          \
        assert_same_dots(bitmap, expected);                                                        \
        pl_bitmap_unref(expected);                                                                 \
    } while (0)

static void fills_and_blits_ink_only_their_own_dots(void **state) {
    (void)state;
    uint64_t seed = 1;
    for (int round = 0; round < 4 * ROUNDS; round++) {
        pl_ink ink = (pl_ink)(round % 4);
        pl_bitmap *before = noise(&seed, 2);
        pl_bitmap *source = noise(&seed, 2);
        pl_bitmap *filled = pl_bitmap_copy(before);
        pl_bitmap *blitted = pl_bitmap_copy(before);
        pl_rect rect = any_rect(&seed);
        pl_rect covered = pl_rect_move(pl_raster_bounds(source), rect.x, rect.y);
        pl_raster_fill(filled, rect, ink);
        pl_raster_blit(blitted, source, rect.x, rect.y, ink);
        ASSERT_DOTS(filled,
                    inside(rect, x, y) ? inked(dot(before, x, y), true, ink) : dot(before, x, y));
        ASSERT_DOTS(blitted, inside(covered, x, y) ? inked(dot(before, x, y),
                                                           dot(source, x - rect.x, y - rect.y), ink)
                                                   : dot(before, x, y));
        pl_bitmap_unref(before);
        pl_bitmap_unref(source);
        pl_bitmap_unref(filled);
        pl_bitmap_unref(blitted);
    }
}

static void narrow_sources_land_at_every_offset(void **state) {
    (void)state;
    pl_bitmap *source = pl_bitmap_new(0, 0);
    pl_bitmap *target = pl_bitmap_new(0, 0);
    for (int32_t width = 1; width <= 65; width++) {
        pl_bitmap_reset(source, width, 2);
        pl_raster_fill(source, pl_raster_bounds(source), PL_INK_BLACK);
        for (int32_t left = 0; left + width <= 128; left++) {
            pl_bitmap_reset(target, 128, 3);
            pl_raster_blit(target, source, left, 1, PL_INK_BLACK);
            ASSERT_DOTS(target, inside((pl_rect){left, 1, width, 2}, x, y));
        }
    }
    pl_bitmap_unref(source);
    pl_bitmap_unref(target);
}

static void turns_and_the_mirror_move_every_dot(void **state) {
    (void)state;
    uint64_t seed = 2;
    pl_bitmap *target = pl_bitmap_new(0, 0);
    for (int round = 0; round < ROUNDS; round++) {
        pl_bitmap *source = noise(&seed, round % 2 == 0 ? 2 : 40);
        int32_t right = source->width - 1;
        int32_t bottom = source->height - 1;
        pl_raster_turn(target, source, PL_ROTATE_90);
        assert_rect(pl_raster_bounds(target), 0, 0, source->height, source->width);
        ASSERT_DOTS(target, dot(source, y, bottom - x));
        pl_raster_turn(target, source, PL_ROTATE_180);
        ASSERT_DOTS(target, dot(source, right - x, bottom - y));
        pl_raster_turn(target, source, PL_ROTATE_270);
        ASSERT_DOTS(target, dot(source, right - y, x));
        pl_raster_mirror(target, source);
        ASSERT_DOTS(target, dot(source, right - x, y));
        pl_bitmap_unref(source);
    }
    pl_bitmap_unref(target);
}

static void stretching_repeats_dots_and_screening_drops_them(void **state) {
    (void)state;
    uint64_t seed = 3;
    const pl_tile tile = {{0x81, 0x42, 0x13, 0xF0, 0x0F, 0xAA, 0x01, 0xFE}};
    pl_bitmap *target = pl_bitmap_new(0, 0);
    for (int round = 0; round < ROUNDS; round++) {
        pl_bitmap *source = noise(&seed, 2);
        pl_rect at = any_rect(&seed);
        int32_t across = between(&seed, 1, 9);
        int32_t down = between(&seed, 1, 4);
        pl_bitmap_reset(target, 250, 30);
        pl_raster_stretch(target, source, at.x, at.y, (pl_scale){across, 1}, (pl_scale){down, 1});
        ASSERT_DOTS(target,
                    x >= at.x && y >= at.y && dot(source, (x - at.x) / across, (y - at.y) / down));
        pl_raster_turn(target, source, PL_ROTATE_0);
        pl_raster_screen(target, &tile, at.x, at.y);
        ASSERT_DOTS(target,
                    dot(source, x, y) &&
                        (tile.rows[(y + at.y + 80) % 8] << (x + at.x + 80) % 8 & 0x80) != 0);
        pl_bitmap_unref(source);
    }
    pl_bitmap_unref(target);
}

static void ink_is_counted_and_boxed(void **state) {
    (void)state;
    uint64_t seed = 4;
    for (int round = 0; round < ROUNDS; round++) {
        pl_bitmap *bitmap = noise(&seed, round % 2 == 0 ? 3 : 150);
        pl_rect rect = any_rect(&seed);
        int64_t count = 0;
        pl_rect box = {0};
        for (int32_t y = rect.y; y < rect.y + rect.h; y++) {
            for (int32_t x = rect.x; x < rect.x + rect.w; x++) {
                count += dot(bitmap, x, y);
                box = pl_rect_union(box, (pl_rect){x, y, dot(bitmap, x, y), 1});
            }
        }
        assert_int_equal(pl_raster_count(bitmap, rect), count);
        assert_rect(pl_raster_ink(bitmap, rect), box.x, box.y, box.w, box.h);
        pl_bitmap_unref(bitmap);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(fills_and_blits_ink_only_their_own_dots),
        cmocka_unit_test(narrow_sources_land_at_every_offset),
        cmocka_unit_test(turns_and_the_mirror_move_every_dot),
        cmocka_unit_test(stretching_repeats_dots_and_screening_drops_them),
        cmocka_unit_test(ink_is_counted_and_boxed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
