/* Two-dimensional barcodes, whose data follows the command's line. */
#include "lang/ezpl/interpreter.h"

#include <stdlib.h>

enum { LARGEST_MODULE = 40, QR_VERSIONS = 40, QR_COUNT_DIGITS = 4, LONGEST_PDF417 = 1024 };

static void fill(pl_ezpl_firmware *firmware, const pl_ezpl_field *field, pl_span data,
                 pl_label *label) {
    pl_barcode barcode = field->barcode;
    barcode.data = data;
    pl_ezpl_add_barcode(firmware, field, &barcode, label);
}

/* Data that starts with ~1 is GS1 data, in which each ~1 is FNC1. */
static void fill_gs1(pl_ezpl_firmware *firmware, const pl_ezpl_field *field, pl_span data,
                     pl_label *label) {
    if (!pl_span_starts(data, "~1")) {
        fill(firmware, field, data, label);
        return;
    }
    pl_barcode barcode = field->barcode;
    barcode.qr.segment_count = 0;
    uint16_t *tokens = pl_alloc(data.len, sizeof *tokens);
    while (data.len > 0) {
        const bool function = pl_span_starts(data, "~1");
        tokens[barcode.token_count++] = function ? PL_TOKEN_FNC1 : data.data[0];
        data = pl_span_skip(data, function ? 2 : 1);
    }
    barcode.tokens = tokens;
    pl_ezpl_add_barcode(firmware, field, &barcode, label);
    free(tokens);
}

static pl_ezpl_field begin(pl_ezpl_parser *parser, const pl_command *command, pl_args *args,
                           pl_symbology symbology) {
    return (pl_ezpl_field){
        .fill = fill,
        .command = command,
        .field = pl_ezpl_place(parser, PL_FIELD_BARCODE, args),
        .barcode = {.symbology = symbology,
                    .charset = pl_ezpl_code_page(pl_ezpl_get(parser, PL_EZPL_CODE_PAGE))}};
}

static void read_rotation(pl_args *args, pl_ezpl_field *field) {
    if (pl_args_more(args)) {
        field->field.rotation = (pl_rotation)pl_ezpl_take_rotation(args, PL_ROTATE_270, NULL);
    }
}

static void expect(pl_ezpl_parser *parser, pl_args *args, const pl_ezpl_field *field,
                   pl_ezpl_framing framing, size_t count, pl_ezpl_block_done done) {
    pl_args_end(args);
    pl_ezpl_expect(parser, args, framing, count, done);
    parser->block.field = *field;
}

static void warn_of_length(pl_args *args, size_t count, size_t most) {
    if (most > 0 && count > most) {
        pl_args_warn(args, PL_CODE_BAD_PARAMETER, "a printer takes up to %zu bytes of data", most);
    }
}

void pl_ezpl_expect_symbol(pl_ezpl_parser *parser, pl_args *args, const pl_ezpl_field *field) {
    size_t count = 0;
    if (pl_ezpl_take_count(parser, args, "the length", &count)) {
        if (field->barcode.symbology == PL_DATAMATRIX) {
            warn_of_length(args, count, parser->dialect->longest_datamatrix);
        }
        expect(parser, args, field, PL_EZPL_BLOCK_SYMBOL, count, pl_ezpl_add_symbol);
    }
}

static void add_delimited(pl_ezpl_parser *parser, pl_span data) {
    const pl_ezpl_block *block = &parser->block;
    if (data.len > block->count) {
        pl_report(parser->env->sink, PL_WARNING, PL_CODE_BAD_DATA_LENGTH, block->pos,
                  "%s: the data has %zu bytes, and is cut to the most that the command allows, %zu",
                  block->command, data.len, block->count);
    }
    pl_ezpl_add_symbol(parser, pl_span_head(data, block->count));
}

void pl_ezpl_draw_pdf417(void *context, const pl_command *command, pl_args *args) {
    enum { MOST_ROWS = 90, FEWEST_ROWS = 3, HIGHEST_LEVEL = 8, TALLEST = 1200 };
    pl_ezpl_parser *parser = context;
    pl_ezpl_field field = begin(parser, command, args, PL_PDF417);
    pl_barcode *barcode = &field.barcode;
    barcode->module = pl_args_clamped(args, "the module", 1, LARGEST_MODULE);
    barcode->height = pl_args_clamped(args, "the row height", 1, TALLEST) *
                      (command->value == PL_EZPL_ROW_IN_MODULES ? barcode->module : 1);
    barcode->pdf417.rows = pl_args_clamped(args, "the rows", 0, MOST_ROWS);
    if (barcode->pdf417.rows > 0 && barcode->pdf417.rows < FEWEST_ROWS) {
        pl_args_warn(args, PL_CODE_BAD_PARAMETER, "PDF417 has at least %d rows", FEWEST_ROWS);
        barcode->pdf417.rows = FEWEST_ROWS;
    }
    barcode->pdf417.columns =
        pl_args_clamped(args, "the columns", 0, parser->dialect->most_pdf417_columns);
    barcode->pdf417.level = pl_args_clamped(args, "the level", 0, HIGHEST_LEVEL);
    size_t count = 0;
    if (!pl_ezpl_take_count(parser, args, "the length", &count)) {
        return;
    }
    warn_of_length(args, count, LONGEST_PDF417);
    read_rotation(args, &field);
    const bool counted = (command->flags & PL_EZPL_COUNTED) != 0;
    expect(parser, args, &field, counted ? PL_EZPL_BLOCK_SYMBOL : PL_EZPL_BLOCK_DELIMITED, count,
           counted ? pl_ezpl_add_symbol : add_delimited);
}

/* The command names the mode of all the data, whose length only the label knows. */
static void fill_qr(pl_ezpl_firmware *firmware, const pl_ezpl_field *field, pl_span data,
                    pl_label *label) {
    pl_barcode barcode = field->barcode;
    const pl_qr_segment segment = {barcode.qr.segments->mode, data.len};
    barcode.data = data;
    barcode.qr.segments = &segment;
    barcode.charset = segment.mode == PL_QR_KANJI ? "CP932" : barcode.charset;
    pl_ezpl_add_barcode(firmware, field, &barcode, label);
}

static void add_qr(pl_ezpl_parser *parser, pl_span data) {
    if (pl_span_starts(data, "~1") && pl_ezpl_has(parser->env, "later_commands")) {
        parser->block.field.fill = fill_gs1;
    }
    pl_ezpl_add_symbol(parser, data);
}

/* Senders may leave out the count that later firmware takes, so it counts only if it is right. */
static void add_counted_qr(pl_ezpl_parser *parser, pl_span data) {
    const pl_span digits = pl_span_head(data, QR_COUNT_DIGITS);
    int64_t count = 0;
    const bool has_count = data.len > QR_COUNT_DIGITS && pl_span_is_digits(digits) &&
                           pl_span_int(digits, &count) && (size_t)count == data.len - digits.len;
    add_qr(parser, pl_span_skip(data, has_count ? digits.len : 0));
}

static void read_qr_level(pl_args *args, pl_qr_options *qr) {
    const pl_span word = pl_args_word(args, "the level");
    const pl_span digits = pl_span_skip(word, 1);
    int64_t version = 0;
    if (word.len == 0 ||
        pl_span_find_byte(PL_SPAN("LMQH"), pl_upper(word.data[0])) == PL_NOT_FOUND ||
        (digits.len > 0 &&
         (!pl_span_int(digits, &version) || version < 0 || version > QR_VERSIONS))) {
        pl_args_fail(args,
                     "the level must be L, M, Q or H, and a version after it up to %d, not '%s'",
                     QR_VERSIONS, pl_span_show(word).text);
        return;
    }
    qr->level = (char)pl_upper(word.data[0]);
    qr->version = (int32_t)version;
}

static void draw_qr(void *context, const pl_command *command, pl_args *args) {
    enum { BYTE_MODE = 3, MIXED_MODE = 5, MODEL_1 = 1, MICRO = 3, AUTOMATIC_MASK = 8 };
    static const pl_qr_segment modes[] = {
        {PL_QR_NUMERIC, 0}, {PL_QR_ALPHANUMERIC, 0}, {PL_QR_BYTES, 0}, {PL_QR_KANJI, 0}};
    pl_ezpl_parser *parser = context;
    pl_ezpl_field field = begin(parser, command, args, PL_QR);
    pl_qr_options *qr = &field.barcode.qr;
    const int32_t mode = pl_args_int(args, "the mode", 1, MIXED_MODE);
    if (mode != MIXED_MODE) {
        field.fill = fill_qr;
        qr->segments = &modes[mode - 1];
        qr->segment_count = 1;
    }
    const int32_t type = pl_args_int(args, "the type", MODEL_1, MICRO);
    field.barcode.symbology = type == MICRO ? PL_MICRO_QR : PL_QR;
    qr->model1 = type == MODEL_1;
    read_qr_level(args, qr);
    const int32_t mask = pl_args_clamped(args, "the mask", 0, type == MICRO ? 0 : AUTOMATIC_MASK);
    qr->force_mask = type != MICRO && mask != AUTOMATIC_MASK;
    qr->mask = qr->force_mask ? mask : 0;
    field.barcode.module = pl_args_clamped(args, "the module", 1, LARGEST_MODULE);
    size_t count = 0;
    if (pl_ezpl_take_count(parser, args, "the length", &count)) {
        read_rotation(args, &field);
        const bool may_count = mode == BYTE_MODE && pl_ezpl_has(parser->env, "qr_byte_count");
        expect(parser, args, &field, PL_EZPL_BLOCK_SYMBOL, count,
               may_count ? add_counted_qr : add_qr);
    }
}

/* R, or Srrrccc, or both. */
static void read_shape(pl_args *args, pl_span letters, pl_datamatrix_options *options) {
    enum { DIGITS = 3 };
    options->rectangular = pl_span_starts(letters, "R");
    letters = pl_span_skip(letters, options->rectangular ? 1 : 0);
    const pl_span size = pl_span_skip(letters, 1);
    int64_t rows = 0;
    int64_t columns = 0;
    if (pl_span_starts(letters, "S") && size.len == 2 * DIGITS && pl_span_is_digits(size)) {
        pl_span_int(pl_span_head(size, DIGITS), &rows);
        pl_span_int(pl_span_skip(size, DIGITS), &columns);
    } else if (letters.len > 0) {
        pl_args_warn(args, PL_CODE_BAD_PARAMETER,
                     "'%s' after the rotation is neither R nor Srrrccc, and is ignored",
                     pl_span_show(letters).text);
    }
    options->rows = (int32_t)rows;
    options->columns = (int32_t)columns;
}

static void draw_datamatrix(void *context, const pl_command *command, pl_args *args) {
    pl_ezpl_parser *parser = context;
    pl_ezpl_field field = begin(parser, command, args, PL_DATAMATRIX);
    field.fill = fill_gs1;
    field.barcode.module = pl_args_clamped(args, "the module", 1, LARGEST_MODULE);
    pl_args ahead = *args;
    pl_args_next(&ahead);
    if (command->value != 0 || pl_args_more(&ahead)) {
        pl_span letters;
        field.field.rotation = (pl_rotation)pl_ezpl_take_rotation(args, PL_ROTATE_270, &letters);
        read_shape(args, letters, &field.barcode.datamatrix);
    }
    pl_ezpl_expect_symbol(parser, args, &field);
}

/* One number holds the share of error correction, the layers, or the choice of a rune. */
static void read_aztec_type(pl_args *args, pl_aztec_options *options) {
    enum { COMPACT = 100, COMPACT_LAYERS = 4, FULL = 200, FULL_LAYERS = 32, RUNE = 300 };
    const int32_t type = pl_args_int(args, "the type", 0, RUNE);
    if (type < COMPACT) {
        options->percent = type;
    } else if (type > COMPACT && type <= COMPACT + COMPACT_LAYERS) {
        options->compact = true;
        options->layers = type - COMPACT;
    } else if (type > FULL && type <= FULL + FULL_LAYERS) {
        options->layers = type - FULL;
    } else if (type == RUNE) {
        options->rune = true;
    } else {
        pl_args_fail(args, "the type must be 0 to 99, 101 to 104, 201 to 232 or 300, not %d", type);
    }
}

static void draw_aztec(void *context, const pl_command *command, pl_args *args) {
    pl_ezpl_parser *parser = context;
    pl_ezpl_field field = begin(parser, command, args, PL_AZTEC);
    field.field.rotation = (pl_rotation)pl_ezpl_take_rotation(args, PL_ROTATE_270, NULL);
    field.barcode.module = pl_args_clamped(args, "the module", 1, LARGEST_MODULE);
    if (pl_args_choice(args, "ECI", "N|Y") != 0) {
        pl_args_warn(args, PL_CODE_NOT_SIMULATED, "Platen encodes ECI sequences as plain data");
    }
    read_aztec_type(args, &field.barcode.aztec);
    field.barcode.aztec.menu = pl_args_choice(args, "menu", "N|Y") != 0;
    pl_ezpl_expect_symbol(parser, args, &field);
}

static void read_maxicode(pl_ezpl_parser *parser, pl_args *args, pl_maxicode_options *options) {
    enum { MOST_SYMBOLS = 8, LAST_MODE = 6, LAST_POSTAL_MODE = 3, MOST_CODE = 999 };
    const int32_t index = pl_args_int(args, "the symbol's number", 1, MOST_SYMBOLS);
    const int32_t count = pl_args_int(args, "the number of symbols", index, MOST_SYMBOLS);
    const int32_t mode = pl_args_int(args, "the mode", 2, LAST_MODE);
    *options = (pl_maxicode_options){
        .mode = mode, .index = count > 1 ? index : 0, .count = count > 1 ? count : 0};
    if (mode > LAST_POSTAL_MODE) {
        pl_args_next(args);
        pl_args_next(args);
        pl_args_next(args);
        return;
    }
    options->country = pl_args_int(args, "the country", 0, MOST_CODE);
    options->postcode = pl_ezpl_format_keep(parser->format, pl_args_word(args, "the postcode"));
    options->service = pl_args_int(args, "the class", 0, MOST_CODE);
}

static void draw_maxicode(void *context, const pl_command *command, pl_args *args) {
    pl_ezpl_parser *parser = context;
    pl_ezpl_field field = begin(parser, command, args, PL_MAXICODE);
    read_maxicode(parser, args, &field.barcode.maxicode);
    field.field.rotation = (pl_rotation)pl_ezpl_take_rotation(args, PL_ROTATE_270, NULL);
    const bool on_next_line = command->value != 0 || parser->dialect->data_on_next_line;
    if (on_next_line && !pl_args_more(args)) {
        expect(parser, args, &field, PL_EZPL_BLOCK_LINE, 0, pl_ezpl_add_symbol);
    } else if (on_next_line && (command->value != 0 || (pl_span_trim(args->rest).len <= 2 &&
                                                        pl_span_is_digits(pl_args_peek(args))))) {
        pl_ezpl_expect_symbol(parser, args, &field);
    } else {
        field.data = pl_args_text(args);
        field.data_pos = pl_args_pos(args, field.data);
        if (!args->failed) {
            pl_ezpl_add(parser, &field);
        }
    }
}

static const pl_command rows[] = {
    {"W", .syntax = "x,y,mode,type,level,mask,module,length,rotation",
     .summary =
         "QR of the counted data that follows. The mode is 1 numeric, 2 alphanumeric, 3 "
         "bytes, 4 Kanji or 5 mixed. Type 3 is Micro QR; type 1, Model 1, prints as Model 2. "
         "A version may follow the level. Mask 8 is automatic. On current firmware, data that "
         "starts with ~1 is GS1 data.",
     .run = draw_qr, .flags = PL_EZPL_FORMATS},
    {"XRB",
     {"XR"},
     .syntax = "x,y,module,rotation,length",
     .summary = "Data Matrix of the counted data that follows. After the rotation, R makes it "
                "rectangular, and Srrrccc gives its size. Data that starts with ~1 is GS1 data.",
     .run = draw_datamatrix,
     .value = true,
     .flags = PL_EZPL_FORMATS},
    {"X",
     {"XB"},
     .syntax = "x,y,module[,rotation],length",
     .summary = "The same, where the rotation may be left out.",
     .needs = "tpl_commands",
     .run = draw_datamatrix,
     .flags = PL_EZPL_FORMATS},
    {"Z", .syntax = "x,y,rotation,module,N|Y,type,N|Y,length",
     .summary = "Aztec of the counted data that follows. The type is 0, a percentage of error "
                "correction, 100 plus the layers of a compact symbol, 200 plus those of a full "
                "one, or 300 for a rune. The first Y announces ECI, which Platen does not encode; "
                "the second makes a menu symbol.",
     .needs = "later_commands", .run = draw_aztec, .flags = PL_EZPL_FORMATS},
    {"PB", .syntax = "x,y,module,row_height,rows,columns,level,length[,rotation]",
     .summary = "PDF417 of the counted data that follows, with the row height in dots. Rows and "
                "columns of 0 are chosen to fit.",
     .needs = "tpl_commands", .run = pl_ezpl_draw_pdf417, .value = PL_EZPL_ROW_IN_DOTS,
     .flags = PL_EZPL_FORMATS | PL_EZPL_COUNTED},
    {"M", .syntax = "x,y,number,count,mode,country,postcode,class,rotation,data",
     .summary = "MaxiCode. In TPL the data may be the next line, and its length may stand here.",
     .run = draw_maxicode, .flags = PL_EZPL_FORMATS},
    {"MB", .syntax = "x,y,number,count,mode,country,postcode,class,rotation[,length]",
     .summary = "MaxiCode of the counted data that follows, or of the next line.",
     .needs = "tpl_commands", .run = draw_maxicode, .value = true, .flags = PL_EZPL_FORMATS},
};

PL_EZPL_TABLE(pl_ezpl_matrix_table, "Two-dimensional barcodes", rows);
