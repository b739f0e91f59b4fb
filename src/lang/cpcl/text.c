/* The text commands of a label. */
#include "lang/cpcl/parser.h"

enum {
    POINTS_PER_INCH = 72,
    LARGEST_POINTS = 999,
    POINT_DECIMALS = 2,
    POINT_SCALE = 100,
    TRIAL_EM = 200,
    LARGEST_EM = 4000,
    MOST_MAGNIFICATION = 16,
    MOST_SPACING = 255,
    MOST_BOLD = 5,
    WATERMARK_GREY = 96,
    DEGREES_PER_TURN = 90,
};

/* The `min` of a text row: how it names its font. */
typedef enum sizing { RESIDENT, SCALED, FITTED } sizing;

static int32_t read_points(const pl_cpcl_parser *parser, pl_args *args, const char *name) {
    const int64_t points = pl_args_fixed(args, name, POINT_DECIMALS);
    if (points < POINT_SCALE || points > (int64_t)LARGEST_POINTS * POINT_SCALE) {
        pl_args_fail(args, "%s must be from 1 to %d points", name, LARGEST_POINTS);
        return 1;
    }
    const int64_t per_inch = (int64_t)POINTS_PER_INCH * POINT_SCALE;
    return pl_dots((points * parser->env->model->dpi + per_inch / 2) / per_inch);
}

static void read_scalable_font(pl_cpcl_parser *parser, pl_args *args, sizing kind,
                               pl_cpcl_pen *pen) {
    const pl_span name = pl_args_word(args, "font");
    pl_size em = {TRIAL_EM, TRIAL_EM};
    if (kind == FITTED) {
        pen->fit.w = pl_cpcl_length(parser, args, "width", 1, PL_CPCL_LONGEST_FEED);
        pen->fit.h = pl_cpcl_length(parser, args, "height", 1, LARGEST_EM);
    } else {
        em.w = read_points(parser, args, "width");
        em.h = read_points(parser, args, "height");
    }
    if (!args->failed) {
        pen->field.text.style = pl_cpcl_scalable_style(parser, name, em, pl_args_pos(args, name));
    }
}

static void read_font_group(pl_cpcl_parser *parser, pl_args *args, pl_cpcl_pen *pen) {
    pl_args_next(args);
    const int32_t group = pl_args_int(args, "group", 0, PL_CPCL_FONT_GROUPS - 1);
    if (parser->session == PL_CPCL_LABEL) {
        pen->fonts = parser->font_groups[group];
    }
    if (pen->fonts.len == 0) {
        pl_args_fail(args, "no FG command of this label defines the font group %d", group);
    }
}

/* Reads all of a text command but its data. */
static pl_cpcl_pen read_pen(pl_cpcl_parser *parser, const pl_command *command, pl_args *args) {
    pl_cpcl_pen pen = {.field = {.kind = PL_FIELD_TEXT, .rotation = (pl_rotation)command->value}};
    pl_text_style *style = &pen.field.text.style;
    if (command->min != RESIDENT) {
        read_scalable_font(parser, args, (sizing)command->min, &pen);
    } else if (pl_span_is(pl_args_peek(args), "FG")) {
        read_font_group(parser, args, &pen);
    } else {
        *style = pl_cpcl_read_font(parser, args);
    }
    if (command->min != RESIDENT && command->value == PL_ROTATE_0) {
        pen.field.rotation = (pl_rotation)pl_cpcl_get(parser, PL_CPCL_ROTATE);
    }
    style->inverse = (command->flags & PL_CPCL_INVERSE) != 0;
    if ((command->flags & PL_CPCL_WATERMARK) != 0) {
        const int32_t grey = pl_cpcl_get(parser, PL_CPCL_BACKGROUND);
        style->grey = (uint8_t)(grey > 0 ? grey : WATERMARK_GREY);
    }
    pen.field.x = pl_cpcl_coordinate(parser, args, "x");
    pen.field.y = pl_cpcl_coordinate(parser, args, "y");
    return pen;
}

static void fit_to_window(pl_renderer *renderer, pl_text *text, pl_size window) {
    pl_font *font = &text->style.font;
    const pl_size trial = pl_measure_text(renderer, text);
    font->width = PL_CLAMP(TRIAL_EM * window.w / PL_MAX(trial.w, 1), 1, LARGEST_EM);
    font->height = PL_CLAMP(TRIAL_EM * window.h / PL_MAX(trial.h, 1), 1, LARGEST_EM);
    /* Advances are whole dots, so the first estimate can be a little too wide. */
    for (int32_t width = pl_measure_text(renderer, text).w; width > window.w && font->width > 1;
         width = pl_measure_text(renderer, text).w) {
        font->width = PL_CLAMP(font->width * window.w / width, 1, font->width - 1);
    }
}

/* The font that makes the text widest within the room up to the end point, else the narrowest. */
static void choose_from_group(pl_cpcl_parser *parser, pl_field *field, pl_span fonts) {
    const int32_t room = pl_cpcl_room_ahead(parser, field);
    pl_text trial = field->text;
    const pl_text_style asked = trial.style;
    int32_t best = -1;
    for (pl_span name = pl_span_word(&fonts); name.len > 0; name = pl_span_word(&fonts)) {
        int64_t size = 0;
        pl_span_int(pl_span_word(&fonts), &size);
        trial.style = pl_cpcl_font_style(parser, name, PL_MAX(pl_dots(size), 0), NULL);
        trial.style.inverse = asked.inverse;
        trial.style.grey = asked.grey;
        const int32_t width = pl_measure_text(parser->env->renderer, &trial).w;
        if (best < 0 || (best > room ? width < best : width > best && width <= room)) {
            best = width;
            field->text = trial;
        }
    }
}

/* `!<NAME` stands for the first line of a stored file, or for the date or the time. */
static pl_span include_file(pl_cpcl_parser *parser, pl_span name, pl_pos pos, pl_buf *clock) {
    const bool is_time = pl_span_is(name, "TIME");
    if ((is_time || pl_span_is(name, "DATE")) && pl_cpcl_file_find(parser->env, name) == NULL) {
        pl_cpcl_clock_text(parser->env, is_time, clock);
        return pl_buf_span(clock);
    }
    const pl_object *file = pl_cpcl_file_need(parser->env, name, pos);
    pl_span line = {0};
    if (file != NULL) {
        pl_span rest =
            pl_span_head(pl_blob_span(file->data), (size_t)parser->env->limits->line_bytes);
        pl_span_line(&rest, &line);
    }
    return line;
}

/* Gives the pen's field its text. False if there is none. */
static bool set_text(pl_cpcl_parser *parser, pl_cpcl_pen *pen, pl_span data, pl_pos pos) {
    pl_field *field = &pen->field;
    pl_buf clock = {0};
    if (pl_span_starts(data, "!<")) {
        data = include_file(parser, pl_span_trim(pl_span_skip(data, 2)), pos, &clock);
    }
    field->text.utf8 = pl_cpcl_decode(parser, data, pos);
    pl_buf_close(&clock);
    if (field->text.utf8.len == 0) {
        return false;
    }
    if (pen->fit.w > 0) {
        fit_to_window(parser->env->renderer, &field->text, pen->fit);
    } else if (pen->fonts.len > 0) {
        choose_from_group(parser, field, pen->fonts);
    }
    pl_cpcl_fit_cell(parser, &field->text);
    pl_cpcl_check_text_leaks(parser, field->pos);
    return true;
}

static void write_line(pl_cpcl_parser *parser, pl_cpcl_pen pen, pl_args *args, pl_span data) {
    pen.field.pos = args->line.pos;
    if (set_text(parser, &pen, data, pl_args_pos(args, data))) {
        pl_cpcl_draw_justified(parser, &pen.field);
    }
}

static void write_in_multiline(pl_cpcl_parser *parser, pl_args *args, pl_span data) {
    pl_cpcl_block *block = &parser->block;
    write_line(parser, block->pen, args, data);
    pl_cpcl_move(&block->pen.field, 0, block->advance);
}

static void multiline_data(pl_cpcl_parser *parser, const pl_line *line) {
    pl_args args = pl_args_start(parser->env->sink, line, 0, NULL);
    write_in_multiline(parser, &args, line->text);
}

static void text(void *context, const pl_command *command, pl_args *args) {
    pl_cpcl_parser *parser = context;
    pl_cpcl_block *block = &parser->block;
    const pl_cpcl_pen pen = read_pen(parser, command, args);
    const pl_span data = pl_args_text(args);
    if (args->failed) {
        return;
    }
    if (block->kind != PL_CPCL_MULTILINE) {
        write_line(parser, pen, args, data);
        return;
    }
    block->pen = pen;
    block->font_file = pl_blob_ref(pen.field.text.style.font.file);
    block->line = multiline_data;
    if (pl_span_trim(data).len > 0) {
        write_in_multiline(parser, args, data);
    }
}

static void multiline_font(pl_cpcl_parser *parser, pl_args *args) {
    const pl_span word = pl_args_next(args);
    if (word.len == 0 || word.data[0] == ';') {
        return;
    }
    const pl_command *row = pl_cpcl_find_in(&pl_cpcl_text_table, word);
    if (row != NULL && row->run == text) {
        pl_command_run(parser->env, parser, row, args);
    } else {
        pl_args_fail(args, "a text command such as TEXT 7 0 x y must come first, not '%s'",
                     pl_span_show(word).text);
    }
    parser->block.refused = args->failed;
}

static void multiline_first(pl_cpcl_parser *parser, const pl_line *line) {
    pl_args args = pl_args_start(parser->env->sink, line, 0, NULL);
    args.command = "MULTILINE";
    multiline_font(parser, &args);
}

static void multiline(void *context, const pl_command *command, pl_args *args) {
    pl_cpcl_parser *parser = context;
    pl_cpcl_block *block = pl_cpcl_block_begin(parser, PL_CPCL_MULTILINE, args->line.pos);
    block->line = multiline_first;
    block->advance = pl_cpcl_length(parser, args, "height", 0, PL_CPCL_LONGEST_FEED);
    block->refused = args->failed || !pl_command_allowed(parser->env, command, args->line.pos);
    if (!block->refused) {
        multiline_font(parser, args);
    }
}

static void concat_line(pl_cpcl_parser *parser, const pl_line *line) {
    pl_cpcl_block *block = &parser->block;
    pl_args args = pl_args_start(parser->env->sink, line, 0, NULL);
    args.command = "CONCAT";
    args.syntax = "font size offset data";
    const pl_span first = pl_args_peek(&args);
    if (first.len == 0 || block->after_print) {
        return;
    }
    if (first.data[0] == ';') {
        pl_report(args.sink, PL_ERROR, PL_CODE_MISPLACED_COMMAND, line->pos,
                  "a comment may not stand between CONCAT and ENDCONCAT");
        return;
    }
    pl_cpcl_pen pen = block->pen;
    if (pl_span_is(first, "ST") || pl_span_is(first, "SCALE-TEXT")) {
        pl_args_next(&args);
        read_scalable_font(parser, &args, SCALED, &pen);
    } else {
        pen.field.text.style = pl_cpcl_read_font(parser, &args);
    }
    pl_cpcl_move(&pen.field, block->advance, pl_cpcl_coordinate(parser, &args, "offset"));
    pen.field.pos = line->pos;
    const pl_span data = pl_args_text(&args);
    if (!args.failed && set_text(parser, &pen, data, pl_args_pos(&args, data))) {
        pl_cpcl_draw(parser, &pen.field);
        const int32_t width = pl_measure_text(parser->env->renderer, &pen.field.text).w;
        block->advance = pl_dots((int64_t)block->advance + width);
    }
}

static void concat_finish(pl_cpcl_parser *parser) {
    const pl_cpcl_block *block = &parser->block;
    if (parser->session == PL_CPCL_LABEL && block->advance > 0) {
        pl_cpcl_justify(parser, block->first_field, &block->pen.field, block->advance);
    }
}

static void concat(void *context, const pl_command *command, pl_args *args) {
    pl_cpcl_parser *parser = context;
    pl_cpcl_block *block = pl_cpcl_block_begin(parser, PL_CPCL_CONCAT, args->line.pos);
    block->line = concat_line;
    block->finish = concat_finish;
    block->first_field = parser->page.label.field_count;
    block->pen.field = (pl_field){.kind = PL_FIELD_TEXT, .rotation = (pl_rotation)command->value};
    block->pen.field.x = pl_cpcl_coordinate(parser, args, "x");
    block->pen.field.y = pl_cpcl_coordinate(parser, args, "y");
    block->refused = !pl_args_end(args);
}

static void define_font_group(void *context, const pl_command *command, pl_args *args) {
    pl_cpcl_parser *parser = context;
    const int32_t group = pl_args_int(args, "group", 0, PL_CPCL_FONT_GROUPS - 1);
    const pl_span fonts = args->rest;
    int32_t count = 0;
    do {
        pl_cpcl_read_font(parser, args);
    } while (pl_args_more(args) && ++count < command->max);
    const pl_span read = pl_span_head(fonts, fonts.len - args->rest.len);
    if (pl_args_end(args)) {
        parser->font_groups[group] = pl_arena_copy(&parser->page.label.arena, read);
    }
}

static void set_magnification(void *context, const pl_command *command, pl_args *args) {
    const int32_t width = pl_args_clamped(args, "width", 0, command->max);
    const int32_t height = pl_args_clamped(args, "height", 0, command->max);
    if (pl_args_end(args)) {
        pl_cpcl_set(context, PL_CPCL_MAGNIFY_X, width);
        pl_cpcl_set(context, PL_CPCL_MAGNIFY_Y, height);
    }
}

static void set_underline(void *context, const pl_command *command, pl_args *args) {
    const int32_t on = pl_args_choice(args, "the parameter", command->syntax);
    if (pl_args_end(args)) {
        pl_cpcl_set(context, PL_CPCL_UNDERLINE, on);
    }
}

static void set_rotation(void *context, const pl_command *command, pl_args *args) {
    static const pl_rotation anticlockwise[] = {PL_ROTATE_0, PL_ROTATE_270, PL_ROTATE_180,
                                                PL_ROTATE_90, PL_ROTATE_0};
    const int32_t degrees = pl_args_int(args, command->syntax, 0, command->max);
    if (!pl_args_end(args)) {
        return;
    }
    const int32_t turns = (degrees + DEGREES_PER_TURN / 2) / DEGREES_PER_TURN;
    if (degrees % DEGREES_PER_TURN != 0) {
        pl_report(args->sink, PL_WARNING, PL_CODE_APPROXIMATED, args->line.pos,
                  "Platen turns scalable text by %d degrees in place of %d",
                  turns * DEGREES_PER_TURN, degrees);
    }
    pl_cpcl_set(context, PL_CPCL_ROTATE, (int32_t)anticlockwise[turns]);
}

/* CPCL counts its rotations anticlockwise. */
#define RESIDENT_TEXT(rotation, effect, words)                                                     \
    .syntax = "font size x y data", .summary = (words), .run = text, .min = RESIDENT,              \
    .value = (rotation), .flags = PL_CPCL_DRAWS | (effect)
#define SCALABLE_TEXT(kind, rotation, words)                                                       \
    .syntax = "font width height x y data", .summary = (words), .run = text, .min = (kind),        \
    .value = (rotation), .flags = PL_CPCL_DRAWS

static const pl_command ROWS[] = {
    {"TEXT",
     {"T"},
     RESIDENT_TEXT(PL_ROTATE_0, 0,
                   "A line of text with its top left corner at x, y. `FG group` may stand for the "
                   "font and size. The data `!<NAME` is the first line of a stored file, `!<DATE` "
                   "the date and `!<TIME` the time.")},
    {"TEXT90",
     {"T90", "VTEXT", "VT"},
     RESIDENT_TEXT(PL_ROTATE_270, 0, "TEXT, turned about x, y to read upwards.")},
    {"TEXT180", {"T180"}, RESIDENT_TEXT(PL_ROTATE_180, 0, "TEXT, upside down.")},
    {"TEXT270", {"T270"}, RESIDENT_TEXT(PL_ROTATE_90, 0, "TEXT, turned to read downwards.")},
    {"TR", RESIDENT_TEXT(PL_ROTATE_0, PL_CPCL_INVERSE, "TEXT, white on black.")},
    {"TR90", RESIDENT_TEXT(PL_ROTATE_270, PL_CPCL_INVERSE, "TEXT90, white on black.")},
    {"TR180", RESIDENT_TEXT(PL_ROTATE_180, PL_CPCL_INVERSE, "TEXT180, white on black.")},
    {"TR270", RESIDENT_TEXT(PL_ROTATE_90, PL_CPCL_INVERSE, "TEXT270, white on black.")},
    {"BKTEXT",
     {"BKT"},
     RESIDENT_TEXT(PL_ROTATE_0, PL_CPCL_WATERMARK,
                   "TEXT as a watermark, in the grey of BACKGROUND.")},
    {"BKTEXT90",
     {"BKT90", "VBKTEXT", "VBKT"},
     RESIDENT_TEXT(PL_ROTATE_270, PL_CPCL_WATERMARK, "TEXT90 as a watermark.")},
    {"BKTEXT180",
     {"BKT180"},
     RESIDENT_TEXT(PL_ROTATE_180, PL_CPCL_WATERMARK, "TEXT180 as a watermark.")},
    {"BKTEXT270",
     {"BKT270"},
     RESIDENT_TEXT(PL_ROTATE_90, PL_CPCL_WATERMARK, "TEXT270 as a watermark.")},
    {"SCALE-TEXT",
     {"ST"},
     SCALABLE_TEXT(
         SCALED, PL_ROTATE_0,
         "Text in a resident scalable font or a stored TrueType font, with its size in points.")},
    {"VSCALE-TEXT", {"VST"}, SCALABLE_TEXT(SCALED, PL_ROTATE_270, "SCALE-TEXT, reading upwards.")},
    {"SCALE-TO-FIT",
     {"STF"},
     SCALABLE_TEXT(
         FITTED, PL_ROTATE_0,
         "Text in a scalable font, stretched to fill a window of this width and height.")},
    {"VSCALE-TO-FIT",
     {"VSTF"},
     SCALABLE_TEXT(FITTED, PL_ROTATE_270, "SCALE-TO-FIT, reading upwards.")},
    {"ROTATE",
     {"R"},
     "degrees",
     "Turns this label's later scalable text anticlockwise, in Platen to the nearest quarter turn.",
     PL_APPROXIMATED,
     .run = set_rotation,
     .max = 4 * DEGREES_PER_TURN},
    {"CONCAT", .syntax = "x y",
     .summary = "Joins pieces in different fonts into one line. Each following line is `font size "
                "offset data` or `ST font width height offset data`, up to ENDCONCAT.",
     .run = concat, .value = PL_ROTATE_0, .flags = PL_CPCL_DRAWS},
    {"VCONCAT", .syntax = "x y", .summary = "CONCAT, reading upwards.", .run = concat,
     .value = PL_ROTATE_270, .flags = PL_CPCL_DRAWS},
    {"MULTILINE",
     {"ML"},
     "height",
     "Lines of text, this far apart. A text command without data follows, then the lines, up to "
     "ENDML.",
     .needs = "multiline",
     .run = multiline,
     .flags = PL_CPCL_DRAWS | PL_CPCL_CHECKS_MODEL},
    {"FG", .syntax = "group font size ...",
     .summary = "Defines one of the font groups 0 to 9, of up to ten fonts. Text in a group takes "
                "the widest font that fits.",
     .run = define_font_group, .max = 10, .flags = PL_CPCL_LABEL_ONLY},
    {"SETMAG", .syntax = "width height",
     .summary = "Magnifies resident fonts by 1 to 16, in place of their size's own magnification, "
                "until SETMAG 0 0.",
     .run = set_magnification, .max = MOST_MAGNIFICATION, .flags = PL_CPCL_TEXT_MAY_FOLLOW},
    {"SETSP", .syntax = "spacing", .summary = "Space between characters.",
     .run = pl_cpcl_set_length, .max = MOST_SPACING, .value = PL_CPCL_SPACING,
     .flags = PL_CPCL_TEXT_MAY_FOLLOW},
    {"SETBOLD", .syntax = "offset",
     .summary = "Makes each character bolder by up to 5 dots. It advances by as many more on "
                "Zebra's models, and by half as many, rounded down, on HPRT's.",
     .run = pl_cpcl_set_length, .max = MOST_BOLD, .value = PL_CPCL_BOLD,
     .flags = PL_CPCL_TEXT_MAY_FOLLOW},
    {"UNDERLINE", .syntax = "OFF|ON", .summary = "Underlines later text.", .run = set_underline,
     .flags = PL_CPCL_TEXT_MAY_FOLLOW},
    {"BACKGROUND", .syntax = "grey",
     .summary = "The grey of BKTEXT, from 1 (lightest) to 255. 0 is the default, a light grey.",
     .run = pl_cpcl_set_number, .max = UINT8_MAX, .value = PL_CPCL_BACKGROUND},
};

const pl_command_table pl_cpcl_text_table = {"Text", ROWS, PL_COUNT(ROWS)};
