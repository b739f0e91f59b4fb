#include "lang/cpcl/cpcl.h"

#include "lang/cpcl/parser.h"

#include <stdlib.h>

enum { HEADER_NUMBERS = 5, LONGEST_HEADER = 128, LONGEST_PREAMBLE = 256 };

const pl_command_table *const pl_cpcl_commands[] = {
    &pl_cpcl_page_table,
    &pl_cpcl_text_table,
    &pl_cpcl_encoding_table,
    &pl_cpcl_barcode_table,
    &pl_cpcl_block_table,
    &pl_cpcl_graphics_table,
    &pl_cpcl_device_table,
    &pl_cpcl_receipt_table,
    &pl_cpcl_file_table,
    &pl_cpcl_utility_table,
    &pl_cpcl_variable_command_table,
    NULL,
};

static const pl_command_table *const REFERENCE[] = {
    &pl_cpcl_start_table,
    &pl_cpcl_page_table,
    &pl_cpcl_text_table,
    &pl_cpcl_encoding_table,
    &pl_cpcl_barcode_table,
    &pl_cpcl_linear_table,
    &pl_cpcl_matrix_table,
    &pl_cpcl_block_table,
    &pl_cpcl_graphics_table,
    &pl_cpcl_device_table,
    &pl_cpcl_receipt_table,
    &pl_cpcl_file_table,
    &pl_cpcl_utility_table,
    &pl_cpcl_escape_table,
    &pl_cpcl_variable_command_table,
    &pl_cpcl_variable_table,
    NULL,
};

bool pl_cpcl_profile_flag(const pl_env *env, const char *key) {
    return pl_props_flag(&env->model->firmware, key, false);
}

const pl_command *pl_cpcl_find(const pl_command_table *const *tables, pl_span word) {
    size_t len = 0;
    const pl_command *row = pl_command_find(tables, word, PL_MATCH_WORD, &len);
    return len == word.len ? row : NULL;
}

const pl_command *pl_cpcl_find_in(const pl_command_table *table, pl_span word) {
    return pl_cpcl_find((const pl_command_table *const[]){table, NULL}, word);
}

/* Senders wake the printer with NULs, and programs that also speak ESC/POS begin with ESC @. */
static pl_span skip_preamble(pl_span head) {
    for (size_t skipped = 0; skipped < LONGEST_PREAMBLE; skipped++) {
        if (pl_span_starts(head, "\x1b@")) {
            head = pl_span_skip(head, 2);
        } else if (head.len > 0 && (pl_is_blank(head.data[0]) || head.data[0] == '\0' ||
                                    head.data[0] == '\r' || head.data[0] == '\n')) {
            head = pl_span_skip(head, 1);
        } else {
            break;
        }
    }
    return head;
}

/* CPL's header has one number fewer, but hardly these: they are CPCL's without the quantity. */
static bool lacks_quantity(const pl_span numbers[HEADER_NUMBERS]) {
    return pl_span_is(numbers[1], "200") && pl_span_is(numbers[2], "200") && numbers[3].len > 1;
}

static pl_fit fit_header(pl_span head, bool complete) {
    pl_span rest = pl_span_head(pl_span_skip(head, 1), LONGEST_HEADER);
    pl_span line;
    const bool whole = pl_span_line(&rest, &line) || complete || line.len == LONGEST_HEADER;
    pl_span words[HEADER_NUMBERS];
    for (size_t i = 0; i < HEADER_NUMBERS; i++) {
        words[i] = pl_span_word(&line);
    }
    if (words[HEADER_NUMBERS - 1].len > 0 || (words[0].len > 0 && pl_is_alpha(words[0].data[0]))) {
        return PL_FIT_CERTAIN;
    }
    return !whole ? PL_FIT_MORE : lacks_quantity(words) ? PL_FIT_LIKELY : PL_FIT_POSSIBLE;
}

static pl_fit fit(pl_span head, bool complete) {
    head = skip_preamble(head);
    if (head.len == 0) {
        return complete ? PL_FIT_POSSIBLE : PL_FIT_MORE;
    }
    pl_cpcl_escape escape = {0};
    const bool bang = head.data[0] == '!';
    const pl_cpcl_match match = bang ? pl_cpcl_starts_session(head, false, complete)
                                     : pl_cpcl_escape_find(head, complete, &escape);
    if (match != PL_CPCL_YES) {
        return match == PL_CPCL_MORE ? PL_FIT_MORE : PL_FIT_POSSIBLE;
    }
    return bang ? fit_header(head, complete) : PL_FIT_CERTAIN;
}

static void *power_on(pl_env *env) {
    pl_cpcl_firmware *firmware = pl_alloc(1, sizeof *firmware);
    firmware->env = env;
    firmware->was_reset = true;
    pl_cpcl_settings_init(&firmware->settings, env->model);
    pl_cpcl_fonts_init(&firmware->fonts, env);
    pl_cpcl_restore(firmware);
    return firmware;
}

static void power_off(void *context) {
    pl_cpcl_firmware *firmware = context;
    pl_cpcl_fonts_close(&firmware->fonts);
    pl_props_close(&firmware->saved);
    pl_label_close(&firmware->last_label);
    free(firmware);
}

static void *open_parser(void *context) {
    pl_cpcl_firmware *firmware = context;
    pl_cpcl_parser *parser = pl_alloc(1, sizeof *parser);
    parser->firmware = firmware;
    parser->env = firmware->env;
    parser->now = parser->lasting = firmware->settings;
    return parser;
}

static void close_parser(void *context) {
    pl_cpcl_parser *parser = context;
    pl_cpcl_block_clear(&parser->block);
    pl_cpcl_page_close(&parser->page);
    pl_cpcl_formats_close(&parser->formats);
    pl_label_close(&parser->receipt.label);
    pl_qr_data_close(&parser->qr);
    pl_buf *const buffers[] = {&parser->reader.line, &parser->receipt.text,   &parser->block.bytes,
                               &parser->data.bytes,  &parser->incoming.bytes, &parser->utf8};
    for (size_t i = 0; i < PL_COUNT(buffers); i++) {
        pl_buf_close(buffers[i]);
    }
    free(parser);
}

const char *pl_cpcl_unfinished(const void *context, pl_pos *start) {
    static const char *const sessions[] = {
        [PL_CPCL_LABEL] = "the label, which has no PRINT",
        [PL_CPCL_UTILITIES] = "the ! UTILITIES session, which has no PRINT",
        [PL_CPCL_DEFINITION] = "the stored format, which has no PRINT",
        [PL_CPCL_UPLOAD] = "the upload, which lacks its CRC, name, size or checksum line",
    };
    const pl_cpcl_parser *parser = context;
    if (parser->formats.wants_value) {
        *start = parser->formats.pos;
        return "the stored format, which wants one line of data for each \\\\";
    }
    if (parser->data.finish != NULL) {
        *start = parser->data.pos;
        return parser->data.is_pcx
                   ? "the PCX file, which is shorter than its header says"
                   : "the counted data, which is shorter than its count (a graphic's width is in "
                     "bytes, not dots)";
    }
    if (parser->block.kind != PL_CPCL_NO_BLOCK) {
        *start = parser->block.pos;
        return pl_cpcl_block_unfinished(&parser->block);
    }
    if (sessions[parser->session] != NULL) {
        *start = parser->session_pos;
        return sessions[parser->session];
    }
    if (parser->formats.active) {
        *start = parser->formats.pos;
        return "the stored format";
    }
    if (parser->reader.open) {
        *start = parser->reader.pos;
        return "the command, which has no line end";
    }
    *start = parser->receipt.label.pos;
    return pl_cpcl_receipt_is_open(parser) ? "the receipt" : NULL;
}

static pl_resume resumes_command(pl_span head, bool complete) {
    pl_span line;
    pl_span rest = pl_span_head(head, LONGEST_HEADER);
    const bool whole = pl_span_line(&rest, &line) || complete || line.len == LONGEST_HEADER;
    const pl_span word = pl_span_word(&line);
    if (!whole && line.len == 0) {
        return PL_RESUME_MORE;
    }
    const bool known = pl_span_starts(word, ";") || pl_cpcl_find(pl_cpcl_commands, word) != NULL;
    return known ? PL_RESUME_YES : PL_RESUME_NO;
}

static pl_resume resumes_at_session(const pl_cpcl_parser *parser, pl_span head, bool complete) {
    static const char query[] = "! U1 getvar";
    if (head.len < sizeof query - 1 && !complete &&
        pl_span_equal(head, pl_span_head(PL_SPAN(query), head.len))) {
        return PL_RESUME_MORE;
    }
    if (pl_span_starts_nocase(head, query)) {
        return PL_RESUME_ASIDE;
    }
    const bool expected = parser->session == PL_CPCL_DEFINITION && !parser->incoming.has_session;
    return expected ? PL_RESUME_YES : PL_RESUME_NO;
}

static pl_resume resumes(const void *context, pl_span head, bool complete) {
    const pl_cpcl_parser *parser = context;
    const pl_span start = parser->data.finish != NULL ? head : skip_preamble(head);
    if (start.len == 0) {
        return complete ? PL_RESUME_ASIDE : PL_RESUME_MORE;
    }
    pl_cpcl_escape escape = {0};
    const pl_cpcl_match match = start.data[0] == '!'
                                    ? pl_cpcl_starts_session(start, false, complete)
                                    : pl_cpcl_escape_find(start, complete, &escape);
    if (match == PL_CPCL_MORE) {
        return PL_RESUME_MORE;
    }
    if (match == PL_CPCL_YES) {
        return escape.row != NULL ? PL_RESUME_ASIDE : resumes_at_session(parser, start, complete);
    }
    const bool wants_command =
        (parser->session == PL_CPCL_LABEL || parser->session == PL_CPCL_UTILITIES) &&
        parser->data.finish == NULL && !parser->data.hex_open && !parser->formats.active &&
        parser->block.kind == PL_CPCL_NO_BLOCK && !parser->reader.open;
    return wants_command ? resumes_command(start, complete) : PL_RESUME_YES;
}

static bool acknowledges(const void *context) {
    const pl_cpcl_firmware *firmware = context;
    return firmware->reports;
}

const pl_language pl_cpcl_language = {
    .name = "cpcl",
    .title = "CPCL",
    .first_model = "hprt-hm-t3",
    .reference = REFERENCE,
    .fit = fit,
    .power_on = power_on,
    .power_off = power_off,
    .boot = pl_cpcl_boot,
    .notice = pl_cpcl_notice,
    .button = pl_cpcl_button,
    .acknowledges = acknowledges,
    .open = open_parser,
    .step = pl_cpcl_step,
    .unfinished = pl_cpcl_unfinished,
    .resumes = resumes,
    .close = close_parser,
};
