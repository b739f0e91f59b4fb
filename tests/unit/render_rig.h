/* What the renderer's tests share: a renderer with a label to fill, and pictures drawn in ASCII. */
#ifndef PL_TESTS_RENDER_RIG_H
#define PL_TESTS_RENDER_RIG_H

#include "render/measure.h"
#include "render/raster.h"
#include "render/render.h"

#include <setjmp.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

typedef struct render_rig {
    pl_limits limits;
    pl_renderer *renderer;
    pl_label label;
    pl_sink sink;
    size_t raised[PL_CODE_COUNT];
    pl_buf messages;
} render_rig;

static inline void rig_note(void *context, const pl_event *event) {
    render_rig *rig = context;
    rig->raised[event->diagnostic.code]++;
    pl_buf_printf(&rig->messages, "%s\n", event->diagnostic.message);
}

static inline int rig_set_up(void **state) {
    render_rig *rig = pl_alloc(1, sizeof *rig);
    rig->limits = pl_limits_default();
    rig->renderer = pl_renderer_new(&rig->limits);
    rig->sink = (pl_sink){rig_note, rig};
    *state = rig;
    return 0;
}

static inline int rig_tear_down(void **state) {
    render_rig *rig = *state;
    pl_renderer_free(rig->renderer);
    pl_label_close(&rig->label);
    pl_buf_close(&rig->messages);
    free(rig);
    return 0;
}

#define RIG_TEST(test) cmocka_unit_test_setup_teardown(test, rig_set_up, rig_tear_down)

static inline void rig_begin(render_rig *rig, int32_t width, int32_t height) {
    pl_label_clear(&rig->label);
    rig->label.width = width;
    rig->label.height = height;
    rig->label.dpi = 203;
    rig->label.layout = (pl_layout){0};
}

/* On paper of the label's own size. */
static inline pl_page rig_print(render_rig *rig) {
    const pl_label *label = &rig->label;
    pl_placement whole = {.width = label->width, .height = label->height, .rows = label->height};
    return pl_render(rig->renderer, label, &whole, &rig->sink);
}

static inline int64_t black_dots(const pl_bitmap *bitmap) {
    return pl_raster_count(bitmap, pl_raster_bounds(bitmap));
}

static inline void assert_rect(pl_rect rect, int32_t x, int32_t y, int32_t w, int32_t h) {
    if (rect.x != x || rect.y != y || rect.w != w || rect.h != h) {
        fail_msg("%d %d %d %d is not %d %d %d %d", rect.x, rect.y, rect.w, rect.h, x, y, w, h);
    }
}

/* `rows` has # for black and . for white, with a space between rows. */
static inline void assert_picture(const pl_bitmap *bitmap, const char *rows) {
    pl_buf seen = {0};
    for (int32_t y = 0; y < bitmap->height; y++) {
        pl_buf_add_text(&seen, y > 0 ? " " : "");
        for (int32_t x = 0; x < bitmap->width; x++) {
            pl_buf_add_byte(&seen, pl_bitmap_dot(bitmap, x, y) ? '#' : '.');
        }
    }
    assert_string_equal(pl_buf_text(&seen), rows);
    pl_buf_close(&seen);
}

static inline void assert_same_dots(const pl_bitmap *a, const pl_bitmap *b) {
    assert_int_equal(a->width, b->width);
    assert_int_equal(a->height, b->height);
    assert_memory_equal(a->bits, b->bits, a->stride * (size_t)a->height);
}

#endif
