/* A format on its way to the print queue. */
#include "lang/ezpl/interpreter.h"

#include <stdlib.h>

typedef struct batch {
    pl_ezpl_format *format;
    pl_size size;
    pl_layout layout;
    uint64_t copies;
} batch;

static bool make(void *context, uint64_t index, pl_label *label) {
    const batch *self = context;
    label->width = self->size.w;
    label->height = self->size.h;
    label->dpi = self->format->fixed.dpi;
    label->pos = self->format->fixed.pos;
    label->layout = self->layout;
    pl_ezpl_format_draw(self->format, index % self->copies != 0, label);
    return true;
}

static void release(void *context) {
    batch *self = context;
    pl_ezpl_format_assign(&self->format, NULL);
    free(self);
}

static bool is_flipped(const pl_model *model, const pl_ezpl_settings *settings, int32_t width) {
    const int64_t limit = pl_props_int(&model->firmware, "rotate_limit_mm", 0);
    const int64_t mm = settings->values[PL_EZPL_FLIP_MM];
    return mm > 0 &&
           mm <= (limit > 0 ? limit : (width + model->dots_per_mm - 1) / model->dots_per_mm);
}

static pl_layout lay_out(const pl_env *env, const pl_ezpl_settings *settings, pl_layout layout,
                         bool flipped) {
    const int32_t offset = pl_dots(settings->values[PL_EZPL_OFFSET_DOTS]);
    const int32_t turns = (int32_t)layout.rotation + settings->values[PL_EZPL_ROTATION] +
                          (flipped ? PL_ROTATE_180 : PL_ROTATE_0);
    layout.shift_x = pl_dots(settings->values[PL_EZPL_MARGIN_DOTS]);
    layout.shift_y = offset != 0 && pl_ezpl_has(env, "offset_moves_up") ? -offset : offset;
    layout.rotation = (pl_rotation)(turns % (PL_ROTATE_270 + 1));
    return layout;
}

static void warn_of_leaks(const pl_ezpl_parser *parser, bool flipped, bool uses_pages, pl_pos pos) {
    const struct {
        const char *command;
        pl_ezpl_setting setting;
        bool unusual;
    } suspects[] = {
        {"^P", PL_EZPL_PAGES, uses_pages && pl_ezpl_get(parser, PL_EZPL_PAGES) > 1},
        {"^C", PL_EZPL_COPIES, pl_ezpl_get(parser, PL_EZPL_COPIES) > 1},
        {"~R", PL_EZPL_FLIP_MM, flipped},
        {"^XSET,ROTATION,", PL_EZPL_ROTATION, pl_ezpl_get(parser, PL_EZPL_ROTATION) != 0},
        {"^XSET,DRAWMODE,", PL_EZPL_DRAW_MODE, pl_ezpl_get(parser, PL_EZPL_DRAW_MODE) != 0},
    };
    for (size_t i = 0; i < PL_COUNT(suspects); i++) {
        if (suspects[i].unusual && pl_ezpl_view_inherits(&parser->view, suspects[i].setting)) {
            pl_report(parser->env->sink, PL_WARNING, PL_CODE_LEAKED_SETTING, pos,
                      "%s%d from an earlier job is still in force; set it in this job",
                      suspects[i].command, pl_ezpl_get(parser, suspects[i].setting));
        }
    }
}

void pl_ezpl_print(pl_ezpl_parser *parser, pl_ezpl_format *format, uint64_t pages, pl_pos pos) {
    pl_env *env = parser->env;
    const pl_ezpl_settings settings = pl_ezpl_view_all(&parser->view);
    const pl_size size = pl_ezpl_label_size(env, &settings);
    const bool flipped = is_flipped(env->model, &settings, size.w);
    if (format == parser->format) {
        warn_of_leaks(parser, flipped, pages == (uint64_t)settings.values[PL_EZPL_PAGES], pos);
    }
    parser->recall.unprinted = false;
    pl_ezpl_view_publish(&parser->view, true);
    pl_setup setup = pl_ezpl_setup(env->model, &settings);
    setup.cut_partial = setup.cut_partial && parser->dialect->cuts_partly;
    if (setup.double_cut >= size.h && (setup.cut_every > 0 || setup.cut_batch)) {
        pl_report(env->sink, PL_ERROR, PL_CODE_BAD_PARAMETER, pos,
                  "the double cut must lie within the label's length, and is not made");
        setup.double_cut = 0;
    }
    if (!pl_allow_label(env, pos, size.w, size.h)) {
        return;
    }
    batch *self = pl_alloc(1, sizeof *self);
    self->size = size;
    self->layout = lay_out(env, &settings, format->fixed.layout, flipped);
    self->copies = (uint64_t)PL_MAX(settings.values[PL_EZPL_COPIES], 1);
    pl_ezpl_format_assign(&self->format, format);
    const uint64_t count = pages == PL_ENDLESS ? PL_ENDLESS : pages * self->copies;
    pl_submit(env, (pl_work){.type = PL_WORK_PRINT,
                             .pos = pos,
                             .setup = setup,
                             .batch = {count, make, release, self}});
}
