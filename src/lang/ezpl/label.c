/* The beginning and end of a label, what all its fields share, and the rows that each dialect
 * spells in its own way. */
#include "lang/ezpl/interpreter.h"

#include <string.h>

pl_ezpl_format *pl_ezpl_current(pl_ezpl_parser *parser) {
    if (parser->format == NULL) {
        parser->format = pl_ezpl_format_new(parser->firmware);
    }
    return parser->format;
}

void pl_ezpl_drop_label(pl_ezpl_parser *parser) {
    pl_ezpl_format_assign(&parser->format, NULL);
    pl_buf_clear(&parser->rows);
    parser->rows_size = (pl_size){0};
    memset(parser->missed_letters, 0, sizeof parser->missed_letters);
    parser->mode = PL_EZPL_IN_SETUP;
    parser->unannounced = parser->graphic_mode = parser->syntax_raised = false;
    parser->date.offset[0] = parser->time.offset[0] = '\0';
}

void pl_ezpl_abandon_label(pl_ezpl_parser *parser, const pl_args *args) {
    if (parser->mode == PL_EZPL_IN_LABEL) {
        pl_report(parser->env->sink, PL_ERROR, PL_CODE_UNTERMINATED_JOB, parser->format->fixed.pos,
                  "the label has no %s before the %s of line %u, and is dropped",
                  parser->dialect->end, args->command, args->line.pos.line);
        pl_ezpl_drop_label(parser);
    }
}

void pl_ezpl_begin_label(pl_ezpl_parser *parser, pl_pos pos) {
    pl_ezpl_current(parser)->fixed.pos = pos;
    parser->mode = PL_EZPL_IN_LABEL;
    parser->unannounced = parser->recall.end_is_open = false;
}

static void begin(void *context, const pl_command *command, pl_args *args) {
    (void)command;
    pl_ezpl_parser *parser = context;
    const pl_span options = pl_span_trim(pl_args_text(args));
    if (options.len > 0 && pl_is_digit(options.data[0])) {
        pl_args_fail(args, "a label's length is set with %s; %s with numbers is %s",
                     parser->dialect->other->begin, args->command,
                     parser->dialect->other->language->title);
        return;
    }
    if (!parser->unannounced) {
        pl_ezpl_abandon_label(parser, args);
    }
    pl_ezpl_begin_label(parser, args->line.pos);
    pl_layout *layout = &parser->format->fixed.layout;
    for (size_t i = 0; i < options.len; i++) {
        const uint8_t turns =
            i + 1 < options.len ? (uint8_t)(options.data[i + 1] - '0') : UINT8_MAX;
        if (options.data[i] == 'I') {
            layout->inverse = true;
        } else if (options.data[i] == 'M') {
            layout->mirror = true;
        } else if (options.data[i] == 'R' && turns <= PL_ROTATE_270) {
            layout->rotation = (pl_rotation)turns;
            i++;
        } else {
            pl_args_warn(args, PL_CODE_BAD_PARAMETER,
                         "'%s' is not I, M or R0 to R3, and is ignored",
                         pl_span_show(pl_span_skip(options, i)).text);
            break;
        }
    }
}

void pl_ezpl_finish_format(pl_ezpl_parser *parser, uint64_t pages, pl_pos pos) {
    pl_ezpl_firmware *firmware = parser->firmware;
    pages = parser->auto_pages > 0 ? parser->auto_pages : pages;
    parser->auto_pages = 0;
    pl_ezpl_format_assign(&parser->last, parser->format);
    pl_ezpl_format_assign(&firmware->last, parser->format);
    memcpy(firmware->date.layout, parser->date.layout, sizeof parser->date.layout);
    memcpy(firmware->time.layout, parser->time.layout, sizeof parser->time.layout);
    firmware->error = PL_EZPL_READY;
    if (pages > 0) {
        pl_ezpl_print(parser, parser->format, pages, pos);
    }
    pl_ezpl_drop_label(parser);
}

static void end(void *context, const pl_command *command, pl_args *args) {
    pl_ezpl_parser *parser = context;
    pl_ezpl_finish_rows(parser);
    if (parser->recording.on) {
        parser->recording.ended = true;
    } else if (parser->recall.depth > 0) {
        parser->recall.loaded = true;
    } else if (parser->mode == PL_EZPL_IN_VALUES) {
        pl_ezpl_finish_recall(parser);
    } else if (parser->mode == PL_EZPL_IN_LABEL) {
        pl_ezpl_report_unprinted(parser, true);
        pl_ezpl_finish_format(parser, (uint64_t)pl_ezpl_get(parser, PL_EZPL_PAGES), args->line.pos);
    } else if (!parser->recall.end_is_open) {
        pl_report(parser->env->sink, PL_WARNING, PL_CODE_NOTHING_PRINTED, args->line.pos,
                  "%s ends no label; begin one with %s, or print the last again with ~P1",
                  command->name, parser->dialect->begin);
    } else {
        parser->recall.end_is_open = false;
    }
}

static int32_t take_coordinate(pl_args *args, const char *name) {
    return pl_args_int(args, name, -PL_DOTS_MAX, PL_DOTS_MAX);
}

pl_field pl_ezpl_place(pl_ezpl_parser *parser, pl_field_kind kind, pl_args *args) {
    static const pl_ink inks[] = {PL_INK_BLACK, PL_INK_XOR, PL_INK_OPAQUE};
    pl_field field;
    memset(&field, 0, sizeof field);
    field.kind = kind;
    field.pos = args->line.pos;
    field.ink = inks[pl_ezpl_get(parser, PL_EZPL_DRAW_MODE)];
    field.x = take_coordinate(args, "x");
    field.y = take_coordinate(args, "y");
    return field;
}

int32_t pl_ezpl_take_rotation(pl_args *args, int32_t most, pl_span *letters) {
    const pl_span word = pl_args_word(args, "rotation");
    size_t digits = 0;
    while (digits < word.len && pl_is_digit(word.data[digits])) {
        digits++;
    }
    int64_t turns = 0;
    if (!pl_span_int(pl_span_head(word, digits), &turns)) {
        pl_args_fail(args, "rotation must be from 0 to %d, not '%s'", most,
                     pl_span_show(word).text);
    } else if (turns > most) {
        turns = 0;
        pl_args_warn(args, PL_CODE_BAD_PARAMETER, "rotation must be from 0 to %d, not %s; using 0",
                     most, pl_span_show(pl_span_head(word, digits)).text);
    }
    if (letters != NULL) {
        *letters = pl_span_skip(word, digits);
    } else if (digits < word.len) {
        pl_args_warn(args, PL_CODE_BAD_PARAMETER, "'%s' after the rotation is ignored",
                     pl_span_show(pl_span_skip(word, digits)).text);
    }
    return args->failed ? 0 : (int32_t)turns;
}

pl_ezpl_clock pl_ezpl_clock_now(const pl_ezpl_parser *parser) {
    return (pl_ezpl_clock){.date = parser->date,
                           .time = parser->time,
                           .calendar = {.language = pl_ezpl_get(parser, PL_EZPL_RTC_LANGUAGE),
                                        .iso_weeks = pl_ezpl_get(parser, PL_EZPL_ISO_WEEKS) != 0,
                                        .capitals = parser->dialect->capital_dates}};
}

void pl_ezpl_add(pl_ezpl_parser *parser, pl_ezpl_field *field) {
    field->clock = pl_ezpl_clock_now(parser);
    pl_ezpl_format_add_field(parser->format, field);
}

#define LENGTH_ROW(row_name, unit, in_dots, model_key)                                             \
    {                                                                                              \
        row_name, .syntax = "length,gap[,z]",                                                      \
                  .summary = "The label's length and gap in " unit                                 \
                             ". A gap of 0 is plain paper, fed by z more. With a gap and z, the "  \
                             "gap is a black mark, and the label starts z after it (z+) or z "     \
                             "within it (z-).",                                                    \
                  .needs = (model_key), .run = pl_ezpl_set_length, .value = (in_dots),             \
                  .flags = PL_EZPL_SETTING                                                         \
    }
#define BEGIN_ROW(row_name)                                                                        \
    {                                                                                              \
        row_name, .syntax = "[I][M][Rn]",                                                          \
                  .summary = "Begins a label. I inverts it, M mirrors it, and Rn turns it by n "   \
                             "quarters.",                                                          \
                  .run = begin, .flags = PL_EZPL_WORD                                              \
    }
#define END_ROW(row_name)                                                                          \
    {                                                                                              \
        row_name, .syntax = "",                                                                    \
                  .summary = "Ends a label and prints it. Also ends a stored form, and the "       \
                             "values of a recalled one.",                                          \
                  .run = end, .flags = PL_EZPL_CLOSES                                              \
    }

static const pl_command ezpl_label_rows[] = {
    LENGTH_ROW("^Q", "mm", false, NULL),
    LENGTH_ROW("^QD", "dots", true, "later_commands"),
    BEGIN_ROW("^L"),
};

static const pl_command tpl_label_rows[] = {
    LENGTH_ROW("^L", "mm", false, NULL),
    BEGIN_ROW("^Q"),
};

static const pl_command ezpl_rows[] = {
    {"H", .syntax = "x,y,columns,rows,column_width,row_height,line", .summary = "A table's grid.",
     .run = pl_ezpl_draw_table, .value = PL_EZPL_COLUMNS_FIRST, .flags = PL_EZPL_FORMATS},
    {"P", .syntax = "x,y,module,row_height,rows,columns,level,length[,rotation]",
     .summary = "PDF417 of the counted data that follows. The row height is in dots.",
     .run = pl_ezpl_draw_pdf417, .value = PL_EZPL_ROW_IN_DOTS,
     .flags = PL_EZPL_FORMATS | PL_EZPL_COUNTED},
    {"PC", .syntax = "x,y,module,row_height,rows,columns,level,most_length[,rotation]",
     .summary = "The same, of the data that follows between &* and &*.", .run = pl_ezpl_draw_pdf417,
     .value = PL_EZPL_ROW_IN_DOTS, .flags = PL_EZPL_FORMATS},
    {"AUTOFR", .syntax = "",
     .summary = "What power-on does if a form has this name: recalls it, and prints it unless it "
                "prompts for a variable.",
     .run = pl_ezpl_run_automatic_form, .flags = PL_EZPL_ACTION},
    END_ROW("E"),
};

static const pl_command tpl_rows[] = {
    {"H", .syntax = "x,y,rows,columns,row_height,column_width,line", .summary = "A table's grid.",
     .run = pl_ezpl_draw_table, .value = PL_EZPL_ROWS_FIRST, .flags = PL_EZPL_FORMATS},
    {"P", .syntax = "x,y,module,row_multiple,rows,columns,level,length[,rotation]",
     .summary = "PDF417 of the counted data that follows. The row height is in modules.",
     .run = pl_ezpl_draw_pdf417, .value = PL_EZPL_ROW_IN_MODULES,
     .flags = PL_EZPL_FORMATS | PL_EZPL_COUNTED},
    {"PC", .syntax = "x,y,module,row_multiple,rows,columns,level,most_length[,rotation]",
     .summary = "The same, of the data that follows between &* and &*.", .run = pl_ezpl_draw_pdf417,
     .value = PL_EZPL_ROW_IN_MODULES, .flags = PL_EZPL_FORMATS},
    END_ROW("@"),
};

PL_EZPL_TABLE(pl_ezpl_label_table, "Labels", ezpl_label_rows);
PL_EZPL_TABLE(pl_tpl_label_table, "Labels", tpl_label_rows);
PL_EZPL_TABLE(pl_ezpl_dialect_table, "Formatting that differs from TPL", ezpl_rows);
PL_EZPL_TABLE(pl_tpl_dialect_table, "Formatting that differs from EZPL", tpl_rows);
