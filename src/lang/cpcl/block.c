/* Commands whose data is the lines up to a closing word, such as ENDQR. */
#include "lang/cpcl/parser.h"

#include <string.h>

/* Twice what the largest symbol holds. */
enum { MOST_SYMBOL_BYTES = 16384 };

static const char *const UNFINISHED[] = {
    [PL_CPCL_MULTILINE] = "the MULTILINE text, which has no ENDML",
    [PL_CPCL_CONCAT] = "the CONCAT text, which has no ENDCONCAT",
    [PL_CPCL_PDF417] = "the PDF417 barcode, which has no ENDPDF",
    [PL_CPCL_QR] = "the QR code, which has no ENDQR",
    [PL_CPCL_DATAMATRIX] = "the Data Matrix barcode, which has no ENDDATAMATRIX",
    [PL_CPCL_AZTEC] = "the Aztec barcode, which has no ENDAZTEC",
    [PL_CPCL_MAXICODE] = "the MaxiCode, which has no ENDMAXICODE",
};

const char *pl_cpcl_block_unfinished(const pl_cpcl_block *block) {
    return UNFINISHED[block->kind];
}

void pl_cpcl_block_clear(pl_cpcl_block *block) {
    pl_blob_unref(block->font_file);
    pl_buf_clear(&block->bytes);
    *block = (pl_cpcl_block){.bytes = block->bytes};
}

pl_cpcl_block *pl_cpcl_block_begin(pl_cpcl_parser *parser, pl_cpcl_block_kind kind, pl_pos pos) {
    pl_cpcl_block *block = &parser->block;
    pl_cpcl_block_clear(block);
    block->kind = kind;
    block->pos = block->data_pos = pos;
    return block;
}

static const char *closing_word(const pl_cpcl_block *block) {
    return strrchr(UNFINISHED[block->kind], ' ') + 1;
}

static void close_block(void *context, const pl_command *command, pl_args *args) {
    pl_cpcl_parser *parser = context;
    pl_cpcl_block *block = &parser->block;
    if (block->kind == PL_CPCL_NO_BLOCK) {
        pl_report(args->sink, PL_WARNING, PL_CODE_MISPLACED_COMMAND, args->line.pos,
                  "%s has nothing to close here, and is ignored", command->name);
        return;
    }
    if (block->swallowed.line != 0) {
        pl_report(args->sink, PL_WARNING, PL_CODE_MISPLACED_COMMAND, block->swallowed,
                  "this command is taken as data of line %u; if it is not, put %s before it",
                  block->pos.line, closing_word(block));
    }
    if (!block->refused && block->finish != NULL) {
        block->finish(parser);
    }
    pl_cpcl_block_clear(block);
}

void pl_cpcl_block_keep(pl_cpcl_parser *parser, const pl_line *line) {
    pl_cpcl_block *block = &parser->block;
    if (block->bytes.len + line->text.len > MOST_SYMBOL_BYTES) {
        pl_report(parser->env->sink, PL_ERROR, PL_CODE_BAD_BARCODE_DATA, block->pos,
                  "the data has more than %d bytes, which no barcode holds", MOST_SYMBOL_BYTES);
        block->refused = true;
        return;
    }
    pl_buf_add(&block->bytes, line->text);
    block->data_len = block->bytes.len;
    if (line->end != 0) {
        pl_buf_add_byte(&block->bytes, line->end);
    }
    if (block->kind == PL_CPCL_QR && block->bytes.len > block->counted_len) {
        block->counted_len = block->bytes.len + pl_qr_data_missing(pl_buf_span(&block->bytes));
    }
}

void pl_cpcl_block_pair(pl_cpcl_parser *parser, uint8_t byte) {
    pl_cpcl_block *block = &parser->block;
    if (block->line == pl_cpcl_block_keep && block->lines > 0 && !block->refused) {
        pl_buf_add_byte(&block->bytes, byte);
    }
}

static size_t missing_bytes(const pl_cpcl_block *block) {
    return block->refused ? 0 : block->counted_len - PL_MIN(block->counted_len, block->bytes.len);
}

bool pl_cpcl_block_is_counting(const pl_cpcl_parser *parser) {
    return missing_bytes(&parser->block) > 0;
}

void pl_cpcl_block_abandon(pl_cpcl_parser *parser) {
    const char *what = pl_cpcl_block_unfinished(&parser->block);
    pl_report(parser->env->sink, PL_ERROR, PL_CODE_UNTERMINATED_JOB, parser->block.pos,
              "nothing prints: %s, takes the rest of the label, PRINT too, as its data; put %s on "
              "a line of its own after the data%s",
              what, closing_word(&parser->block),
              missing_bytes(&parser->block) > 0 ? ", and correct the count of the B segment" : "");
    pl_cpcl_session_drop(parser);
}

static const pl_command *find_closer(const pl_cpcl_block *block, pl_span text) {
    const pl_command *row = pl_cpcl_find_in(&pl_cpcl_block_table, text);
    if (row == NULL) {
        return NULL;
    }
    /* Zebra's firmware also closes an Aztec barcode with ENDQR. */
    const bool closes = row->value == (int32_t)block->kind ||
                        (row->value == PL_CPCL_QR && block->kind == PL_CPCL_AZTEC);
    return closes && missing_bytes(block) < text.len ? row : NULL;
}

bool pl_cpcl_block_line(pl_cpcl_parser *parser, const pl_line *line) {
    pl_cpcl_block *block = &parser->block;
    const pl_span text = pl_span_trim(line->text);
    if (block->after_print && pl_span_starts(text, "!") &&
        pl_cpcl_starts_session(text, false, true) == PL_CPCL_YES) {
        pl_cpcl_block_abandon(parser);
        return false;
    }
    const pl_command *closer = find_closer(block, text);
    if (closer != NULL) {
        pl_args args = pl_args_start(parser->env->sink, line, line->text.len, NULL);
        pl_command_run(parser->env, parser, closer, &args);
        return true;
    }
    if (text.len > 0) {
        block->after_print = pl_span_is(text, "PRINT") || pl_span_is(text, "POPRINT");
    }
    if (block->kind >= PL_CPCL_PDF417 && block->swallowed.line == 0 &&
        pl_cpcl_looks_like_field(text)) {
        block->swallowed = line->pos;
    }
    if (block->lines++ == 0) {
        block->data_pos = line->pos;
    }
    if (!block->refused) {
        block->line(parser, line);
    }
    return true;
}

static const pl_command ROWS[] = {
    {"ENDMULTILINE",
     {"ENDML"},
     .summary = "Closes MULTILINE.",
     .run = close_block,
     .value = PL_CPCL_MULTILINE},
    {"ENDCONCAT", .summary = "Closes CONCAT and VCONCAT.", .run = close_block,
     .value = PL_CPCL_CONCAT},
    {"ENDPDF", .summary = "Closes the data of PDF-417.", .run = close_block,
     .value = PL_CPCL_PDF417},
    {"ENDQR", .summary = "Closes the data of QR or AZTEC.", .run = close_block,
     .value = PL_CPCL_QR},
    {"ENDDATAMATRIX", .summary = "Closes the data of DATAMATRIX.", .run = close_block,
     .value = PL_CPCL_DATAMATRIX},
    {"ENDAZTEC", .summary = "Closes the data of AZTEC.", .run = close_block,
     .value = PL_CPCL_AZTEC},
    {"ENDMAXICODE", .summary = "Closes the data of MAXICODE.", .run = close_block,
     .value = PL_CPCL_MAXICODE},
};

const pl_command_table pl_cpcl_block_table = {"Closing words", ROWS, PL_COUNT(ROWS)};
