/* Traces of the printer's input and messages, as files on its USB stick. */
#include "lang/cpl/parser.h"

enum { MARK_MAX = 80, FILE_NAME_MAX = 64, CLOSE_BEEP_MS = 200 };
enum { MESSAGES, INPUT };

void pl_cpl_trace_add(cpl_firmware *firmware, pl_span bytes) {
    cpl_trace *trace = &firmware->trace;
    const size_t most = (size_t)pl_store_capacity(firmware->env->store, PL_AREA_CARD);
    const size_t room = most - PL_MIN(trace->contents.len, most);
    trace->overflowed = trace->overflowed || bytes.len > room;
    pl_buf_add(&trace->contents, pl_span_head(bytes, room));
}

void pl_cpl_trace_input(cpl_parser *parser) {
    const pl_span unread = pl_input_peek(parser->link);
    pl_span read = pl_span_head(parser->untraced, parser->untraced.len - unread.len);
    parser->untraced = unread;
    if (parser->trace_opened && read.len > 0) {
        /* This is the rest of the line end after the command that opened it. */
        read = pl_span_skip(read, read.data[0] == '\n' ? 1 : 0);
        parser->trace_opened = false;
    }
    if (parser->firmware->trace.input) {
        pl_cpl_trace_add(parser->firmware, read);
    }
}

static bool *switch_of(cpl_trace *trace, const pl_command *command) {
    return command->value == INPUT ? &trace->input : &trace->messages;
}

static void flush(cpl_parser *parser, pl_pos pos) {
    const cpl_trace *trace = &parser->firmware->trace;
    if (pl_store_put(parser->env->store, PL_AREA_CARD, CPL_TYPE_TRACE, pl_buf_span(&trace->name),
                     pl_buf_span(&trace->contents)) == PL_STORE_FULL ||
        trace->overflowed) {
        pl_report(&parser->sink, PL_ERROR, PL_CODE_MEMORY_FULL, pos,
                  "the USB stick has no room for all of the trace '%s'",
                  pl_span_show(pl_buf_span(&trace->name)).text);
    }
}

static void run_open(void *self, const pl_command *command, pl_args *args) {
    cpl_parser *parser = self;
    cpl_trace *trace = &parser->firmware->trace;
    const pl_span name = pl_args_word(args, "the file's name");
    const bool is_open = trace->input || trace->messages;
    if (name.len > FILE_NAME_MAX) {
        pl_args_fail(args, "the file's name has at most %d characters", FILE_NAME_MAX);
    } else if (is_open && !pl_span_equal(name, pl_buf_span(&trace->name))) {
        pl_args_fail(args, "only one file can be open, and '%s' still is",
                     pl_span_show(pl_buf_span(&trace->name)).text);
    }
    if (!pl_args_end(args)) {
        return;
    }
    pl_cpl_trace_input(parser);
    parser->trace_opened = command->value == INPUT && !trace->input;
    *switch_of(trace, command) = true;
    if (!is_open) {
        pl_buf_clear(&trace->name);
        pl_buf_add(&trace->name, name);
        trace->overflowed = false;
        flush(parser, args->line.pos);
    }
}

static bool needs_trace(cpl_parser *parser, pl_args *args, bool is_open) {
    pl_cpl_trace_input(parser);
    if (!is_open) {
        pl_args_warn(args, PL_CODE_MISPLACED_COMMAND, "no such trace is open");
    }
    return pl_args_end(args) && is_open;
}

static void run_close(void *self, const pl_command *command, pl_args *args) {
    cpl_parser *parser = self;
    cpl_trace *trace = &parser->firmware->trace;
    if (!needs_trace(parser, args, *switch_of(trace, command))) {
        return;
    }
    *switch_of(trace, command) = false;
    flush(parser, args->line.pos);
    if (!trace->input && !trace->messages) {
        pl_buf_close(&trace->contents);
    }
    pl_cpl_beep(parser->firmware, args->line.pos, CLOSE_BEEP_MS);
}

static void run_mark(void *self, const pl_command *command, pl_args *args) {
    (void)command;
    cpl_parser *parser = self;
    const cpl_trace *trace = &parser->firmware->trace;
    const pl_span mark = pl_span_trim(pl_args_text(args));
    if (mark.len > MARK_MAX) {
        pl_args_warn(args, PL_CODE_BAD_PARAMETER, "the mark is cut to %d characters", MARK_MAX);
    }
    if (needs_trace(parser, args, trace->input || trace->messages)) {
        /* An input trace has this very line, and may yet get the LF behind its CR. */
        const bool open_line = trace->input && parser->frame == NULL && trace->contents.len > 0 &&
                               trace->contents.data[trace->contents.len - 1] == '\r';
        pl_cpl_trace_add(parser->firmware, pl_span_of(open_line ? "\n" : ""));
        pl_cpl_trace_add(parser->firmware, pl_span_head(mark, MARK_MAX));
        pl_cpl_trace_add(parser->firmware, pl_span_of(open_line ? "\r" : "\r\n"));
    }
}

static void run_flush(void *self, const pl_command *command, pl_args *args) {
    (void)command;
    cpl_parser *parser = self;
    const cpl_trace *trace = &parser->firmware->trace;
    if (needs_trace(parser, args, trace->input || trace->messages)) {
        flush(parser, args->line.pos);
    }
}

#define ROW(NAME, SYNTAX, RUN, VALUE, SUMMARY)                                                     \
    {                                                                                              \
        .name = "!SET " NAME, .syntax = (SYNTAX), .summary = (SUMMARY), .needs = "traces",         \
        .run = (RUN), .value = (VALUE), .flags = CPL_STARTS                                        \
    }

static const pl_command ROWS[] = {
    ROW("MESSAGETRACEOPEN", "file", run_open, MESSAGES,
        "Copies all that the printer sends into a file on the USB stick, which is in the state "
        "folder."),
    ROW("MESSAGETRACECLOSE", "", run_close, MESSAGES, "Stops that, writes the file and beeps."),
    ROW("DATATRACEOPEN", "file", run_open, INPUT,
        "Copies all that the printer reads. Both traces may share a file, and only one file can be "
        "open."),
    ROW("DATATRACECLOSE", "", run_close, INPUT, "Stops that, writes the file and beeps."),
    ROW("TRACEMARK", "text", run_mark, 0, "Adds a line of up to 80 characters to the open file."),
    ROW("TRACEFLUSH", "", run_flush, 0,
        "Writes the file as it stands. A power cut loses what came later."),
};

const pl_command_table pl_cpl_trace_table = {"Traces", ROWS, PL_COUNT(ROWS)};
