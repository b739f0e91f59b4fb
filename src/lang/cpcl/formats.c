/* Stored formats. One runs as it is read, and stops at each \\ for a line from the sender, so that
 * a value can stand anywhere and a \\ inside counted data stays data. */
#include "lang/cpcl/parser.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char PLACEHOLDER[] = "\\\\";
/* These run at power-on, if they are stored. */
static const char *const BOOT_FILES[] = {"AUTOEXEC.BAT", "RUN.BAT"};

void pl_cpcl_define_begin(void *context, const pl_command *command, pl_args *args) {
    pl_cpcl_parser *parser = context;
    pl_cpcl_incoming *incoming = &parser->incoming;
    parser->session = (pl_cpcl_session)command->value;
    pl_buf_clear(&incoming->bytes);
    incoming->has_session = false;
    const pl_span name = pl_span_trim(args->rest);
    pl_cpcl_file_name(parser->env, name, pl_args_pos(args, name), incoming->name);
}

static void add_to_definition(pl_cpcl_parser *parser, pl_span bytes) {
    pl_cpcl_incoming *incoming = &parser->incoming;
    if (incoming->name[0] != '\0' &&
        pl_allow_download(parser->env, parser->session_pos,
                          (int64_t)(incoming->bytes.len + bytes.len))) {
        pl_buf_add(&incoming->bytes, bytes);
    } else {
        incoming->name[0] = '\0';
    }
}

static void finish_defined_data(pl_cpcl_parser *parser) {
    add_to_definition(parser, pl_buf_span(&parser->data.bytes));
}

/* Binary data in a definition is read as it will be when the format runs. */
static void expect_data(pl_cpcl_parser *parser, const pl_command *row, pl_args *args) {
    enum { WIDTH, HEIGHT, SIZE = 4, MOST_NUMBERS };
    args->command = row->name;
    if ((row->flags & PL_CPCL_COUNTED) == 0) {
        if (strcmp(row->name, "PCX") == 0 &&
            pl_span_find(args->rest, PL_SPAN("!<")) == PL_NOT_FOUND) {
            pl_cpcl_data_begin_pcx(parser, args, finish_defined_data);
        }
        return;
    }
    int64_t numbers[MOST_NUMBERS] = {0};
    for (int32_t i = 0; i < row->min; i++) {
        pl_span word = pl_args_next(args);
        pl_span_int(pl_span_cut(&word, '.'), &numbers[i]);
        numbers[i] = PL_CLAMP(numbers[i], 0, INT32_MAX);
    }
    const int64_t size = row->min > SIZE ? numbers[SIZE] : numbers[WIDTH] * numbers[HEIGHT];
    if (!pl_allow_download(parser->env, args->line.pos, size)) {
        parser->incoming.name[0] = '\0';
    } else if (size > 0) {
        pl_cpcl_data_begin(parser, args, (size_t)size, finish_defined_data);
    }
}

void pl_cpcl_define_line(pl_cpcl_parser *parser, const pl_line *line) {
    pl_cpcl_incoming *incoming = &parser->incoming;
    const pl_span text = pl_span_trim(line->text);
    const bool closes = pl_cpcl_is_closing_word(text);
    /* The closing word belongs to the format only if the format has a session for it to close. */
    if (!closes || incoming->has_session) {
        add_to_definition(parser, line->text);
        add_to_definition(parser, line->end == ' ' ? PL_SPAN("") : PL_SPAN("\r\n"));
    }
    if (closes) {
        if (incoming->name[0] != '\0') {
            pl_cpcl_file_store(parser->env, incoming->name, pl_buf_span(&incoming->bytes),
                               parser->session_pos);
        }
        pl_buf_close(&incoming->bytes);
        pl_cpcl_session_end(parser);
        return;
    }
    pl_args args = pl_args_start(parser->env->sink, line, 0, NULL);
    if (pl_span_starts(text, "!")) {
        args.rest = pl_span_skip(text, 1);
        const pl_span start = pl_args_next(&args);
        incoming->has_session |= !pl_span_is(start, "U1") && !pl_span_is(start, "UF") &&
                                 !pl_span_is(start, "USE-FORMAT");
    }
    const pl_command *row = pl_cpcl_find_in(&pl_cpcl_graphics_table, pl_args_next(&args));
    if (row != NULL) {
        expect_data(parser, row, &args);
    }
}

void pl_cpcl_formats_stop(pl_cpcl_formats *formats) {
    while (formats->depth > 0) {
        pl_blob_unref(formats->stack[--formats->depth].text);
    }
    pl_input_take(&formats->input, SIZE_MAX);
    formats->reader.open = formats->reader.overlong = false;
    formats->reader.pair = 0;
    formats->active = formats->wants_value = false;
}

void pl_cpcl_formats_close(pl_cpcl_formats *formats) {
    pl_cpcl_formats_stop(formats);
    pl_input_close(&formats->input);
    pl_buf_close(&formats->reader.line);
    free(formats->stack);
}

static void give_up(pl_cpcl_parser *parser, const char *what, int64_t most, const char *limit) {
    pl_cpcl_formats *formats = &parser->formats;
    pl_report(parser->env->sink, PL_ERROR, PL_CODE_LIMIT_EXCEEDED, formats->pos,
              "the format %s is stopped: it runs more than %" PRId64 " %s (%s)", formats->name,
              most, what, limit);
    pl_cpcl_formats_stop(formats);
    pl_cpcl_session_drop(parser);
}

void pl_cpcl_format_run(pl_cpcl_parser *parser, pl_span name, pl_pos pos) {
    pl_cpcl_formats *formats = &parser->formats;
    const pl_object *file = pl_cpcl_file_need(parser->env, name, pos);
    if (file == NULL) {
        /* Its values would otherwise print as text. */
        parser->lost = parser->session != PL_CPCL_LABEL && !formats->active;
        return;
    }
    if ((int64_t)formats->depth >= parser->env->limits->nesting) {
        give_up(parser, "formats inside each other", parser->env->limits->nesting, "nesting");
        return;
    }
    if (!formats->active) {
        formats->active = true;
        formats->pos = pos;
        formats->steps = 0;
        snprintf(formats->name, sizeof formats->name, "%.*s", PL_CPCL_NAME_SIZE - 1,
                 pl_span_show(file->name).text);
    }
    formats->stack =
        pl_grow(formats->stack, &formats->capacity, formats->depth + 1, sizeof *formats->stack);
    formats->stack[formats->depth++] = (pl_cpcl_running){pl_blob_ref(file->data), 0};
}

void pl_cpcl_format_use(void *context, const pl_command *command, pl_args *args) {
    const pl_span name = pl_args_word(args, command->syntax);
    if (pl_args_end(args)) {
        pl_cpcl_format_run(context, name, args->line.pos);
    }
}

/* Up to a placeholder or through a line end, so that a format that this line runs comes next. */
static size_t piece_length(pl_span rest) {
    size_t len = 1;
    while (len < rest.len && rest.data[len - 1] != '\n' && rest.data[len - 1] != '\r' &&
           !pl_span_starts(pl_span_skip(rest, len), PLACEHOLDER)) {
        len++;
    }
    return len + (len < rest.len && rest.data[len - 1] == '\r' && rest.data[len] == '\n');
}

static void end_format(pl_cpcl_parser *parser) {
    pl_cpcl_formats *formats = &parser->formats;
    if (formats->reader.open || pl_input_peek(&formats->input).len > 0) {
        pl_input_add(&formats->input, PL_SPAN("\r\n"));
        return;
    }
    pl_blob_unref(formats->stack[--formats->depth].text);
    if (formats->depth == 0) {
        pl_cpcl_formats_stop(formats);
    }
}

void pl_cpcl_format_feed(pl_cpcl_parser *parser) {
    pl_cpcl_formats *formats = &parser->formats;
    pl_cpcl_running *running = &formats->stack[formats->depth - 1];
    const pl_span rest = pl_span_skip(pl_blob_span(running->text), running->at);
    if (++formats->steps > parser->env->limits->script_steps) {
        give_up(parser, "lines", parser->env->limits->script_steps, "script-steps");
    } else if (rest.len == 0) {
        end_format(parser);
    } else if (parser->data.finish == NULL && pl_span_starts(rest, PLACEHOLDER)) {
        running->at += strlen(PLACEHOLDER);
        formats->wants_value = true;
    } else {
        const size_t len = piece_length(rest);
        pl_input_add(&formats->input, pl_span_head(rest, len));
        running->at += len;
    }
}

bool pl_cpcl_format_wants_last_value(const pl_cpcl_formats *formats) {
    const pl_cpcl_running *running = &formats->stack[formats->depth - 1];
    const pl_span rest = pl_span_skip(pl_blob_span(running->text), running->at);
    return pl_span_find(rest, PL_SPAN(PLACEHOLDER)) == PL_NOT_FOUND;
}

void pl_cpcl_format_value(pl_cpcl_parser *parser, pl_span value) {
    parser->formats.wants_value = false;
    pl_input_add(&parser->formats.input, value);
}

bool pl_cpcl_is_booting(const pl_cpcl_parser *parser) {
    bool booting = false;
    for (size_t i = 0; i < PL_COUNT(BOOT_FILES); i++) {
        booting |= parser->formats.active && strcmp(parser->formats.name, BOOT_FILES[i]) == 0;
    }
    return booting;
}

void pl_cpcl_boot(void *context, pl_buf *job) {
    const pl_cpcl_firmware *firmware = context;
    for (size_t i = 0; i < PL_COUNT(BOOT_FILES); i++) {
        if (pl_cpcl_file_find(firmware->env, pl_span_of(BOOT_FILES[i])) != NULL) {
            pl_buf_printf(job, "! UF %s\r\n", BOOT_FILES[i]);
        }
    }
}
