/* The steps of a parser: which bytes are read next, and what becomes of a line. */
#include "lang/cpl/parser.h"

#include <stdlib.h>
#include <string.h>

enum { CLEAR_BYTE = 0x17, MS_PER_TENTH = 100 };

void *pl_cpl_open(void *self) {
    cpl_firmware *firmware = self;
    cpl_parser *parser = pl_alloc(1, sizeof *parser);
    parser->firmware = firmware;
    parser->env = firmware->env;
    parser->sink = (pl_sink){pl_cpl_pass_on, parser};
    parser->checks = *firmware->env;
    parser->checks.sink = &parser->sink;
    parser->config = firmware->settings.config;
    parser->terminal = CPL_TERMINAL_DEFAULT;
    parser->plot = (cpl_plot){.env = firmware->env, .checks = &parser->checks};
    if (firmware->parsers++ == 0) {
        pl_cpl_listener_came(firmware);
    }
    return parser;
}

void pl_cpl_close(void *self) {
    cpl_parser *parser = self;
    pl_cpl_abandon(parser, NULL);
    pl_cpl_drop_frames(parser);
    pl_cpl_sheet_hold(&parser->buffer, NULL);
    pl_cpl_plot_close(&parser->plot);
    pl_cpl_statement_close(&parser->statement);
    pl_cpl_statement_close(&parser->previous);
    pl_buf_close(&parser->expanded_line);
    pl_buf_close(&parser->expanded_data);
    pl_buf_close(&parser->error_page);
    parser->firmware->parsers--;
    free(parser);
}

pl_pos pl_cpl_place(const cpl_parser *parser, pl_pos pos) {
    return parser->frame != NULL && parser->frame->name[0] != '\0' ? parser->origin : pos;
}

/* Nothing is lost with it. A set-up program sends one such header before the real one. */
static bool is_bare_header(const cpl_parser *parser) {
    const cpl_format *format = &parser->format;
    return parser->state == CPL_COMMANDS && format->batch != NULL && format->header == CPL_PLAIN &&
           format->rows == 0 && (parser->statement.row->flags & CPL_STARTS) != 0;
}

void pl_cpl_abandon(cpl_parser *parser, const char *cause) {
    pl_pos start;
    const char *what = pl_cpl_half_read(parser, &start);
    if (what != NULL && cause != NULL) {
        pl_report(&parser->sink, is_bare_header(parser) ? PL_NOTE : PL_ERROR,
                  PL_CODE_UNTERMINATED_JOB, start, "%s, and this is dropped: %s", cause, what);
    }
    pl_cpl_drop_format(parser);
    pl_buf_close(&parser->block.bytes);
    pl_blob_unref(parser->recall.format);
    pl_buf_close(&parser->recall.script);
    pl_buf_close(&parser->recall.answer);
    parser->recall = (cpl_recall){0};
    pl_cpl_variable_close(&parser->asked);
    parser->state = CPL_COMMANDS;
}

static void run_clear(void *self, const pl_command *command, pl_args *args) {
    (void)command;
    (void)args;
    cpl_parser *parser = self;
    pl_pos start;
    const char *what = pl_cpl_half_read(parser, &start);
    if (what != NULL) {
        pl_report(parser->env->sink, PL_NOTE, PL_CODE_UNTERMINATED_JOB, start,
                  "Universal Clear drops %s", what);
    }
    pl_cpl_abandon(parser, NULL);
    pl_cpl_drop_frames(parser);
    if (pl_props_flag(&parser->env->model->firmware, "clear_stops_printing", true)) {
        parser->env->host->restart(parser->env);
        return;
    }
    pl_cpl_start_afresh(parser->firmware);
    pl_cpl_sheet_hold(&parser->buffer, NULL);
    memset(parser->own, 0, sizeof parser->own);
    parser->has_pitch = false;
    parser->unprinted = (pl_pos){0};
    pl_buf boot = {0};
    pl_cpl_boot(parser->firmware, &boot);
    if (boot.len > 0) {
        pl_cpl_push_script(parser, "the start-up of", PL_SPAN("the printer"), pl_buf_span(&boot));
    }
    pl_buf_close(&boot);
}

static void run_wake_up(void *self, const pl_command *command, pl_args *args) {
    (void)command;
    (void)args;
    pl_cpl_wake(((cpl_parser *)self)->firmware);
}

enum { WAKE_UP, UNIVERSAL_CLEAR };

static const pl_command CONTROLS[] = {
    [WAKE_UP] = {.name = "Wake-up string",
                 .syntax = "CCC...",
                 .summary = "Capital Cs before a header, which wake a portable printer. Platen "
                            "takes two or more, and only warns where they are missing.",
                 .support = PL_APPROXIMATED,
                 .run = run_wake_up},
    [UNIVERSAL_CLEAR] =
        {.name = "Universal Clear",
         .syntax = "five bytes 23, CLEAR, five bytes 23",
         .summary = "Drops what is half read and returns to the state at power-on. The DLX "
                    "and C series also lose the labels that wait to print.",
         .run = run_clear},
};

const pl_command_table pl_cpl_control_table = {"Control strings", CONTROLS, PL_COUNT(CONTROLS)};

static size_t find_clear(pl_span text) {
    return pl_span_find_byte(text, CLEAR_BYTE) != PL_NOT_FOUND
               ? pl_span_find(text, PL_SPAN(CPL_CLEAR_BYTES))
               : PL_NOT_FOUND;
}

/* What a sender may leave without a line end, and then wait for the result. */
static bool stands_complete(pl_span text) {
    return (pl_cpl_flags(text) & (CPL_ENDS | CPL_QUERY)) != 0 || find_clear(text) != PL_NOT_FOUND;
}

bool pl_cpl_peek_line(pl_input *in, pl_line *line) {
    *line = (pl_line){0};
    const bool whole = pl_input_peek_line(in, line);
    if (in->strict || !(whole || (line->text.len > 0 && pl_input_silent(in, PL_IDLE_MS)))) {
        return whole;
    }
    const size_t next = pl_cpl_find_next_job(line->text);
    if (next != PL_NOT_FOUND) {
        line->text.len = next;
        line->end = 0;
    }
    return whole || stands_complete(line->text);
}

void pl_cpl_take_line(pl_input *in, const pl_line *line) {
    pl_line taken;
    const bool cut =
        line->end == 0 && pl_input_peek_line(in, &taken) && taken.text.len > line->text.len;
    if (cut || !pl_input_line(in, &taken)) {
        pl_input_take(in, line->text.len);
    }
}

static bool is_in_place(cpl_parser *parser, const pl_command *row, pl_pos pos) {
    const bool open = parser->format.batch != NULL;
    if ((row->flags & CPL_STARTS) != 0) {
        pl_cpl_abandon(parser, "a new format has begun");
    } else if (open && (row->flags & CPL_QUERY) != 0 && parser->frame == NULL) {
        pl_report(&parser->sink, PL_WARNING, PL_CODE_MISPLACED_COMMAND, pos,
                  "%s belongs between formats, not inside one", row->name);
    } else if (!open && (row->flags & CPL_ENDS) != 0) {
        pl_report(
            &parser->sink, PL_WARNING, PL_CODE_MISPLACED_COMMAND, pos, "END has no format to end%s",
            parser->unprinted_graphic ? "; after a graphic's data, begin another with !+" : "");
        return false;
    } else if (!open && (row->flags & (CPL_QUERY | CPL_CALL)) == 0 &&
               (parser->frame == NULL || (row->flags & CPL_HEADLESS) == 0)) {
        pl_report(&parser->sink, PL_ERROR, PL_CODE_MISPLACED_COMMAND, pos,
                  "%s is outside a format; put a header such as '%s' before it", row->name,
                  parser->unprinted_graphic       ? "!+ 0 100 200 1"
                  : (row->flags & CPL_PLOTS) != 0 ? "! 0 100 200 1"
                                                  : "! 0 0 0 0");
        return false;
    }
    return true;
}

static void check_spelling(cpl_parser *parser, const pl_command *row, const pl_line *line,
                           size_t name_len) {
    if (pl_cpl_has_small_letter(pl_span_head(line->text, name_len))) {
        pl_report(&parser->sink, PL_WARNING, PL_CODE_SLOPPY_SYNTAX, line->pos,
                  "%s must be written in capitals", row->name);
    }
    if (line->end == 0 && parser->frame == NULL && (row->flags & (CPL_ENDS | CPL_QUERY)) != 0) {
        pl_report(&parser->sink, PL_WARNING, PL_CODE_MISSING_LINE_END, line->pos,
                  "%s has no line end, and a printer may wait for it", row->name);
    }
}

/* The line without the stray bytes and the wake-up string at its start. */
static pl_line skip_preamble(cpl_parser *parser, const pl_line *line) {
    const size_t stray = pl_cpl_stray_bytes(line->text);
    if (stray > 0) {
        pl_report(&parser->sink, PL_WARNING, PL_CODE_SLOPPY_SYNTAX, line->pos,
                  "'%s' belongs to no command and is skipped; a printer may lose the line",
                  pl_span_show(pl_span_head(line->text, stray)).text);
    }
    const size_t wake_up = pl_cpl_wake_up(pl_span_skip(line->text, stray));
    if (wake_up > 0) {
        pl_command_run(parser->env, parser, &CONTROLS[WAKE_UP], NULL);
    }
    return (pl_line){pl_span_skip(line->text, stray + wake_up),
                     pl_pos_after(line->pos, stray + wake_up), line->end};
}

static void run_line(cpl_parser *parser, const pl_line *whole) {
    const pl_line line = skip_preamble(parser, whole);
    size_t name_len = 0;
    const pl_command *row = pl_cpl_find(line.text, &name_len);
    if (row == NULL) {
        if (pl_span_trim(line.text).len > 0) {
            pl_cpl_report_unknown(&parser->checks, &line);
        }
        return;
    }
    check_spelling(parser, row, &line, name_len);
    if ((parser->defining_menu && pl_cpl_add_to_menu(parser, row, &line, name_len)) ||
        !is_in_place(parser, row, line.pos)) {
        return;
    }
    if ((row->flags & (CPL_STARTS | CPL_QUERY)) != 0 && pl_cpl_wake(parser->firmware)) {
        pl_report(parser->env->sink, PL_WARNING, PL_CODE_PRINTER_ASLEEP, line.pos,
                  "%s is asleep and would miss this; send 80 capital Cs first",
                  parser->env->model->name);
    }
    if (!pl_command_allowed(&parser->checks, row, line.pos)) {
        if ((row->flags & CPL_HAS_BODY) != 0) {
            pl_cpl_drop_format(parser);
            parser->state = CPL_DEBRIS;
        }
        return;
    }
    cpl_statement *statement = &parser->statement;
    statement->row = row;
    statement->name_len = name_len;
    statement->pos = pl_cpl_place(parser, line.pos);
    statement->has_data = statement->raw_data = false;
    pl_buf_clear(&statement->line);
    pl_buf_clear(&statement->data);
    pl_buf_add(&statement->line, line.text);
    pl_cpl_run_statement(parser);
}

/* Where a header begins in what is left of binary data, or PL_NOT_FOUND. */
static size_t find_header(pl_span text) {
    const size_t reuse = pl_span_find(text, PL_SPAN("!+ "));
    const size_t plain = pl_span_find(text, PL_SPAN("! 0 "));
    return pl_span_starts(text, "!") && pl_cpl_flags(text) != 0 ? 0 : PL_MIN(reuse, plain);
}

static void take_answer(cpl_parser *parser, pl_input *in, const pl_line *line) {
    const uint32_t flags = pl_span_starts(line->text, "!") ? pl_cpl_flags(line->text) : 0;
    if ((flags & CPL_STARTS) != 0) {
        pl_cpl_abandon(parser, "a new format has begun");
        pl_cpl_drop_frames(parser);
        return;
    }
    pl_cpl_take_line(in, line);
    if ((flags & CPL_QUERY) != 0) {
        pl_cpl_run_query(parser, line);
    } else {
        parser->state = CPL_COMMANDS;
        parser->on_answer(parser, line);
    }
}

void pl_cpl_run_query(cpl_parser *parser, const pl_line *line) {
    size_t name_len = 0;
    const pl_command *row = pl_cpl_find(line->text, &name_len);
    pl_args args = pl_args_start(&parser->sink, line, name_len, NULL);
    if (pl_command_allowed(&parser->checks, row, line->pos)) {
        pl_command_run(parser->env, parser, row, &args);
    }
}

static bool step_line(cpl_parser *parser, pl_input *in) {
    if (parser->state == CPL_COMMANDS && parser->format.batch == NULL) {
        const pl_fit raster = pl_input_finish_line(in)
                                  ? pl_cpl_raster_fit(pl_input_peek(in), in->ended)
                                  : PL_FIT_MORE;
        if (raster == PL_FIT_LIKELY) {
            pl_cpl_begin_raster(parser, in);
        }
        if (raster != PL_FIT_NO) {
            return raster != PL_FIT_MORE;
        }
    }
    pl_line line;
    if (!pl_cpl_peek_line(in, &line)) {
        return false;
    }
    if (in == parser->link) {
        parser->script_steps = 0;
        parser->origin = parser->state == CPL_ANSWER ? parser->origin : line.pos;
    } else {
        parser->frame->line = line.pos.line;
    }
    const size_t clear = find_clear(line.text);
    if (clear != PL_NOT_FOUND) {
        pl_input_take(in, clear + strlen(CPL_CLEAR_BYTES));
        pl_command_run(parser->env, parser, &CONTROLS[UNIVERSAL_CLEAR], NULL);
    } else if (parser->state == CPL_ANSWER) {
        take_answer(parser, in, &line);
    } else if (parser->state == CPL_STORING || parser->state == CPL_DEFERRING) {
        pl_cpl_capture(parser, in, &line);
    } else if (parser->state == CPL_DEBRIS && find_header(line.text) != PL_NOT_FOUND) {
        pl_input_take(in, find_header(line.text));
        parser->state = CPL_COMMANDS;
    } else {
        pl_cpl_take_line(in, &line);
        if (parser->state == CPL_COMMANDS) {
            run_line(parser, &line);
        }
    }
    return true;
}

static bool step_input(cpl_parser *parser, pl_input *in) {
    switch (parser->state) {
    case CPL_DATA:
        return pl_cpl_step_data(parser, in);
    case CPL_FILE:
        return pl_cpl_step_file(parser, in);
    case CPL_RASTER:
        return pl_cpl_step_raster(parser, in);
    default:
        return step_line(parser, in);
    }
}

static bool step_frame(cpl_parser *parser) {
    cpl_frame *frame = parser->frame;
    if (frame->menu != NULL) {
        return pl_cpl_step_menu(parser);
    }
    if (!pl_cpl_count_step(parser) || step_input(parser, &frame->script)) {
        return true;
    }
    if (parser->state != CPL_COMMANDS || !frame->began_in_format) {
        pl_cpl_abandon(parser, "the stored text has ended");
    }
    pl_cpl_pop(parser);
    return true;
}

/* BUFFER_TIMED_RESET: a line or a block that stops short is not waited for for ever. */
static bool time_out(cpl_parser *parser, pl_input *link) {
    enum { ON_TENTHS = 80, OFF_TENTHS = 5120 };
    const int32_t setting = parser->firmware->settings.config.of[CPL_BUFFER_RESET];
    const int32_t tenths = setting == CPL_ON    ? ON_TENTHS
                           : setting == CPL_OFF ? OFF_TENTHS
                                                : setting;
    const bool in_block = parser->state == CPL_FILE || parser->state == CPL_RASTER;
    if (link->ended ||
        (pl_input_peek(link).len == 0 && !(in_block && parser->block.bytes.len > 0)) ||
        !pl_props_flag(&parser->env->model->firmware, "buffer_timer", false) ||
        !pl_input_silent(link, (int64_t)tenths * MS_PER_TENTH)) {
        return false;
    }
    pl_report(&parser->sink, PL_ERROR, PL_CODE_BUFFER_TIMEOUT, pl_input_pos(link),
              "the rest of this did not come within %d.%d seconds (VARIABLE BUFFER_TIMED_RESET), "
              "so the printer has cleared it and its format",
              tenths / 10, tenths % 10);
    pl_input_take(link, SIZE_MAX);
    pl_cpl_abandon(parser, NULL);
    pl_cpl_drop_frames(parser);
    return true;
}

bool pl_cpl_step(void *self, pl_input *link) {
    cpl_parser *parser = self;
    parser->link = link;
    parser->untraced = pl_input_peek(link);
    const bool from_link = parser->frame == NULL || parser->state == CPL_ANSWER;
    const bool stepped =
        (from_link ? step_input(parser, link) : step_frame(parser)) || time_out(parser, link);
    pl_cpl_trace_input(parser);
    if (parser->format.batch == NULL) {
        pl_cpl_print_errors(parser);
    }
    if (!stepped && link->ended && parser->format.batch == NULL) {
        pl_cpl_report_unprinted(parser, true);
        parser->state = parser->state == CPL_DEBRIS ? CPL_COMMANDS : parser->state;
    }
    return stepped;
}
