/* A format from its header to its END, and the commands that concern all of it. */
#include "lang/cpl/parser.h"

enum {
    NORMAL_DOT_TIME = 100,
    DOT_TIME_MIN = 30,
    DOT_TIME_MAX = 255,
    DOT_TIME_STEP = 10,
    LEGIBLE_DOT_TIME = 80,
    QUANTITY_MAX = 65535,
    ACROSS_MAX = 9,
    BEEP_SECONDS_MAX = 255,
    /* Stock of 4.25 inches is usual, and a little wider than the head. */
    HEAD_MARGIN = 10,
};

void pl_cpl_dip_pen(cpl_parser *parser) {
    const int32_t *of = parser->config.of;
    cpl_pen *pen = &parser->plot.pen;
    const bool coarse = parser->format.batch != NULL && parser->format.batch->sheet->coarse;
    pen->pitch = pl_cpl_full_pitch(parser->env->model) / (coarse ? 2 : 1);
    pen->charset = pl_cpl_charset(of[CPL_CODE_PAGE]);
    pen->time = parser->firmware->time;
    pen->erased_fonts = parser->firmware->erased_fonts;
    pen->adjust_double = of[CPL_ADJUST_DOUBLE] != 0;
    pen->justify_recalled = of[CPL_JUSTIFY_RECALLED] != 0;
    pen->double_buffered = of[CPL_HANDSHAKE] >= CPL_HANDSHAKE_ROBUST;
}

void pl_cpl_report_unprinted(cpl_parser *parser, bool may_follow) {
    if (parser->unprinted.line != 0) {
        const bool graphic = parser->unprinted_graphic;
        pl_report(parser->env->sink, may_follow && graphic ? PL_NOTE : PL_WARNING,
                  PL_CODE_NOTHING_PRINTED, parser->unprinted,
                  graphic ? "the graphic prints only with a format that begins with !+, and none "
                            "has followed it"
                          : "the format's quantity is 0, and no !+ format has printed it");
    }
    parser->unprinted = (pl_pos){0};
    parser->unprinted_graphic = false;
}

/* Takes over the image buffer, which is copied only if a batch still prints from it. */
static void reuse_buffer(cpl_parser *parser, cpl_batch *batch) {
    cpl_firmware *firmware = parser->firmware;
    pl_cpl_sheet_hold(&batch->sheet, parser->buffer != NULL ? parser->buffer : firmware->buffer);
    pl_cpl_sheet_hold(&parser->buffer, NULL);
    if (batch->sheet != NULL) {
        if (firmware->buffer == batch->sheet) {
            pl_cpl_sheet_hold(&firmware->buffer, NULL);
        }
        pl_cpl_sheet_own(&batch->sheet);
    }
    parser->unprinted = (pl_pos){0};
    parser->unprinted_graphic = false;
}

void pl_cpl_begin_format(cpl_parser *parser, cpl_header header, pl_pos pos) {
    cpl_firmware *firmware = parser->firmware;
    for (size_t slot = 0; slot < CPL_SLOT_COUNT; slot++) {
        parser->config.of[slot] =
            parser->own[slot] ? parser->config.of[slot] : firmware->settings.config.of[slot];
    }
    cpl_batch *batch = pl_cpl_batch_new(parser->env);
    if (header == CPL_REUSE || header == CPL_CLEAR_BACKGROUND) {
        reuse_buffer(parser, batch);
    } else {
        pl_cpl_report_unprinted(parser, false);
    }
    if (header == CPL_CLEAR_BACKGROUND) {
        pl_cpl_sheet_hold(&firmware->background, NULL);
    }
    if (batch->sheet == NULL) {
        batch->sheet = pl_cpl_sheet_new(parser->config.of[CPL_WIDTH],
                                        parser->has_pitch ? parser->coarse : firmware->coarse);
    }
    batch->sheet->label.pos = pos;
    parser->format = (cpl_format){.batch = batch,
                                  .header = header,
                                  .pos = pos,
                                  .dot_time = NORMAL_DOT_TIME,
                                  .inherited_fields = batch->sheet->label.field_count};
    parser->plot.label = &batch->sheet->label;
    pl_cpl_dip_pen(parser);
}

void pl_cpl_drop_format(cpl_parser *parser) {
    if (parser->format.batch == NULL) {
        /* What a menu has set without a header is for the next format. */
        return;
    }
    pl_cpl_batch_hold(&parser->format.batch, NULL);
    parser->format = (cpl_format){0};
    parser->plot.label = NULL;
    parser->plot.pen = (cpl_pen){0};
    parser->previous.row = NULL;
    parser->defining_menu = false;
    pl_buf_close(&parser->menu_text);
}

void pl_cpl_end_format(cpl_parser *parser, bool print) {
    cpl_firmware *firmware = parser->firmware;
    const cpl_format *format = &parser->format;
    cpl_sheet *sheet = format->batch->sheet;
    if (format->has_pitch && parser->config.of[CPL_LOCAL_PITCH] == 0) {
        parser->has_pitch = firmware->coarse_left = true;
        parser->coarse = firmware->coarse = sheet->coarse;
    }
    if (format->header == CPL_BACKGROUND) {
        pl_cpl_sheet_hold(&firmware->background, sheet->label.field_count > 0 ? sheet : NULL);
    } else if (!format->refused) {
        pl_cpl_sheet_hold(&parser->buffer, sheet);
        pl_cpl_sheet_hold(&firmware->buffer, sheet);
        const bool drawn = sheet->label.field_count > format->inherited_fields;
        if (drawn && (!print || format->batch->quantity == 0)) {
            parser->unprinted = format->pos;
            parser->unprinted_graphic = !print;
        }
        if (print) {
            pl_cpl_print_format(parser);
        }
    }
    if (format->restarts) {
        parser->env->host->restart(parser->env);
    }
    pl_cpl_drop_format(parser);
}

void pl_cpl_set_dot_time(cpl_parser *parser, int32_t dot_time) {
    parser->format.dot_time = PL_MAX(dot_time, DOT_TIME_MIN) / DOT_TIME_STEP * DOT_TIME_STEP;
}

static size_t count_words(pl_span text) {
    size_t count = 0;
    while (pl_span_word(&text).len > 0) {
        count++;
    }
    return count;
}

static int64_t read_rows(pl_args *args) {
    int64_t rows = 0;
    if (!pl_span_int(pl_args_word(args, "the number of rows"), &rows) || rows < 0) {
        pl_args_fail(args, "the number of rows must be 0 or more, not '%s'",
                     pl_span_show(args->last).text);
    }
    return rows;
}

void pl_cpl_read_header(cpl_parser *parser, pl_args *args) {
    enum { NUMBERS = 4 };
    cpl_format *format = &parser->format;
    const size_t words = count_words(args->rest);
    args->command = "the header";
    if (words == NUMBERS - 1) {
        pl_args_warn(args, PL_CODE_SLOPPY_SYNTAX, "a header has four numbers; x is taken as 0");
    } else if (words == NUMBERS + 1) {
        pl_args_fail(args, "a header of five numbers is CPCL; CPL's has x, the dot time, the rows "
                           "and the quantity");
    } else {
        parser->plot.pen.x_offset = pl_cpl_coordinate(args, "x");
    }
    pl_cpl_set_dot_time(parser, pl_args_clamped(args, "the dot time", 0, DOT_TIME_MAX));
    const pl_args at_dot_time = *args;
    format->rows = read_rows(args);
    format->batch->quantity = pl_args_int(args, "the quantity", 0, QUANTITY_MAX);
    format->refused =
        !pl_args_end(args) || (format->rows > PL_DOTS_MAX &&
                               !pl_allow_label(&parser->checks, format->pos,
                                               parser->env->model->head_dots, format->rows));
    if (format->dot_time < LEGIBLE_DOT_TIME && format->rows > 0 && !format->refused) {
        pl_args_warn(
            &at_dot_time, PL_CODE_SHORT_DOT_TIME,
            "this dot time squeezes the label to %d%% of its length; 100 gives square dots",
            format->dot_time);
    }
}

static void run_header(void *self, const pl_command *command, pl_args *args) {
    cpl_parser *parser = self;
    const cpl_header header = (cpl_header)command->value;
    pl_cpl_begin_format(parser, header, parser->statement.pos);
    if (header == CPL_CLEAR_BACKGROUND && !pl_args_more(args)) {
        pl_cpl_end_format(parser, true);
    } else if (header != CPL_AUTOMATIC) {
        pl_cpl_read_header(parser, args);
    } else if (pl_args_next(args).len > 0) {
        pl_args_warn(args, PL_CODE_BAD_PARAMETER,
                     "the printer sets these numbers itself, and the quantity to 0; use QUANTITY");
    }
}

#define HEADER_SYNTAX "x dottime rows quantity"

static const pl_command HEADERS[] = {
    {"!",
     {"!!"},
     HEADER_SYNTAX,
     "Begins a format. x moves every field to the right. The dot time, from 30 in steps of 10, is "
     "the height of a row in percent.",
     .run = run_header,
     .value = CPL_PLAIN,
     .flags = CPL_STARTS},
    {"!+",
     {NULL},
     HEADER_SYNTAX,
     "Begins a format on top of the one before, with its width and pitch.",
     .run = run_header,
     .value = CPL_REUSE,
     .flags = CPL_STARTS},
    {"!#",
     {NULL},
     HEADER_SYNTAX,
     "Begins a background, which prints under every label from then on.",
     .needs = "background_headers",
     .run = run_header,
     .value = CPL_BACKGROUND,
     .flags = CPL_STARTS | CPL_HAS_BODY},
    {"!*",
     {NULL},
     "[" HEADER_SYNTAX "]",
     "Removes the background. With parameters it also begins a format, as !+ does.",
     .needs = "background_headers",
     .run = run_header,
     .value = CPL_CLEAR_BACKGROUND,
     .flags = CPL_STARTS | CPL_HAS_BODY},
    {"!A",
     {NULL},
     "",
     "Begins a format that is as long as its fields, up to 6 inches. It needs QUANTITY to print.",
     .needs = "storage",
     .run = run_header,
     .value = CPL_AUTOMATIC,
     .flags = CPL_STARTS | CPL_HAS_BODY},
};

const pl_command_table pl_cpl_header_table = {"Headers", HEADERS, PL_COUNT(HEADERS)};

static void run_end(void *self, const pl_command *command, pl_args *args) {
    (void)command;
    cpl_parser *parser = self;
    pl_args_end(args);
    if (parser->defining_menu) {
        pl_report(&parser->sink, PL_ERROR, PL_CODE_UNTERMINATED_JOB, parser->menu_target.pos,
                  "the menu has no MENU END, and is not stored");
    }
    if (parser->format.halt && parser->format.has_duplicates) {
        pl_args_warn(args, PL_CODE_MISPLACED_COMMAND,
                     "a printer does not allow HALT and ADJUST_DUP in one format");
    }
    pl_cpl_end_format(parser, true);
}

static void check_order(const cpl_parser *parser, const pl_args *args) {
    if (parser->plot.label->field_count > parser->format.inherited_fields) {
        pl_args_warn(args, PL_CODE_MISPLACED_COMMAND,
                     "it must come before the fields; Platen applies it to all of them");
    }
}

static void run_pitch(void *self, const pl_command *command, pl_args *args) {
    (void)command;
    cpl_parser *parser = self;
    const bool coarse = pl_cpl_read_pitch(parser, args);
    if (!pl_args_end(args) || pl_cpl_masked(parser, args, CPL_MASK_PITCH)) {
        return;
    }
    if (parser->format.has_pitch) {
        pl_args_warn(args, PL_CODE_MISPLACED_COMMAND,
                     "a second one in a format makes a printer stretch and grey the label");
    } else if (coarse != parser->format.batch->sheet->coarse) {
        check_order(parser, args);
    }
    parser->format.has_pitch = true;
    parser->format.batch->sheet->coarse = coarse;
    pl_cpl_dip_pen(parser);
}

static void run_width(void *self, const pl_command *command, pl_args *args) {
    (void)command;
    cpl_parser *parser = self;
    const int32_t width = pl_args_int(args, "the width", 1, CPL_COORDINATE_MAX);
    if (pl_args_end(args) && !pl_cpl_masked(parser, args, CPL_MASK_WIDTH)) {
        check_order(parser, args);
        parser->format.batch->sheet->width = width;
        const pl_model *model = parser->env->model;
        const int32_t head = model->head_dots * 100 / pl_cpl_full_pitch(model);
        if (width > head + HEAD_MARGIN) {
            pl_args_warn(args, PL_CODE_BAD_PARAMETER,
                         "the width is in hundredths of an inch, and the head of %s has only %d",
                         model->name, head);
        }
    }
}

static void run_multiple(void *self, const pl_command *command, pl_args *args) {
    (void)command;
    cpl_parser *parser = self;
    const int32_t across = pl_args_clamped(args, "the number of labels", 1, ACROSS_MAX);
    if (pl_args_end(args)) {
        check_order(parser, args);
        parser->format.batch->across = across;
    }
}

static void run_quantity(void *self, const pl_command *command, pl_args *args) {
    (void)command;
    const int32_t quantity = pl_args_int(args, "the quantity", 0, QUANTITY_MAX);
    if (pl_args_end(args)) {
        ((cpl_parser *)self)->format.batch->quantity = quantity;
    }
}

static void run_duplicates(void *self, const pl_command *command, pl_args *args) {
    (void)command;
    cpl_format *format = &((cpl_parser *)self)->format;
    const int32_t duplicates = pl_args_clamped(args, "the number of labels", 1, QUANTITY_MAX);
    if (!pl_args_end(args)) {
        return;
    }
    if (format->has_duplicates) {
        pl_args_warn(args, PL_CODE_MISPLACED_COMMAND,
                     "a format may have only one; the last counts");
    }
    format->has_duplicates = true;
    format->batch->duplicates = duplicates;
}

static void run_halt(void *self, const pl_command *command, pl_args *args) {
    (void)command;
    ((cpl_parser *)self)->format.halt = pl_args_end(args);
}

static void run_index(void *self, const pl_command *command, pl_args *args) {
    cpl_parser *parser = self;
    pl_args_end(args);
    if (command->value != 0 ? parser->format.no_index : parser->format.index) {
        pl_args_warn(args, PL_CODE_MISPLACED_COMMAND,
                     "a format may have either INDEX or NOINDEX; Platen obeys the last");
    }
    parser->format.index = command->value != 0;
    parser->format.no_index = command->value == 0;
    if (parser->config.of[CPL_INDEX] != command->value ||
        parser->firmware->settings.config.of[CPL_INDEX] != command->value) {
        pl_cpl_change_setting(parser, "INDEX", command->value != 0 ? "ON" : "OFF");
    }
    parser->own[CPL_INDEX] = true;
}

static void run_beep(void *self, const pl_command *command, pl_args *args) {
    (void)command;
    cpl_parser *parser = self;
    const int32_t seconds = pl_args_optional(args, "the seconds", 1, BEEP_SECONDS_MAX, 1);
    if (pl_args_end(args)) {
        pl_cpl_beep(parser->firmware, parser->statement.pos, seconds * 1000);
    }
}

static void run_terminal(void *self, const pl_command *command, pl_args *args) {
    (void)command;
    const int32_t terminal = pl_args_choice(args, "the port", CPL_TERMINALS "|DEFAULT");
    if (pl_args_end(args)) {
        ((cpl_parser *)self)->terminal = terminal;
    }
}

static void run_prompts(void *self, const pl_command *command, pl_args *args) {
    (void)command;
    const bool off = pl_args_choice(args, "the state", "OFF|ON") == 0;
    if (pl_args_end(args)) {
        ((cpl_parser *)self)->prompts_off = off;
    }
}

void pl_cpl_run_undescribed(void *self, const pl_command *command, pl_args *args) {
    (void)self;
    (void)command;
    pl_args_warn(args, PL_CODE_NOT_SIMULATED,
                 "the manual does not describe it, so Platen skips it");
}

static const pl_command COMMANDS[] = {
    {"END", {"E"}, "", "Ends the format and prints it.", .run = run_end, .flags = CPL_ENDS},
    {"COMMENT",
     {"C"},
     "text",
     "A remark, allowed only inside a format.",
     .flags = CPL_VERBATIM | CPL_HEADLESS},
    {"PITCH",
     {"P"},
     "dots-per-inch",
     "200 or 100 on a 203 dpi head, 300 or 150 on a 300 dpi head. The lower one doubles every dot. "
     "It stays for later formats unless COMPATIBLE LOCAL_PITCH is on.",
     .run = run_pitch},
    {"WIDTH",
     {"W"},
     "hundredths-of-an-inch",
     "The width of this label, rounded up to a multiple of 16 dots.",
     .run = run_width},
    {"MULTIPLE",
     {"M"},
     "2..9",
     "Divides the width among this many labels, which all count towards the quantity.",
     .run = run_multiple},
    {"QUANTITY",
     {"QY"},
     "0..65535",
     "Replaces the header's quantity.",
     .needs = "storage",
     .run = run_quantity},
    {"ADJUST",
     {"A"},
     "[variable] step",
     "After each label, adds the step to the digits that end the line before, or to a variable. On "
     "a line, only as many digits change as the step has.",
     .run = pl_cpl_run_adjust},
    {"ADJUST_DUP",
     {"AP", "ADJUST DUP"},
     "copies",
     "Prints each label this many times before the next step.",
     .run = run_duplicates},
    {"HALT",
     {"H"},
     "",
     "Cuts after each label, if there is a cutter, and waits for FEED.",
     .run = run_halt},
    {"INDEX",
     {"I"},
     "",
     "From now on, feeds to the next gap or mark after each label. In a format without labels, "
     "feeds one.",
     .run = run_index,
     .value = 1},
    {"NOINDEX",
     {"N"},
     "",
     "From now on, stops after the last row. A format without fields then only feeds its rows.",
     .run = run_index},
    {"BEEP",
     {NULL},
     "seconds",
     "Beeps as soon as it is read, unless BEEPER is off.",
     .needs = "beeper",
     .run = run_beep,
     .flags = CPL_HEADLESS},
    {"TERMINAL",
     {NULL},
     CPL_TERMINALS "|DEFAULT",
     "Where this connection's prompts go. Every port means the connection itself; with LCD_PANEL "
     "none is sent.",
     PL_APPROXIMATED,
     "terminal",
     run_terminal,
     .flags = CPL_HEADLESS},
    {"PROMPTS",
     {NULL},
     "OFF|ON",
     "Whether this connection is sent prompts. The manual names the command without describing it.",
     PL_APPROXIMATED,
     .needs = "menus",
     .run = run_prompts,
     .flags = CPL_HEADLESS},
    {"DATASKIP",
     {NULL},
     "...",
     "The manual names the command without describing it.",
     PL_IGNORED,
     .needs = "menus",
     .run = pl_cpl_run_undescribed,
     .flags = CPL_HEADLESS},
    {"OFFSET", {NULL}, "...", "The same.", PL_IGNORED, .run = pl_cpl_run_undescribed},
    {"VARIABLE",
     {"V", "VARIABLES"},
     "name value|?",
     "Changes one of the settings below until power-off, or with ? answers `NAME = value`.",
     .run = pl_cpl_run_variable,
     .flags = CPL_HEADLESS},
};

const pl_command_table pl_cpl_format_table = {"The format", COMMANDS, PL_COUNT(COMMANDS)};
