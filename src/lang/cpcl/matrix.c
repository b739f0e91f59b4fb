/* The barcode types with rows: their options, and their data on the following lines. */
#include "lang/cpcl/parser.h"

enum {
    LARGEST_MODULE = 32,
    DEFAULT_MODULE = 6,
    ECC_200 = 200,
    LARGEST_DATAMATRIX = 144,
    AZTEC_COMPACT = 100,
    AZTEC_FULL = 200,
    AZTEC_RUNE = 300,
};

/* An option such as `XD 3`. */
typedef struct option {
    const char *name;
    int32_t min, max;
    bool is_length;
    int32_t *value;
} option;

static void read_options(pl_cpcl_parser *parser, pl_args *args, const option *options,
                         size_t count) {
    while (pl_args_more(args) && !args->failed) {
        const pl_span name = pl_args_next(args);
        size_t i = 0;
        while (i < count && !pl_span_is(name, options[i].name)) {
            i++;
        }
        if (i == count) {
            pl_report(args->sink, PL_WARNING, PL_CODE_BAD_PARAMETER, pl_args_pos(args, name),
                      "%s: '%s' is no option and is ignored; the parameters are %s, and the data "
                      "starts on the next line",
                      args->command, pl_span_show(name).text, args->syntax);
            if (pl_span_is_digits(pl_args_peek(args))) {
                pl_args_next(args);
            }
            continue;
        }
        const option *found = &options[i];
        *found->value = found->is_length
                            ? pl_cpcl_length(parser, args, found->name, found->min, found->max)
                            : pl_args_clamped(args, found->name, found->min, found->max);
    }
    parser->block.refused = args->failed;
}

static void draw_symbol(pl_cpcl_parser *parser, pl_span data) {
    pl_cpcl_block *block = &parser->block;
    block->barcode.data = data;
    block->barcode.charset = pl_cpcl_charset(parser);
    block->pen.field.barcode = &block->barcode;
    if (pl_cpcl_profile_flag(parser->env, "justifies_2d_barcodes")) {
        pl_cpcl_draw_justified(parser, &block->pen.field);
    } else {
        pl_cpcl_draw(parser, &block->pen.field);
    }
}

static void finish_plain(pl_cpcl_parser *parser) {
    draw_symbol(parser, pl_span_head(pl_buf_span(&parser->block.bytes), parser->block.data_len));
}

static pl_barcode *begin_symbol(pl_cpcl_parser *parser, const pl_command *command, pl_args *args) {
    pl_field field = parser->block.pen.field;
    pl_cpcl_block *block =
        pl_cpcl_block_begin(parser, (pl_cpcl_block_kind)command->min, args->line.pos);
    field.x = pl_cpcl_coordinate(parser, args, "x");
    field.y = pl_cpcl_coordinate(parser, args, "y");
    block->pen.field = field;
    block->line = pl_cpcl_block_keep;
    block->finish = finish_plain;
    block->barcode =
        (pl_barcode){.symbology = (pl_symbology)command->value, .module = DEFAULT_MODULE};
    return &block->barcode;
}

static void pdf417(void *context, const pl_command *command, pl_args *args) {
    enum {
        MODULE = 2,
        ROW_HEIGHT = 6,
        COLUMNS = 3,
        MOST_COLUMNS = 30,
        LEVEL = 1,
        HIGHEST_LEVEL = 8
    };
    pl_barcode *symbol = begin_symbol(context, command, args);
    symbol->module = MODULE;
    symbol->height = ROW_HEIGHT;
    symbol->pdf417 = (pl_pdf417_options){.columns = COLUMNS, .level = LEVEL};
    const option options[] = {
        {"XD", 1, LARGEST_MODULE, true, &symbol->module},
        {"YD", 1, LARGEST_MODULE, true, &symbol->height},
        {"C", 1, MOST_COLUMNS, false, &symbol->pdf417.columns},
        {"S", 0, HIGHEST_LEVEL, false, &symbol->pdf417.level},
    };
    read_options(context, args, options, PL_COUNT(options));
}

static void finish_qr(pl_cpcl_parser *parser) {
    pl_cpcl_block *block = &parser->block;
    const pl_span bytes = pl_buf_span(&block->bytes);
    /* A counted segment may include the last line end. */
    const size_t missing = pl_qr_data_missing(pl_span_head(bytes, block->data_len));
    const size_t len = block->data_len + (missing <= bytes.len - block->data_len ? missing : 0);
    if (pl_qr_data_read(&parser->qr, parser->env->sink, block->data_pos, pl_span_head(bytes, len),
                        &block->barcode)) {
        draw_symbol(parser, block->barcode.data);
    }
}

static void qr(void *context, const pl_command *command, pl_args *args) {
    pl_cpcl_parser *parser = context;
    pl_barcode *symbol = begin_symbol(parser, command, args);
    int32_t model = 2;
    const option options[] = {
        {"M", 1, 2, false, &model},
        {"U", 1, LARGEST_MODULE, true, &symbol->module},
    };
    read_options(parser, args, options, PL_COUNT(options));
    symbol->qr.model1 = model == 1;
    parser->block.finish = finish_qr;
}

static void datamatrix(void *context, const pl_command *command, pl_args *args) {
    pl_barcode *symbol = begin_symbol(context, command, args);
    int32_t ecc = ECC_200;
    const option options[] = {
        {"H", 1, LARGEST_MODULE, true, &symbol->module},
        {"S", 0, ECC_200, false, &ecc},
        {"C", 0, LARGEST_DATAMATRIX, false, &symbol->datamatrix.columns},
        {"R", 0, LARGEST_DATAMATRIX, false, &symbol->datamatrix.rows},
    };
    read_options(context, args, options, PL_COUNT(options));
    symbol->datamatrix.legacy_ecc = ecc != ECC_200;
}

static void aztec(void *context, const pl_command *command, pl_args *args) {
    pl_barcode *symbol = begin_symbol(context, command, args);
    int32_t size = 0;
    const option options[] = {
        {"XD", 1, LARGEST_MODULE, true, &symbol->module},
        {"EC", 0, AZTEC_RUNE, false, &size},
    };
    read_options(context, args, options, PL_COUNT(options));
    if (size == AZTEC_RUNE) {
        symbol->aztec.rune = true;
    } else if (size >= AZTEC_COMPACT) {
        symbol->aztec.compact = size < AZTEC_FULL;
        symbol->aztec.layers = size % AZTEC_COMPACT;
    } else {
        symbol->aztec.percent = size;
    }
}

/* MaxiCode's tags: those of the carrier's message, in its order, and the others. */
static const char *const CARRIER_TAGS[] = {"TN",     "SCAC", "SHIPPER", "PICKDAY",
                                           "SHIPID", "NX",   "WEIGH",   "VAL",
                                           "STADDR", "CITY", "ST",      "EXTRA"};
static const char *const OTHER_TAGS[] = {"POST", "CC", "SC", "MSG", "UPS5", "HEAD"};

static bool is_among(pl_span word, const char *const *tags, size_t count) {
    bool found = false;
    for (size_t i = 0; i < count; i++) {
        found |= pl_span_is(word, tags[i]);
    }
    return found;
}

static void check_tags(const pl_cpcl_parser *parser, pl_span lines) {
    while (lines.len > 0) {
        pl_span line;
        pl_span_line(&lines, &line);
        const pl_span tag = pl_span_word(&line);
        if (tag.len > 0 && !is_among(tag, CARRIER_TAGS, PL_COUNT(CARRIER_TAGS)) &&
            !is_among(tag, OTHER_TAGS, PL_COUNT(OTHER_TAGS))) {
            pl_report(parser->env->sink, PL_WARNING, PL_CODE_BAD_PARAMETER, parser->block.pos,
                      "MAXICODE: Platen has no tag '%s', and leaves its line out of the message",
                      pl_span_show(tag).text);
        }
    }
}

/* The value of the last line that starts with the tag. */
static pl_span tag_value(pl_span lines, const char *tag) {
    pl_span value = {0};
    while (lines.len > 0) {
        pl_span line;
        pl_span_line(&lines, &line);
        if (pl_span_is(pl_span_word(&line), tag)) {
            value = pl_span_skip(line, 1);
        }
    }
    return value;
}

static int32_t tag_number(pl_span lines, const char *tag, int32_t fallback) {
    int64_t number = 0;
    const bool given = pl_span_int(pl_span_trim(tag_value(lines, tag)), &number);
    return given ? pl_dots(number) : fallback;
}

/* The carrier's message after the postcode, the country and the service, in ANSI MH10.8.3 form. */
static void add_carrier_message(pl_span lines, pl_buf *message) {
    const pl_span year = pl_span_trim(tag_value(lines, "HEAD"));
    pl_buf_add_text(message, "[)>\03601\035");
    pl_buf_add(message, year.len == 2 ? year : PL_SPAN("96"));
    for (size_t i = 0; i < PL_COUNT(CARRIER_TAGS); i++) {
        const pl_span value = pl_span_trim(tag_value(lines, CARRIER_TAGS[i]));
        if (i > 0 && (value.len > 0 || i + 1 < PL_COUNT(CARRIER_TAGS))) {
            pl_buf_add_byte(message, '\035');
        }
        pl_buf_add(message, value);
    }
    pl_buf_add_text(message, "\036\004");
}

static void finish_maxicode(pl_cpcl_parser *parser) {
    enum { UNITED_STATES = 840, GROUND = 1, PLAIN_MODE = 4 };
    pl_cpcl_block *block = &parser->block;
    const pl_span lines = pl_buf_span(&block->bytes);
    pl_maxicode_options *options = &block->barcode.maxicode;
    options->postcode = pl_span_trim(tag_value(lines, "POST"));
    const pl_span text = tag_value(lines, "MSG");
    if (options->postcode.len == 0) {
        options->mode = PLAIN_MODE;
        draw_symbol(parser, text.len > 0 ? text : pl_span_head(lines, block->data_len));
        return;
    }
    check_tags(parser, lines);
    options->mode = pl_span_is_digits(options->postcode) ? 2 : 3;
    options->country = tag_number(lines, "CC", UNITED_STATES);
    options->service = tag_number(lines, "SC", GROUND);
    pl_buf message = {0};
    if (tag_number(lines, "UPS5", 0) != 0 || text.len == 0) {
        add_carrier_message(lines, &message);
    } else {
        pl_buf_add(&message, text);
    }
    draw_symbol(parser, pl_buf_span(&message));
    pl_buf_close(&message);
}

static void maxicode(void *context, const pl_command *command, pl_args *args) {
    pl_cpcl_parser *parser = context;
    begin_symbol(parser, command, args);
    parser->block.refused = !pl_args_end(args);
    parser->block.finish = finish_maxicode;
}

static void databar(void *context, const pl_command *command, pl_args *args) {
    enum { MOST_SEGMENTS = 22, TALLEST_SEPARATOR = 999 };
    (void)command;
    pl_cpcl_parser *parser = context;
    pl_field field = parser->block.pen.field;
    field.x = pl_cpcl_coordinate(parser, args, "x");
    field.y = pl_cpcl_coordinate(parser, args, "y");
    const int32_t module = pl_cpcl_length(parser, args, "width", 1, LARGEST_MODULE);
    const int32_t height = pl_cpcl_length(parser, args, "height", 1, PL_CPCL_LONGEST_FEED);
    const int32_t separator = pl_cpcl_length(parser, args, "separator", 0, TALLEST_SEPARATOR);
    const int32_t segments = pl_args_clamped(args, "segments", 0, MOST_SEGMENTS);
    pl_barcode symbol =
        pl_databar_subtype(pl_args_int(args, "subtype", 1, PL_DATABAR_SUBTYPES) - 1);
    symbol.module = module;
    symbol.height = height;
    symbol.separator = separator / module;
    symbol.segments = segments;
    if (symbol.symbology == PL_DATABAR_EXPANDED && symbol.segments > 0 &&
        symbol.segments < MOST_SEGMENTS) {
        symbol.symbology = PL_DATABAR_EXPANDED_STACKED;
    }
    symbol.composite = pl_span_trim(pl_args_text(args));
    symbol.data = pl_span_cut(&symbol.composite, '|');
    if (!args->failed) {
        field.barcode = &symbol;
        pl_cpcl_draw_justified(parser, &field);
    }
}

/* `min` is the kind of block. */
static const pl_command TYPES[] = {
    {"PDF-417",
     {"PDF417"},
     "x y [XD n] [YD n] [C n] [S n]",
     "PDF417, with the module's width and height, the columns and the security level. The lines up "
     "to ENDPDF are the data, with the line ends between them.",
     .run = pdf417,
     .min = PL_CPCL_PDF417,
     .value = PL_PDF417},
    {"QR", .syntax = "x y [M n] [U n]",
     .summary = "QR Code, with the model and the module's size. The data runs up to ENDQR: the "
                "level (L, M, Q or H), an optional mask, then `A,` and the text, or `M,` and "
                "segments that start with N, A, K or Bnnnn. Model 1 is printed as Model 2.",
     .run = qr, .min = PL_CPCL_QR, .value = PL_QR},
    {"DATAMATRIX", .syntax = "x y [H n] [S 200] [C n] [R n]",
     .summary = "Data Matrix, with the module's size, and its columns and rows if they are fixed. "
                "The data runs up to ENDDATAMATRIX.",
     .run = datamatrix, .min = PL_CPCL_DATAMATRIX, .value = PL_DATAMATRIX},
    {"AZTEC", .syntax = "x y [XD n] [EC n]",
     .summary = "Aztec, with the module's size. EC is the percentage of error correction, 101 to "
                "104 for compact layers, 201 to 232 for full layers, or 300 for a rune. The data "
                "runs up to ENDAZTEC.",
     .run = aztec, .min = PL_CPCL_AZTEC, .value = PL_AZTEC},
    {"MAXICODE", .syntax = "x y",
     .summary = "MaxiCode. The lines up to ENDMAXICODE are tags with values: POST, CC, SC and MSG, "
                "or `UPS5 1` with TN, SCAC, SHIPPER, PICKDAY, SHIPID, NX, WEIGH, VAL, STADDR, "
                "CITY, ST and EXTRA. Without POST they are plain data, in mode 4.",
     .run = maxicode, .min = PL_CPCL_MAXICODE, .value = PL_MAXICODE},
    {"RSS", .syntax = "x y width height separator segments subtype data[|composite]",
     .summary = "GS1 DataBar and composites. The subtypes 1 to 12 are omnidirectional, truncated, "
                "stacked, stacked omnidirectional, limited, expanded, UPC-A, UPC-E, EAN-13, EAN-8, "
                "and GS1-128 with CC-A/B or CC-C.",
     .run = databar},
};

const pl_command_table pl_cpcl_matrix_table = {"Two-dimensional barcode types", TYPES,
                                               PL_COUNT(TYPES)};
