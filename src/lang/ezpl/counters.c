/* Serial numbers, and the serial files that keep them through a power cycle. */
#include "lang/counter.h"
#include "lang/ezpl/interpreter.h"

enum { DECIMAL = 10, HEXADECIMAL = 16, ALPHANUMERIC = 36, LONGEST_START = 13, LONGEST_STEP = 12 };

static int32_t digit_value(uint8_t digit) {
    return pl_is_digit(digit)   ? digit - '0'
           : pl_is_alpha(digit) ? pl_upper(digit) - 'A' + DECIMAL
                                : ALPHANUMERIC;
}

bool pl_ezpl_counter_start(pl_ezpl_counter *counter, pl_span value) {
    value = pl_span_trim_right(value);
    const pl_span digits = pl_span_trim_left(value);
    bool valid = digits.len > 0 && value.len <= PL_EZPL_VALUE_LEN;
    for (size_t i = 0; i < digits.len; i++) {
        valid = valid && digit_value(digits.data[i]) < counter->base;
    }
    if (!valid) {
        return false;
    }
    /* Blanks stand in for leading zeros, so before such a zero they are only padding. */
    value = digits.len > 1 && digits.data[0] == '0' ? digits : value;
    counter->spaces = digits.len < value.len;
    pl_buf_clear(&counter->next);
    for (size_t i = 0; i < value.len; i++) {
        pl_buf_add_byte(&counter->next, pl_is_blank(value.data[i]) ? '0' : pl_upper(value.data[i]));
    }
    return true;
}

static const pl_object *read_file(pl_ezpl_firmware *firmware, pl_ezpl_counter *counter) {
    const pl_object *file = pl_ezpl_need(firmware, PL_EZPL_SERIAL_FILE, counter->file, counter->pos,
                                         "the counter prints as nothing");
    pl_buf_clear(&counter->next);
    if (file != NULL && !pl_ezpl_counter_start(counter, pl_blob_span(file->data))) {
        pl_report(firmware->env->sink, PL_ERROR, PL_CODE_BAD_VALUE, counter->pos,
                  "the serial file '%s' holds '%s', which is no number in base %d",
                  pl_span_show(counter->file).text, pl_span_show(pl_blob_span(file->data)).text,
                  counter->base);
        return NULL;
    }
    return file;
}

/* The file moves on before the label prints, so that a power cut never repeats a number. */
static void advance(pl_ezpl_firmware *firmware, pl_ezpl_counter *counter) {
    const pl_object *file = counter->file.len > 0 ? read_file(firmware, counter) : NULL;
    pl_buf *shown = &counter->shown;
    pl_buf_clear(shown);
    pl_buf_add(shown, pl_buf_span(&counter->next));
    for (size_t i = 0; counter->spaces && i + 1 < shown->len && shown->data[i] == '0'; i++) {
        shown->data[i] = ' ';
    }
    if (counter->next.len > 0) {
        pl_counter_step(counter->next.data, counter->next.len, counter->base, counter->step);
    }
    if (file != NULL) {
        pl_ezpl_put(firmware, file->area, PL_EZPL_SERIAL_FILE, counter->file,
                    pl_buf_span(&counter->next), counter->pos);
    }
}

void pl_ezpl_counters_advance(pl_ezpl_format *format) {
    for (size_t i = 0; i < PL_EZPL_COUNTERS; i++) {
        if (format->counters[i].defined) {
            advance(format->firmware, &format->counters[i]);
        }
    }
}

static int32_t base_of(uint8_t letter) {
    return letter == 'A' ? HEXADECIMAL : letter == 'C' ? ALPHANUMERIC : DECIMAL;
}

static pl_span take_step(pl_args *args) {
    const pl_span step = pl_args_word(args, "the step");
    int64_t value = 0;
    if (!pl_span_int(step, &value) || step.len > LONGEST_STEP + 1) {
        pl_args_fail(args, "the step must be a sign and up to %d digits, not '%s'", LONGEST_STEP,
                     pl_span_show(step).text);
    }
    return step;
}

/* Takes over the counter's buffer. */
static void define(pl_ezpl_format *format, int32_t index, pl_ezpl_counter counter, pl_args *args) {
    pl_ezpl_counter *slot = &format->counters[index];
    if (args->failed) {
        pl_buf_close(&counter.next);
        return;
    }
    counter.defined = true;
    counter.unprompted = slot->unprompted;
    counter.pos = args->line.pos;
    counter.step = pl_ezpl_format_keep(format, counter.step);
    counter.file = pl_ezpl_format_keep(format, counter.file);
    counter.order = slot->defined ? slot->order : format->definitions++;
    pl_buf_close(&slot->next);
    *slot = counter;
}

static void define_counter(void *context, const pl_command *command, pl_args *args) {
    (void)command;
    const pl_ezpl_parser *parser = context;
    const int32_t index = pl_args_int(args, "the counter's number", 0, PL_EZPL_COUNTERS - 1);
    const uint8_t *padded = args->rest.data;
    pl_span start = pl_args_word(args, "the start");
    const bool lettered = start.len > 1 && start.data[0] >= 'A' && start.data[0] <= 'C';
    pl_ezpl_counter counter = {.base = lettered ? base_of(start.data[0]) : DECIMAL};
    if (lettered) {
        start = pl_span_skip(start, 1);
    } else if (!parser->dialect->free_layout && start.len > 0) {
        start = (pl_span){padded, (size_t)(start.data - padded) + start.len};
    }
    if (!pl_ezpl_counter_start(&counter, start)) {
        pl_args_fail(args, "'%s' is no number in base %d; A before it selects 16, and C 36",
                     pl_span_show(start).text, counter.base);
    } else if (start.len > LONGEST_START) {
        pl_args_warn(args, PL_CODE_BAD_PARAMETER, "a printer counts with up to %d digits",
                     LONGEST_START);
    }
    counter.step = take_step(args);
    define(parser->format, index, counter, args);
}

static void link_counter(void *context, const pl_command *command, pl_args *args) {
    (void)command;
    const pl_ezpl_parser *parser = context;
    const int32_t index = pl_args_int(args, "the counter's number", 0, PL_EZPL_COUNTERS - 1);
    pl_ezpl_counter counter = {.file = pl_args_word(args, "the file")};
    counter.step = take_step(args);
    const pl_span base = pl_args_next(args);
    if (base.len > 1 || (base.len == 1 && digit_value(base.data[0]) > digit_value('C'))) {
        pl_args_fail(args, "the base must be a digit or B for 10, A for 16 or C for 36");
    }
    counter.base = base_of(base.len > 0 ? pl_upper(base.data[0]) : 'B');
    pl_args_end(args);
    define(parser->format, index, counter, args);
}

static void hide_prompt(void *context, const pl_command *command, pl_args *args) {
    (void)command;
    const pl_ezpl_parser *parser = context;
    if (pl_span_starts(pl_args_peek(args), "C")) {
        args->rest = pl_span_skip(pl_span_trim_left(args->rest), 1);
    }
    const int32_t index = pl_args_int(args, "the counter's number", 0, PL_EZPL_COUNTERS - 1);
    if (pl_args_end(args)) {
        parser->format->counters[index].unprompted = true;
    }
}

static const pl_command rows[] = {
    {"C", .syntax = "x,start,step[,prompt]",
     .summary =
         "Defines counter ^Cx, which keeps the width of its start and wraps around. A before "
         "the start counts in base 16, and C in base 36. In EZPL, spaces may stand for "
         "leading zeros.",
     .run = define_counter, .flags = PL_EZPL_FORMATS},
    {"C#", .syntax = "x,file,step,base",
     .summary = "Defines a counter that a serial file holds. The base is A for 16, C for 36, and B "
                "or a digit for 10.",
     .run = link_counter, .flags = PL_EZPL_FORMATS},
    {"C#SET,UNPROMPT", .syntax = ",Cx", .summary = "^K takes no line for the counter.",
     .needs = "later_commands", .run = hide_prompt, .flags = PL_EZPL_FORMATS},
};

PL_EZPL_TABLE(pl_ezpl_counter_table, "Counters", rows);
