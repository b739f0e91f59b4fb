/* The lines that start a session, and the way from any line to its handler. */
#include "lang/cpcl/parser.h"

#include <string.h>

/* The start of a session is recognised within this many bytes. */
enum { START_BYTES = 48 };

static void run_command(pl_cpcl_parser *parser, const pl_line *line, size_t skip);

static size_t bytes_read(const pl_args *args) {
    return args->line.text.len - args->rest.len;
}

/* Zebra's manual writes a whole session on one line, as in `! UTILITIES LT LF PRINT`. */
static bool cut_closing_word(pl_span *text) {
    const pl_span word = PL_SPAN(" PRINT");
    const pl_span whole = pl_span_trim_right(*text);
    const size_t len = whole.len - PL_MIN(word.len, whole.len);
    const bool found = pl_span_equal(pl_span_skip(whole, len), word);
    *text = found ? pl_span_head(whole, len) : *text;
    return found;
}

static void begin_utilities(void *context, const pl_command *command, pl_args *args) {
    pl_cpcl_parser *parser = context;
    if (parser->session != PL_CPCL_LINE_PRINT) {
        run_command(parser, &args->line, bytes_read(args));
        return;
    }
    parser->session = (pl_cpcl_session)command->value;
    parser->unit = parser->utility_unit;
    pl_line line = args->line;
    const bool closes = parser->session == PL_CPCL_UTILITIES && cut_closing_word(&line.text);
    run_command(parser, &line, bytes_read(args));
    if (parser->session == PL_CPCL_ONE_UTILITY) {
        parser->utility_unit = parser->unit;
    }
    if (parser->session == PL_CPCL_ONE_UTILITY || closes) {
        pl_cpcl_hex_finish(parser);
        pl_cpcl_session_end(parser);
    }
}

static void begin_upload(void *context, const pl_command *command, pl_args *args) {
    pl_cpcl_parser *parser = context;
    pl_args_end(args);
    parser->session = (pl_cpcl_session)command->value;
    parser->incoming.lines = 0;
}

static const pl_command STARTS[] = {
    {"!", .syntax = "offset 200 200 height quantity",
     .summary = "Starts a label. The offset moves every field to the right, and the quantity is at "
                "most 1024.",
     .run = pl_cpcl_page_begin, .value = PL_CPCL_LABEL},
    {"! U1", .syntax = "command",
     .summary = "Runs one command outside a label, even in the middle of a line of text.",
     .run = begin_utilities, .value = PL_CPCL_ONE_UTILITY},
    {"! UTILITIES",
     {"! U"},
     .summary = "Runs commands outside a label, up to a PRINT or END that prints nothing.",
     .run = begin_utilities,
     .value = PL_CPCL_UTILITIES},
    {"! DEFINE-FORMAT",
     {"! DF"},
     "name",
     "Stores the lines up to PRINT as a file, in which each `\\\\` stands for a value.",
     .run = pl_cpcl_define_begin,
     .value = PL_CPCL_DEFINITION},
    {"! USE-FORMAT",
     {"! UF"},
     "name",
     "Runs a stored format. Each following line is the value of one `\\\\`.",
     .run = pl_cpcl_format_use,
     .value = PL_CPCL_RECALL},
    {"! CISDFCRC16",
     {"! CISDFRCRC16"},
     .summary = "Uploads a file. Lines with its CRC, name, size and checksum follow, the numbers "
                "in hexadecimal, then its bytes. A CRC or checksum of 0000 is not checked.",
     .run = begin_upload,
     .value = PL_CPCL_UPLOAD},
};

const pl_command_table pl_cpcl_start_table = {"Starting a session", STARTS, PL_COUNT(STARTS)};

static bool starts_number(pl_span word) {
    return word.len > 0 &&
           (pl_is_digit(word.data[0]) || word.data[0] == '.' || word.data[0] == '-');
}

/* The row of a line that starts with `!`, and how long its name is. */
static const pl_command *find_start(pl_span text, size_t *len) {
    pl_span rest = pl_span_skip(text, 1);
    const pl_span word = pl_span_word(&rest);
    if (starts_number(word)) {
        *len = 1;
        return &STARTS[0];
    }
    *len = text.len - rest.len;
    for (size_t i = 1; i < PL_COUNT(STARTS); i++) {
        const char *alias = STARTS[i].aliases[0];
        if (pl_span_is(word, STARTS[i].name + strlen("! ")) ||
            (alias != NULL && pl_span_is(word, alias + strlen("! ")))) {
            return &STARTS[i];
        }
    }
    return NULL;
}

pl_cpcl_match pl_cpcl_starts_session(pl_span bytes, bool in_text, bool complete) {
    pl_span rest = pl_span_head(bytes, START_BYTES);
    pl_span line;
    const bool whole = pl_span_line(&rest, &line) || complete || line.len == START_BYTES;
    rest = pl_span_skip(line, 1);
    const bool header = starts_number(pl_span_word(&rest));
    const pl_span resolution = header ? pl_span_word(&rest) : (pl_span){0};
    if (rest.len == 0 && !whole) {
        return PL_CPCL_MORE;
    }
    /* Text such as "Sale! 5 for 2" or "Thanks! U R great" stays text. */
    if (header) {
        const bool usual = pl_span_is(resolution, "200") || pl_span_is(resolution, "203");
        return usual || (!in_text && starts_number(resolution)) ? PL_CPCL_YES : PL_CPCL_NO;
    }
    size_t len = 0;
    if (find_start(line, &len) == NULL) {
        return PL_CPCL_NO;
    }
    if (!in_text || line.data[len - 1] != 'U') {
        return PL_CPCL_YES;
    }
    return pl_span_trim(rest).len > 0 ? PL_CPCL_NO : whole ? PL_CPCL_YES : PL_CPCL_MORE;
}

static size_t length_before_text(const pl_command *row, pl_span head, pl_span rest) {
    pl_span syntax = pl_span_of(row->syntax != NULL ? row->syntax : "");
    for (pl_span name = pl_span_word(&syntax); name.len > 0; name = pl_span_word(&syntax)) {
        if (name.data[0] != '[' || starts_number(pl_span_trim_left(rest))) {
            pl_span_word(&rest);
        }
    }
    rest = pl_span_trim_left(rest);
    return rest.len > 0 ? head.len - rest.len : 0;
}

size_t pl_cpcl_command_length(const pl_cpcl_parser *parser, pl_span head) {
    if (parser->block.kind != PL_CPCL_NO_BLOCK || parser->formats.wants_value ||
        parser->session == PL_CPCL_UPLOAD) {
        return 0;
    }
    pl_span rest = pl_span_trim_left(head);
    bool in_text = false;
    if (pl_span_starts(rest, "!")) {
        size_t len = 0;
        const pl_command *start = find_start(rest, &len);
        if (start == NULL || start->run != begin_utilities) {
            return 0;
        }
        rest = pl_span_skip(rest, len);
        in_text = start->value == PL_CPCL_ONE_UTILITY && parser->session == PL_CPCL_LINE_PRINT;
    }
    const pl_span word = pl_span_word(&rest);
    const pl_command *row = in_text ? pl_cpcl_find(pl_cpcl_commands, word)
                                    : pl_cpcl_find_in(&pl_cpcl_graphics_table, word);
    if (row != NULL && (row->flags & PL_CPCL_COUNTED) != 0) {
        for (int32_t i = 0; i < row->min; i++) {
            pl_span_word(&rest);
        }
        return rest.len > 0 ? head.len - rest.len + 1 : 0;
    }
    if (row != NULL && in_text && (row->flags & PL_CPCL_TEXT_MAY_FOLLOW) != 0) {
        return length_before_text(row, head, rest);
    }
    return 0;
}

size_t pl_cpcl_closing_length(const pl_cpcl_parser *parser, pl_span head) {
    const size_t bang = pl_span_find_byte(head, '!');
    const bool glued = bang != PL_NOT_FOUND && parser->block.kind == PL_CPCL_NO_BLOCK &&
                       !parser->formats.wants_value && parser->session != PL_CPCL_UPLOAD &&
                       pl_cpcl_is_closing_word(pl_span_head(head, bang));
    return glued ? bang : 0;
}

bool pl_cpcl_looks_like_field(pl_span text) {
    enum { USUAL_NUMBERS = 4 };
    const pl_command *row = pl_cpcl_find(pl_cpcl_commands, pl_span_word(&text));
    if (row == NULL || (row->flags & PL_CPCL_DRAWS) == 0) {
        return false;
    }
    for (int i = 0; i < USUAL_NUMBERS; i++) {
        const pl_span word = pl_span_word(&text);
        if (!pl_span_is_digits(word)) {
            return i == 0 && pl_cpcl_find_in(&pl_cpcl_matrix_table, word) != NULL;
        }
    }
    return true;
}

static size_t count_quotes(pl_span text) {
    size_t quotes = 0;
    for (size_t i = 0; i < text.len; i++) {
        quotes += text.data[i] == '"';
    }
    return quotes;
}

/* Whether nothing can follow: the command has no parameters, or has all of them in quotes. */
static bool utility_is_whole(pl_span rest) {
    const pl_command *row = pl_cpcl_find(pl_cpcl_commands, pl_span_word(&rest));
    if (row == NULL || row->syntax == NULL) {
        return row != NULL;
    }
    const size_t quotes = count_quotes(pl_span_of(row->syntax));
    return quotes > 0 && count_quotes(rest) == quotes;
}

bool pl_cpcl_line_is_whole(const pl_cpcl_parser *parser, pl_span text) {
    if (parser->formats.wants_value) {
        return pl_cpcl_format_wants_last_value(&parser->formats);
    }
    text = pl_span_trim(text);
    if (!pl_span_starts(text, "!")) {
        return pl_cpcl_is_closing_word(text);
    }
    size_t len = 0;
    const pl_command *start = find_start(text, &len);
    if (start == NULL || len == text.len) {
        return false;
    }
    return start->value == PL_CPCL_RECALL ||
           (start->value == PL_CPCL_ONE_UTILITY && utility_is_whole(pl_span_skip(text, len)));
}

void pl_cpcl_session_end(pl_cpcl_parser *parser) {
    parser->session = PL_CPCL_LINE_PRINT;
    parser->now = parser->lasting;
    if (!pl_cpcl_receipt_is_open(parser)) {
        pl_cpcl_settings_publish(parser);
    }
}

void pl_cpcl_session_drop(pl_cpcl_parser *parser) {
    pl_cpcl_block_clear(&parser->block);
    parser->data.finish = NULL;
    parser->data.hex_open = false;
    pl_cpcl_session_end(parser);
}

static void drop_unfinished(pl_cpcl_parser *parser, const pl_line *line) {
    pl_pos start;
    const char *what = pl_cpcl_unfinished(parser, &start);
    pl_report(parser->env->sink, PL_ERROR, PL_CODE_UNTERMINATED_JOB, start,
              "line %u starts a new session and drops %s", line->pos.line, what);
    pl_cpcl_session_drop(parser);
}

static void start_session(pl_cpcl_parser *parser, const pl_line *line, size_t skip) {
    const pl_span text = pl_span_skip(line->text, skip);
    size_t len = 0;
    const pl_command *row = find_start(text, &len);
    if (row == NULL) {
        if (!parser->lost) {
            pl_command_unknown(parser->env,
                               (const pl_command_table *const[]){&pl_cpcl_start_table, NULL},
                               pl_span_trim(text), line->pos);
        }
        return;
    }
    const bool nests = row->value == PL_CPCL_ONE_UTILITY || row->value == PL_CPCL_RECALL;
    if (parser->session != PL_CPCL_LINE_PRINT && !nests) {
        /* After refused data there is no telling where the label's PRINT went. */
        if (parser->lost) {
            pl_cpcl_session_drop(parser);
        } else {
            drop_unfinished(parser, line);
        }
    }
    parser->lost = false;
    if (row->value == PL_CPCL_LABEL) {
        pl_cpcl_receipt_end(parser, false);
    }
    if (parser->session == PL_CPCL_LINE_PRINT) {
        parser->session_pos = line->pos;
        if (!pl_cpcl_receipt_is_open(parser)) {
            pl_cpcl_settings_fetch(parser, line->pos);
        }
    }
    pl_args args = pl_args_start(parser->env->sink, line, skip + len, NULL);
    args.fractions = true;
    pl_command_run(parser->env, parser, row, &args);
}

static void report_excess_data(pl_cpcl_parser *parser) {
    pl_report(parser->env->sink, PL_WARNING, PL_CODE_BAD_DATA_LENGTH, parser->data.pos,
              "%s: no line end follows the %zu bytes that were announced, so the data is longer "
              "or shorter than that; correct the count, and mind that a graphic's width is in "
              "bytes",
              parser->data.command, parser->data.size);
    parser->lost = true;
}

/* The command whose hyphen became a blank, as in `PAGE WIDTH`. */
static const pl_command *find_hyphenated(pl_span word, pl_span next) {
    pl_buf joined = {0};
    pl_buf_add(&joined, word);
    pl_buf_add_byte(&joined, '-');
    pl_buf_add(&joined, next);
    const pl_command *row = pl_cpcl_find(pl_cpcl_commands, pl_buf_span(&joined));
    pl_buf_close(&joined);
    return row;
}

static void report_unknown(pl_cpcl_parser *parser, pl_span word, pl_span next, pl_pos pos) {
    const pl_command *hyphenated = find_hyphenated(word, next);
    size_t len = 0;
    const pl_command *row =
        pl_command_find(pl_cpcl_commands, word, PL_MATCH_WORD | PL_MATCH_NOCASE, &len);
    if (hyphenated != NULL) {
        pl_report(parser->env->sink, PL_ERROR, PL_CODE_UNKNOWN_COMMAND, pos,
                  "unknown command '%s'; did you mean %s?", pl_span_show(word).text,
                  hyphenated->name);
    } else if (row != NULL && len == word.len) {
        pl_report(parser->env->sink, PL_ERROR, PL_CODE_UNKNOWN_COMMAND, pos,
                  "unknown command '%s'; commands are in capitals: %s", pl_span_show(word).text,
                  row->name);
    } else {
        pl_command_unknown(parser->env, pl_cpcl_commands, word, pos);
    }
}

static bool is_in_place(pl_cpcl_parser *parser, const pl_command *row, pl_pos pos) {
    const bool in_label = parser->session == PL_CPCL_LABEL;
    if ((row->flags & (in_label ? PL_CPCL_NOT_IN_LABEL : PL_CPCL_LABEL_ONLY)) == 0) {
        return true;
    }
    pl_report(parser->env->sink, PL_ERROR, PL_CODE_MISPLACED_COMMAND, pos, "%s works only %s",
              row->name,
              in_label ? "in line print mode, outside a label"
                       : "in a label, between the header and PRINT");
    return false;
}

static void run_command(pl_cpcl_parser *parser, const pl_line *line, size_t skip) {
    pl_args args = pl_args_start(parser->env->sink, line, skip, NULL);
    args.fractions = true;
    const pl_span word = pl_args_next(&args);
    if (word.len == 0 || word.data[0] == ';') {
        return;
    }
    const pl_pos pos = pl_args_pos(&args, word);
    const pl_command *row = pl_cpcl_find(pl_cpcl_commands, word);
    if (row == NULL) {
        if (!parser->lost) {
            report_unknown(parser, word, pl_args_peek(&args), pos);
        }
        return;
    }
    /* One or two letters are often met by chance in binary data. */
    if (parser->lost && word.len <= 2 && !starts_number(pl_args_peek(&args))) {
        return;
    }
    parser->lost = false;
    if (parser->session == PL_CPCL_LABEL && (row->flags & PL_CPCL_UNITS) == 0) {
        pl_cpcl_page_fix_size(parser);
    }
    if (!is_in_place(parser, row, pos) ||
        ((row->flags & PL_CPCL_CHECKS_MODEL) == 0 && !pl_command_allowed(parser->env, row, pos))) {
        return;
    }
    if ((row->flags & PL_CPCL_DRAWS) != 0) {
        parser->page.countable = false;
    }
    pl_command_run(parser->env, parser, row, &args);
}

/* The rest of the line that counted data ended in. Some senders put the next command there. */
static void check_after_data(pl_cpcl_parser *parser, pl_span text) {
    const pl_span word = pl_span_word(&text);
    parser->data.just_ended = false;
    if (word.len > 0 && word.data[0] != '!' && pl_cpcl_find(pl_cpcl_commands, word) == NULL) {
        report_excess_data(parser);
    }
}

static void warn_of_line_end(const pl_cpcl_parser *parser, const pl_line *line) {
    if (line->end == 0 && pl_cpcl_line_is_whole(parser, line->text)) {
        pl_report(parser->env->sink, PL_WARNING, PL_CODE_MISSING_LINE_END, line->pos,
                  "the last line has no line end, and a printer may wait for it; end it with CR "
                  "LF");
    }
}

/* True if the line is a value of the format that waits for one. */
static bool take_value(pl_cpcl_parser *parser, const pl_line *line) {
    if (!pl_span_starts(line->text, "!") ||
        pl_cpcl_starts_session(line->text, true, true) != PL_CPCL_YES) {
        pl_cpcl_format_value(parser, line->text);
        return true;
    }
    drop_unfinished(parser, line);
    pl_cpcl_formats_stop(&parser->formats);
    return false;
}

void pl_cpcl_dispatch(pl_cpcl_parser *parser, const pl_line *line) {
    warn_of_line_end(parser, line);
    if (parser->formats.wants_value && take_value(parser, line)) {
        return;
    }
    if (parser->session == PL_CPCL_DEFINITION) {
        pl_cpcl_define_line(parser, line);
        return;
    }
    if (parser->session == PL_CPCL_UPLOAD) {
        pl_cpcl_upload_line(parser, line);
        return;
    }
    if ((parser->block.kind != PL_CPCL_NO_BLOCK && pl_cpcl_block_line(parser, line)) ||
        (parser->data.hex_open && pl_cpcl_hex_line(parser, line))) {
        return;
    }
    if (parser->data.just_ended) {
        check_after_data(parser, line->text);
    }
    const pl_span text = pl_span_trim_left(line->text);
    if (pl_span_starts(text, "!")) {
        start_session(parser, line, line->text.len - text.len);
    } else if (parser->session != PL_CPCL_LINE_PRINT) {
        run_command(parser, line, 0);
    }
}
