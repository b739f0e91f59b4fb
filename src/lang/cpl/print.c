/* From a finished format to work for the mechanism: the label's size, layout and setup. */
#include "lang/cpl/parser.h"

enum {
    HUNDREDTHS = 100,
    PERCENT = 100,
    WORD_DOTS = 16,
    BYTE_DOTS = 8,
    AUTOMATIC_INCHES = 6,
    ROTATED_SPEED = 2000,
};

static int32_t row_dots(const cpl_parser *parser, int32_t width, int32_t dot) {
    const pl_model *model = parser->env->model;
    const int32_t unit = parser->config.of[CPL_BYTE_WIDTHS] != 0 ? BYTE_DOTS : WORD_DOTS;
    const int32_t dots = (width * (pl_cpl_full_pitch(model) / dot) + HUNDREDTHS - 1) / HUNDREDTHS;
    return PL_MIN((dots + unit - 1) / unit * unit, model->head_dots / dot);
}

int32_t pl_cpl_row_dots(const cpl_parser *parser, const cpl_sheet *sheet) {
    return row_dots(parser, sheet->width, sheet->coarse ? 2 : 1);
}

int32_t pl_cpl_page_width(const cpl_parser *parser) {
    return row_dots(parser, parser->firmware->settings.config.of[CPL_WIDTH], 1);
}

static int32_t lowest_row(const cpl_parser *parser, const cpl_sheet *sheet) {
    int32_t rows = 0;
    for (size_t i = 0; sheet != NULL && i < sheet->label.field_count; i++) {
        const pl_rect box = pl_measure_field(parser->env->renderer, &sheet->label.fields[i],
                                             parser->env->model->dpi);
        rows = PL_MAX(rows, box.y + box.h);
    }
    return rows;
}

static int64_t automatic_rows(const cpl_parser *parser) {
    const int32_t own = lowest_row(parser, parser->format.batch->sheet);
    const int32_t background = lowest_row(parser, parser->firmware->background);
    return PL_MIN(PL_MAX(own, background), AUTOMATIC_INCHES * parser->plot.pen.pitch);
}

static bool has_turned_barcode(const pl_label *label) {
    for (size_t i = 0; i < label->field_count; i++) {
        if (label->fields[i].kind == PL_FIELD_BARCODE && label->fields[i].rotation % 2 != 0) {
            return true;
        }
    }
    return false;
}

static pl_setup setup_of(const cpl_parser *parser) {
    const pl_model *model = parser->env->model;
    const int32_t *of = parser->config.of;
    pl_setup setup = pl_cpl_setup(parser->firmware, &parser->config);
    setup.pace = parser->format.halt || of[CPL_AUTOCUT] != 0;
    setup.cut_every = setup.pace && model->cutter ? 1 : 0;
    if (of[CPL_ROTATED_SPEED] != CPL_OFF &&
        has_turned_barcode(&parser->format.batch->sheet->label)) {
        const int32_t slow = pl_cpl_speed(
            model, of[CPL_ROTATED_SPEED] == CPL_ON ? ROTATED_SPEED : of[CPL_ROTATED_SPEED]);
        setup.speed = PL_MIN(setup.speed, slow);
    }
    return setup;
}

static void report_leak(const cpl_parser *parser, const char *setting) {
    pl_report(parser->env->sink, PL_WARNING, PL_CODE_LEAKED_SETTING, parser->format.pos,
              "this label is printed with %s, which an earlier job has left in force", setting);
}

static void check_leaks(const cpl_parser *parser) {
    static const struct {
        cpl_slot slot;
        const char *name;
    } unusual[] = {{CPL_MIRROR, "VARIABLE MIRROR_LABEL ON"},
                   {CPL_ROTATE, "VARIABLE ROTATE_LABEL ON"},
                   {CPL_SHIFT_LEFT, "a VARIABLE SHIFT LEFT"}};
    const cpl_firmware *firmware = parser->firmware;
    for (size_t i = 0; i < PL_COUNT(unusual); i++) {
        const cpl_slot slot = unusual[i].slot;
        if (!parser->own[slot] && parser->config.of[slot] != 0 &&
            parser->config.of[slot] != firmware->saved.of[slot]) {
            report_leak(parser, unusual[i].name);
        }
    }
    if (parser->format.batch->sheet->coarse && firmware->coarse_left && !parser->has_pitch &&
        !parser->format.has_pitch && parser->format.inherited_fields == 0) {
        report_leak(parser, "the lower PITCH");
    }
}

static pl_layout layout_of(const cpl_parser *parser) {
    const int32_t *of = parser->config.of;
    const int32_t dot = parser->format.batch->sheet->coarse ? 2 : 1;
    const bool scaled =
        of[CPL_BLAZER_MODE] == CPL_SCALED_BLAZER && of[CPL_BLAZER_SCALE] != CPL_LEFT_OUT;
    const int32_t blazer = scaled ? of[CPL_BLAZER_SCALE] : PERCENT;
    return (pl_layout){.shift_x = -of[CPL_SHIFT_LEFT] * parser->plot.pen.pitch / HUNDREDTHS,
                       .scale_x = dot * PERCENT,
                       .scale_y = PL_MAX(dot * parser->format.dot_time * blazer / PERCENT, 1),
                       .mirror = of[CPL_MIRROR] != 0,
                       .rotation = of[CPL_ROTATE] != 0 ? PL_ROTATE_180 : PL_ROTATE_0};
}

static void feed(const cpl_parser *parser, pl_work_type type, int64_t dots) {
    pl_submit(parser->env, (pl_work){.type = type,
                                     .pos = parser->format.pos,
                                     .setup = parser->format.batch->setup,
                                     .dots = pl_dots(dots)});
}

void pl_cpl_print_format(cpl_parser *parser) {
    cpl_firmware *firmware = parser->firmware;
    const cpl_format *format = &parser->format;
    cpl_batch *batch = format->batch;
    const bool empty = batch->sheet->label.field_count == 0;
    const pl_layout layout = layout_of(parser);
    const int64_t rows = format->header == CPL_AUTOMATIC ? automatic_rows(parser) : format->rows;
    const int64_t height = (rows * layout.scale_y + PERCENT - 1) / PERCENT;
    const int32_t dots = pl_cpl_row_dots(parser, batch->sheet);
    const int32_t width = dots * layout.scale_x / PERCENT;
    batch->setup = setup_of(parser);
    if (batch->quantity == 0 || rows == 0) {
        if (empty && format->index) {
            feed(parser, PL_WORK_FORM_FEED,
                 parser->config.of[CPL_LABEL_LENGTH] * pl_cpl_full_pitch(parser->env->model) /
                     HUNDREDTHS);
        } else if (!empty && batch->quantity > 0) {
            pl_report(&parser->sink, PL_ERROR, PL_CODE_NOTHING_PRINTED, format->pos,
                      "the header gives the label no rows");
        }
    } else if (empty && batch->setup.stay && firmware->background == NULL) {
        feed(parser, PL_WORK_FEED, height * batch->quantity);
    } else if (pl_allow_label(&parser->checks, format->pos, width, height)) {
        check_leaks(parser);
        batch->shape = (pl_label){.width = width,
                                  .height = (int32_t)height,
                                  .dpi = parser->env->model->dpi,
                                  .pos = format->pos,
                                  .layout = layout};
        batch->across_dots = dots / batch->across;
        pl_cpl_sheet_hold(&batch->background, firmware->background);
        pl_cpl_batch_hold(&firmware->last_batch, batch);
        pl_cpl_batch_submit(batch);
    }
}
