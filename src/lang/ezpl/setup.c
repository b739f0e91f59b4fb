/* The setup commands of one letter: the label's size and quantity, and the mechanism. */
#include "lang/ezpl/interpreter.h"

#include <string.h>

enum { MM_PLACES = 3, MOST_MM = 1000000, MOST_GAP_MM = 1000, MOST_FEED_MM = 1000 };

/* In micrometres. */
static int32_t take_millimetres(pl_args *args, const char *name, int32_t min_mm, int32_t max_mm) {
    const int64_t value = pl_args_fixed(args, name, MM_PLACES);
    const int32_t allowed = (int32_t)PL_CLAMP(value, min_mm * PL_EZPL_MM, max_mm * PL_EZPL_MM);
    if (allowed != value) {
        pl_args_warn(args, PL_CODE_BAD_PARAMETER, "%s must be from %d to %d mm, not %s; using %d",
                     name, min_mm, max_mm, pl_span_show(args->last).text, allowed / PL_EZPL_MM);
    }
    return allowed;
}

/* Senders in some locales write a decimal comma. */
static int32_t take_last_millimetres(pl_args *args, const char *name, int32_t min_mm,
                                     int32_t max_mm) {
    int32_t value = take_millimetres(args, name, min_mm, max_mm);
    const pl_span fraction = pl_args_peek(args);
    if (value % PL_EZPL_MM == 0 && value < max_mm * PL_EZPL_MM && pl_span_is_digits(fraction)) {
        int32_t unit = PL_EZPL_MM;
        for (size_t i = 0; i < PL_MIN(fraction.len, MM_PLACES); i++) {
            unit /= 10;
            value += (fraction.data[i] - '0') * unit;
        }
        pl_args_next(args);
        pl_args_warn(args, PL_CODE_SLOPPY_SYNTAX, "the comma is read as a decimal point");
    }
    return value;
}

bool pl_ezpl_fitted(pl_args *args, const pl_model *model, bool fitted, const char *part) {
    if (!fitted) {
        pl_args_warn(args, PL_CODE_UNSUPPORTED_COMMAND, "%s has no %s", model->name, part);
    }
    return fitted;
}

void pl_ezpl_set_number(void *context, const pl_command *command, pl_args *args) {
    const int32_t value = pl_args_clamped(args, "n", command->min, command->max);
    if (pl_args_end(args)) {
        pl_ezpl_set(context, (pl_ezpl_setting)command->value, value);
    }
}

void pl_ezpl_set_choice(void *context, const pl_command *command, pl_args *args) {
    const int32_t value = pl_args_int(args, "n", command->min, command->max);
    if (pl_args_end(args)) {
        pl_ezpl_set(context, (pl_ezpl_setting)command->value, value);
    }
}

void pl_ezpl_set_millimetres(void *context, const pl_command *command, pl_args *args) {
    const int32_t value = take_last_millimetres(args, "the length", command->min, command->max);
    if (pl_args_end(args)) {
        pl_ezpl_set(context, (pl_ezpl_setting)command->value, value);
    }
}

/* A number of mm or dots whose sign, if it has one, may follow it. */
static int32_t take_distance(pl_args *args, const char *name, int32_t per_mm) {
    pl_span word = pl_args_word(args, name);
    const uint8_t last = word.len > 0 ? word.data[word.len - 1] : '\0';
    word.len -= last == '+' || last == '-' ? 1 : 0;
    int64_t value = 0;
    if (!pl_span_fixed(word, MM_PLACES, &value) || value / per_mm / PL_EZPL_MM > MOST_GAP_MM ||
        value / per_mm / PL_EZPL_MM < -MOST_GAP_MM) {
        pl_args_fail(args, "%s must be a length of up to %d mm, not '%s'", name, MOST_GAP_MM,
                     pl_span_show(args->last).text);
        return 0;
    }
    return (int32_t)((last == '-' ? -value : value) / per_mm);
}

void pl_ezpl_set_length(void *context, const pl_command *command, pl_args *args) {
    pl_ezpl_parser *parser = context;
    const pl_model *model = parser->env->model;
    const int32_t per_mm = command->value != 0 ? model->dots_per_mm : 1;
    if (pl_args_more(args) && pl_args_peek(args).len == 0) {
        pl_args_next(args);
        pl_args_warn(args, PL_CODE_SLOPPY_SYNTAX, "no comma belongs before the length");
    }
    const int64_t length = pl_args_fixed(args, "the length", MM_PLACES) / per_mm;
    if (length <= 0) {
        pl_args_fail(args, "the length must be more than 0");
    }
    const bool has_gap = pl_args_more(args);
    const int32_t gap = has_gap ? take_distance(args, "the gap", per_mm) : 0;
    if (gap < 0) {
        pl_args_fail(args, "the gap cannot be negative");
    }
    const bool has_z = pl_args_more(args);
    const int32_t z = has_z ? take_distance(args, "z", per_mm) : 0;
    if (!pl_args_end(args) ||
        !pl_allow_label(parser->env, args->line.pos, 1, length / PL_EZPL_MM * model->dots_per_mm)) {
        return;
    }
    const pl_sense sense = !has_gap   ? PL_SENSE_ANY
                           : gap == 0 ? PL_SENSE_NONE
                           : has_z    ? PL_SENSE_MARK
                                      : PL_SENSE_GAP;
    pl_ezpl_set(parser, PL_EZPL_LENGTH, (int32_t)PL_MIN(length, MOST_MM * PL_EZPL_MM));
    pl_ezpl_set(parser, PL_EZPL_SENSE, (int32_t)sense);
    pl_ezpl_set(parser, PL_EZPL_GAP, gap > 0 ? gap : PL_MAX(z, 0));
    pl_ezpl_set(parser, PL_EZPL_TOP_OFFSET, gap > 0 ? z : 0);
}

static void set_width(void *context, const pl_command *command, pl_args *args) {
    (void)command;
    pl_ezpl_parser *parser = context;
    const pl_model *model = parser->env->model;
    const int32_t most = PL_MIN(model->head_dots / model->dots_per_mm, MOST_MM);
    const int32_t width = take_last_millimetres(args, "on this head the width", 1, most);
    if (pl_args_end(args)) {
        pl_ezpl_set(parser, PL_EZPL_WIDTH, width);
    }
}

static void set_pages(void *context, const pl_command *command, pl_args *args) {
    pl_ezpl_parser *parser = context;
    pl_ezpl_set_number(context, command, args);
    if (!parser->recording.on && parser->recall.depth == 0) {
        parser->auto_pages = 0;
    }
}

static void set_method(void *context, const pl_command *command, pl_args *args) {
    (void)command;
    pl_ezpl_parser *parser = context;
    const pl_model *model = parser->env->model;
    const int32_t transfer = pl_args_choice(args, "the method", "D|T");
    if (pl_args_end(args) &&
        pl_ezpl_fitted(args, model, transfer == 0 || model->ribbon, "ribbon")) {
        pl_ezpl_set(parser, PL_EZPL_TRANSFER, transfer);
    }
}

static void set_speed(void *context, const pl_command *command, pl_args *args) {
    pl_ezpl_parser *parser = context;
    const pl_model *model = parser->env->model;
    const int32_t speed =
        pl_args_clamped(args, "on this model the speed", pl_ezpl_inches_a_second(model->min_speed),
                        pl_ezpl_inches_a_second(model->max_speed));
    if (pl_args_end(args)) {
        pl_ezpl_set(parser, (pl_ezpl_setting)command->value, PL_MIN(speed, INT8_MAX));
    }
}

static void set_cutter(void *context, const pl_command *command, pl_args *args) {
    pl_ezpl_parser *parser = context;
    const pl_model *model = parser->env->model;
    const int32_t every =
        command->max > 0 ? pl_args_clamped(args, "n", 0, command->max) : PL_EZPL_CUT_BATCH;
    if (pl_args_end(args) && pl_ezpl_fitted(args, model, every == 0 || model->cutter, "cutter")) {
        pl_ezpl_set(parser, PL_EZPL_CUT_EVERY, every);
    }
}

static void set_peeler(void *context, const pl_command *command, pl_args *args) {
    enum { PEELER = 1, APPLICATOR = 2 };
    pl_ezpl_parser *parser = context;
    const pl_model *model = parser->env->model;
    const int32_t mode = pl_args_int(args, "n", command->min, command->max);
    if (pl_args_end(args) &&
        pl_ezpl_fitted(args, model, mode != PEELER || model->peeler, "peeler") &&
        pl_ezpl_fitted(args, model, mode != APPLICATOR || pl_ezpl_has(parser->env, "applicator"),
                       "applicator")) {
        pl_ezpl_set(parser, PL_EZPL_PEELER, mode);
    }
}

static void feed(void *context, const pl_command *command, pl_args *args) {
    pl_ezpl_parser *parser = context;
    const int32_t length = take_last_millimetres(args, "the length", 0, MOST_FEED_MM);
    if (pl_args_end(args) && length > 0) {
        const pl_ezpl_settings settings = pl_ezpl_view_all(&parser->view);
        pl_ezpl_move(parser->env, &settings, PL_WORK_FEED,
                     command->value * pl_ezpl_dots(parser->env->model, length), args->line.pos);
    }
}

static void set_serial_port(void *context, const pl_command *command, pl_args *args) {
    static const int32_t bauds[] = {4800, 9600, 19200, 38400, 57600, 115200};
    (void)command;
    pl_ezpl_parser *parser = context;
    const int32_t baud = bauds[pl_args_choice(args, "the baud rate", "48|96|19|38|57|11")];
    const int32_t parity = pl_args_choice(args, "the parity", "N|O|E");
    const int32_t data_bits = pl_args_int(args, "the data bits", 7, 8);
    const int32_t stop_bits = pl_args_int(args, "the stop bits", 1, 2);
    if (pl_args_end(args)) {
        pl_ezpl_set(parser, PL_EZPL_BAUD, baud);
        pl_ezpl_set(parser, PL_EZPL_PARITY, parity);
        pl_ezpl_set(parser, PL_EZPL_DATA_BITS, data_bits);
        pl_ezpl_set(parser, PL_EZPL_STOP_BITS, stop_bits);
        const pl_serial_settings serial =
            pl_ezpl_serial(parser->env->model, &parser->firmware->config.current);
        parser->env->host->set_serial(parser->env, &serial);
    }
}

static void set_clock_offset(void *context, const pl_command *command, pl_args *args) {
    pl_ezpl_parser *parser = context;
    pl_ezpl_clock_style *style = command->name[1] == 'T' ? &parser->time : &parser->date;
    const pl_span offset = pl_span_trim(pl_span_skip(pl_span_trim_left(args->line.text), 2));
    pl_args_text(args);
    if (pl_ezpl_offset_len(offset) != offset.len) {
        pl_args_fail(args, "the offset must be %s, not '%s'", command->syntax,
                     pl_span_show(args->last).text);
        return;
    }
    memcpy(style->offset, offset.data, offset.len);
    style->offset[offset.len] = '\0';
}

static void restore_factory(void *context, const pl_command *command, pl_args *args) {
    (void)command;
    (void)args;
    pl_ezpl_parser *parser = context;
    pl_ezpl_config *config = &parser->firmware->config;
    pl_ezpl_config_reset(config);
    parser->view = (pl_ezpl_view){.config = config};
    const pl_serial_settings serial = pl_ezpl_serial(parser->env->model, &config->current);
    parser->env->host->set_serial(parser->env, &serial);
}

static const pl_command rows[] = {
    {"^W", .syntax = "mm", .summary = "The label's width.", .run = set_width,
     .flags = PL_EZPL_SETTING},
    {"^P", .syntax = "n", .summary = "How many pages a label prints. Counters step with each.",
     .run = set_pages, .min = 1, .max = PL_EZPL_MOST_LABELS, .value = PL_EZPL_PAGES,
     .flags = PL_EZPL_SETTING},
    {"^C", .syntax = "n", .summary = "How many identical copies each page has.",
     .run = pl_ezpl_set_number, .min = 1, .max = PL_EZPL_MOST_LABELS, .value = PL_EZPL_COPIES,
     .flags = PL_EZPL_SETTING},
    {"^R", .syntax = "dots", .summary = "The left margin.", .run = pl_ezpl_set_number, .max = 399,
     .value = PL_EZPL_MARGIN_DOTS, .flags = PL_EZPL_SETTING},
    {"~Q", .syntax = "dots",
     .summary = "Moves the print down, or up on the EZ-1200 and EZ-1300. It may be negative.",
     .run = pl_ezpl_set_number, .min = -100, .max = 100, .value = PL_EZPL_OFFSET_DOTS,
     .flags = PL_EZPL_SETTING},
    {"~R", .syntax = "mm",
     .summary = "The label's width turns it upside down; 0, or more than the model's limit, turns "
                "it back.",
     .run = pl_ezpl_set_number, .max = INT16_MAX, .value = PL_EZPL_FLIP_MM,
     .flags = PL_EZPL_SETTING},
    {"^A", .syntax = "D|T", .summary = "Direct thermal, or thermal transfer, which needs ribbon.",
     .run = set_method, .flags = PL_EZPL_SETTING | PL_EZPL_WORD},
    {"^G", .syntax = "n", .summary = "The sensor: 0 reflective, 1 see-through, 2 automatic.",
     .run = pl_ezpl_set_choice, .max = 2, .value = PL_EZPL_SENSOR, .flags = PL_EZPL_SETTING},
    {"^H", .syntax = "n", .summary = "Darkness.", .support = PL_STORED, .run = pl_ezpl_set_number,
     .max = 19, .value = PL_EZPL_DARKNESS, .flags = PL_EZPL_SETTING},
    {"^S", .syntax = "n", .summary = "Inches a second, within the model's range.", .run = set_speed,
     .value = PL_EZPL_INCHES_A_SECOND, .flags = PL_EZPL_SETTING},
    {"^E", .syntax = "mm",
     .summary = "The stop position: how far a label is fed out, and back before the next.",
     .run = pl_ezpl_set_millimetres, .max = 40, .value = PL_EZPL_STOP_POSITION,
     .flags = PL_EZPL_SETTING},
    {"^D", .syntax = "n", .summary = "Cuts after every n labels; 0 never.", .run = set_cutter,
     .max = PL_EZPL_MOST_LABELS, .flags = PL_EZPL_SETTING},
    {"^Db", .syntax = "", .summary = "Cuts once, after the batch.", .needs = "later_commands",
     .run = set_cutter, .flags = PL_EZPL_SETTING},
    {"^O", .syntax = "n",
     .summary = "1 peels each label and waits until it is taken; 2 does the same for an "
                "applicator; 0 does neither.",
     .run = set_peeler, .max = 2, .flags = PL_EZPL_SETTING},
    {"^OC", .syntax = "n", .summary = "Moves the peeler's signal to the cutter port.",
     .support = PL_STORED, .needs = "tpl_commands", .run = pl_ezpl_set_choice, .max = 1,
     .value = PL_EZPL_APPLICATOR_PORT, .flags = PL_EZPL_SETTING},
    {"^M", .syntax = "mm", .summary = "Feeds the paper forward.", .run = feed, .value = 1,
     .flags = PL_EZPL_ACTION},
    {"^B", .syntax = "mm", .summary = "Feeds the paper back.", .run = feed, .value = -1,
     .flags = PL_EZPL_ACTION},
    {"^Y", .syntax = "baud,parity,data_bits,stop_bits",
     .summary = "The serial port. The baud rate is given by its first two digits.",
     .run = set_serial_port, .flags = PL_EZPL_SETTING},
    {"^D+", .syntax = "dddd.hh",
     .summary = "In a field's data, the date so many days and hours ahead; either may be a "
                "variable Vnn. On a line of its own, the offset of each plain ^D in this label.",
     .run = set_clock_offset, .flags = PL_EZPL_ANYWHERE | PL_EZPL_WORD},
    {"^T+", .syntax = "hhh.mm", .summary = "The same for the time, in hours and minutes.",
     .run = set_clock_offset, .flags = PL_EZPL_ANYWHERE | PL_EZPL_WORD},
    {"^Z", .syntax = "", .summary = "Restores the factory's settings. Stored objects stay.",
     .needs = "later_commands", .run = restore_factory, .flags = PL_EZPL_ACTION},
};

PL_EZPL_TABLE(pl_ezpl_setup_table, "Setup", rows);
