/* The BARCODE command, and the linear symbologies. */
#include "lang/cpl/plot.h"

enum {
    BAR_MAX = 9,
    HEIGHT_MAX = 256,
    SUBTEXT_GAP = 2,
    SUBTEXT_CELL = 8,
    GUARDED_SUBTEXT_CELL = 7,
    LAST_CONTROL_CODE = 31,
    POSTAL_BAR_PER_INCH = 50,
    POSTAL_PITCH_PER_INCH = 21,
};

/* Flags of a type. */
enum {
    TWO_WIDTHS = 1 << 0,
    RETAIL = 1 << 1,  /* EAN and UPC: the row's `max` digits, then a check digit */
    GUARDED = 1 << 2, /* even without the + */
    CARETS = 1 << 3,  /* the row's `min` is the subset that it starts in */
    SPACES = 1 << 4,  /* a space at the end is data */
};

typedef struct bar_style {
    bool minus, plus, wider, doubled;
    int32_t narrow, wide;
} bar_style;

static void read_widths(pl_args *args, const pl_command *type, bar_style *style) {
    pl_args list;
    if (pl_cpl_brackets(args, &list) > 1) {
        pl_args_warn(args, PL_CODE_SLOPPY_SYNTAX, "write the widths as (narrow:wide)");
    }
    list.separators = ":,";
    style->narrow = pl_args_clamped(&list, "the narrow bar", 1, BAR_MAX);
    style->wide = pl_args_optional(&list, "the wide bar", 1, BAR_MAX, 2 * style->narrow);
    if (style->wide <= style->narrow && style->narrow < BAR_MAX) {
        pl_args_warn(&list, PL_CODE_BAD_PARAMETER,
                     "the wide bar must be wider than the narrow one");
    }
    if (style->wide <= style->narrow || (type->flags & TWO_WIDTHS) == 0) {
        style->wide = 2 * style->narrow;
    }
    pl_cpl_brackets_end(args, &list);
}

static bar_style read_modifiers(const cpl_plot *plot, pl_args *args, const pl_command *type) {
    bar_style style = {.narrow = 1, .wide = 2};
    if (type->value == PL_POSTNET) {
        style.narrow = plot->pen.pitch / POSTAL_BAR_PER_INCH;
        style.wide = plot->pen.pitch / POSTAL_PITCH_PER_INCH - style.narrow;
    }
    while (!args->failed) {
        const pl_span rest = pl_span_trim_left(args->rest);
        const bool spaced = rest.len < args->rest.len;
        const uint8_t letter = rest.len > 0 ? rest.data[0] : '0';
        const bool is_modifier = pl_span_find_byte(PL_SPAN("(-+WX"), letter) != PL_NOT_FOUND;
        const bool is_negative_x = letter == '-' && rest.len > 1 && pl_is_digit(rest.data[1]);
        if (rest.len == 0 || (spaced && (!is_modifier || is_negative_x))) {
            break;
        }
        if (letter == '(') {
            read_widths(args, type, &style);
        } else if (is_modifier) {
            style.minus |= letter == '-';
            style.plus |= letter == '+';
            style.wider |= letter == 'W';
            style.doubled |= letter == 'X';
            args->rest = pl_span_skip(rest, 1);
        } else {
            pl_args_fail(args, "'%s' is no modifier; they are -, +, W, X and (narrow:wide)",
                         pl_span_show(pl_args_next(args)).text);
        }
    }
    style.wide += style.wider ? style.narrow : 0;
    style.narrow *= style.doubled ? 2 : 1;
    style.wide *= style.doubled ? 2 : 1;
    return style;
}

/* What ^32 to ^39 mean, or 0. */
static uint16_t special_token(int32_t number, pl_symbology symbology, pl_subset subset) {
    enum { COUNT = 8, FIRST = LAST_CONTROL_CODE + 1 };
    static const uint16_t by_subset[][COUNT] = {
        [PL_SUBSET_AUTO] = {PL_TOKEN_FNC3, PL_TOKEN_FNC2, 0, 0, PL_TOKEN_FNC4, PL_TOKEN_FNC4,
                            PL_TOKEN_FNC1},
        [PL_SUBSET_A] = {PL_TOKEN_FNC3, PL_TOKEN_FNC2, PL_TOKEN_SHIFT, PL_TOKEN_CODE_C,
                         PL_TOKEN_CODE_B, PL_TOKEN_FNC4, PL_TOKEN_FNC1},
        [PL_SUBSET_B] = {PL_TOKEN_FNC3, PL_TOKEN_FNC2, PL_TOKEN_SHIFT, PL_TOKEN_CODE_C,
                         PL_TOKEN_FNC4, PL_TOKEN_CODE_A, PL_TOKEN_FNC1},
        [PL_SUBSET_C] = {0, 0, 0, 0, PL_TOKEN_CODE_B, PL_TOKEN_CODE_A, PL_TOKEN_FNC1}};
    static const uint16_t code16k[COUNT] = {0, PL_TOKEN_FNC3, PL_TOKEN_FNC3, 0,
                                            0, PL_TOKEN_FNC4, PL_TOKEN_FNC4, PL_TOKEN_FNC1};
    if (number >= FIRST + COUNT) {
        return 0;
    }
    return (symbology == PL_CODE16K ? code16k : by_subset[subset])[number - FIRST];
}

/* Turns ^nn and ^^ into tokens, and keeps the visible characters for the readable line. */
static void read_carets(cpl_plot *plot, pl_args *args, pl_barcode *barcode) {
    const pl_span data = barcode->data;
    plot->tokens = pl_grow(plot->tokens, &plot->token_capacity, data.len + 1, sizeof(uint16_t));
    pl_subset subset = barcode->subset;
    size_t count = 0;
    for (size_t at = 0; at < data.len && !args->failed; at++) {
        uint16_t token = data.data[at];
        const pl_span after = pl_span_head(pl_span_skip(data, at + 1), 2);
        if (token == '^' && pl_span_starts(after, "^")) {
            at++;
        } else if (token == '^' && after.len == 2 && pl_span_is_digits(after)) {
            const int32_t number = (after.data[0] - '0') * 10 + after.data[1] - '0';
            token = number <= LAST_CONTROL_CODE ? (uint16_t)number
                                                : special_token(number, barcode->symbology, subset);
            if (token == 0 && number != 0) {
                pl_report(args->sink, PL_ERROR, PL_CODE_BAD_BARCODE_DATA, pl_args_pos(args, after),
                          "%s: ^%02d means nothing here; write ^^ for a caret", args->command,
                          number);
                args->failed = true;
            }
            at += 2;
        } else if (token == '^') {
            pl_args_warn(args, PL_CODE_SLOPPY_SYNTAX, "write ^^ for a caret");
        }
        if (token >= PL_TOKEN_CODE_A) {
            subset = (pl_subset)(PL_SUBSET_A + token - PL_TOKEN_CODE_A);
        } else if (token >= ' ' && token <= '~') {
            pl_buf_add_byte(&plot->readable, (uint8_t)token);
        }
        plot->tokens[count++] = token;
    }
    barcode->tokens = plot->tokens;
    barcode->token_count = count;
}

/* The check digit is shown only with guard bars. From such a UPC the minus takes only that away. */
static void prepare_retail(cpl_plot *plot, pl_args *args, const pl_command *type,
                           const bar_style *style, pl_barcode *barcode) {
    const size_t digits = (size_t)type->max;
    if (barcode->data.len > digits + 1 && pl_span_is_digits(barcode->data) &&
        barcode->symbology != PL_UPCE) {
        pl_args_warn(args, PL_CODE_BAD_BARCODE_DATA,
                     "the code takes %zu digits, not %zu; the rest are left out", digits,
                     barcode->data.len);
        barcode->data = pl_span_head(barcode->data, digits);
    }
    const bool system_missing = barcode->symbology == PL_UPCE && barcode->data.len == digits - 1;
    if (system_missing) {
        pl_buf_add_byte(&plot->text, (uint8_t)('0' + type->min));
        pl_buf_add(&plot->text, barcode->data);
        barcode->data = pl_buf_span(&plot->text);
    }
    barcode->readable.guards = style->plus || (type->flags & GUARDED) != 0;
    if (barcode->readable.guards &&
        (barcode->symbology == PL_UPCA || barcode->symbology == PL_UPCE)) {
        barcode->readable.place = PL_READABLE_BELOW;
    }
    if (!barcode->readable.guards || style->minus) {
        pl_buf_add(&plot->readable, pl_span_head(barcode->data, digits));
    }
}

static void prepare_data(cpl_plot *plot, pl_args *args, const pl_command *type,
                         const bar_style *style, pl_barcode *barcode) {
    const pl_span data = barcode->data;
    pl_buf_clear(&plot->text);
    pl_buf_clear(&plot->readable);
    if ((type->flags & RETAIL) != 0) {
        prepare_retail(plot, args, type, style, barcode);
        return;
    }
    if ((type->flags & CARETS) != 0) {
        barcode->subset = (pl_subset)type->min;
        read_carets(plot, args, barcode);
        if (plot->readable.len == 0 || barcode->symbology == PL_CODE16K) {
            barcode->readable.place = PL_READABLE_NONE;
        }
        return;
    }
    for (size_t i = 0; i < data.len; i++) {
        pl_utf8_add(&plot->readable, PL_MAX(data.data[i], ' '));
    }
    if (barcode->symbology == PL_CODE39) {
        barcode->check = style->plus ? PL_CHECK_STANDARD : PL_CHECK_NONE;
    } else if (barcode->symbology == PL_MSI) {
        barcode->check = (pl_check)type->min;
    } else if (barcode->symbology == PL_ADDON && data.len != (size_t)type->max) {
        pl_report(args->sink, PL_ERROR, PL_CODE_BAD_BARCODE_DATA, pl_args_pos(args, data),
                  "%s takes %d digits, not %zu", type->name, type->max, data.len);
        args->failed = true;
    } else if (style->plus) {
        barcode->space = style->wide;
    }
}

static void set_subtext(const cpl_plot *plot, pl_readable *readable) {
    const cpl_subtext *subtext = &plot->pen.subtext;
    readable->style =
        subtext->chosen ? subtext->style
                        : pl_cpl_cell_style(readable->guards ? GUARDED_SUBTEXT_CELL : SUBTEXT_CELL);
    readable->align = PL_ALIGN_CENTER;
    readable->gap = SUBTEXT_GAP + subtext->down;
    readable->shift = subtext->right;
    readable->utf8 = pl_buf_span(&plot->readable);
}

static void run_linear(void *self, const pl_command *type, pl_args *args) {
    cpl_plot *plot = self;
    const bar_style style = read_modifiers(plot, args, type);
    pl_barcode barcode = {.symbology = (pl_symbology)type->value,
                          .module = style.narrow,
                          .wide = (type->flags & TWO_WIDTHS) != 0 ? style.wide : 0,
                          .readable.place = style.minus ? PL_READABLE_NONE : PL_READABLE_BELOW};
    pl_field field = {.kind = PL_FIELD_BARCODE,
                      .align_y = PL_ALIGN_END,
                      .rotation = plot->rotation,
                      .barcode = &barcode};
    field.x = pl_cpl_coordinate(args, "x");
    field.y = pl_cpl_coordinate(args, "y");
    barcode.height = pl_args_clamped(args, "the height", 1, HEIGHT_MAX);
    barcode.data = pl_args_text(args);
    if ((type->flags & SPACES) == 0) {
        barcode.data = pl_span_trim(barcode.data);
    }
    if (barcode.data.len == 0) {
        pl_args_fail(args, "the data is missing; the parameters are %s", type->syntax);
        return;
    }
    if (!args->failed) {
        prepare_data(plot, args, type, &style, &barcode);
    }
    if (!args->failed) {
        set_subtext(plot, &barcode.readable);
        pl_cpl_add(plot, field);
    }
}

/* R or Rnnn before the type. Some senders copy the manual's square brackets, as in [90]. */
static pl_rotation read_rotation(pl_args *args, pl_rotation otherwise) {
    pl_span word = pl_args_peek(args);
    const bool bracketed = word.len > 2 && word.data[0] == '[' && word.data[word.len - 1] == ']';
    word = bracketed ? pl_span_skip(pl_span_head(word, word.len - 1), 1) : word;
    const bool lettered = pl_span_starts(word, "R");
    const pl_span degrees = pl_span_skip(word, lettered ? 1 : 0);
    if (!(lettered || bracketed) || (degrees.len > 0 && !pl_span_is_digits(degrees))) {
        return otherwise;
    }
    pl_args_next(args);
    if (bracketed) {
        pl_args_warn(args, PL_CODE_SLOPPY_SYNTAX, "write the rotation as in BARCODER90");
    }
    pl_args number = *args;
    number.rest = degrees;
    const pl_rotation rotation = degrees.len > 0 ? pl_cpl_degrees(&number) : PL_ROTATE_90;
    args->failed |= number.failed;
    return rotation;
}

static void run_barcode(void *self, const pl_command *command, pl_args *args) {
    static const pl_command_table *const linear[] = {&pl_cpl_linear_table, NULL};
    static const pl_command_table *const matrix[] = {&pl_cpl_matrix_table, NULL};
    static const pl_command_table *const both[] = {&pl_cpl_linear_table, &pl_cpl_matrix_table,
                                                   NULL};
    cpl_plot *plot = self;
    plot->rotation = read_rotation(args, (pl_rotation)command->value);
    const pl_span rest = pl_span_trim_left(args->rest);
    size_t len = 0;
    const pl_command *type = pl_command_find(matrix, rest, PL_MATCH_WORD | PL_MATCH_NOCASE, &len);
    const bool two_runs = type != NULL;
    type = two_runs ? type : pl_command_find(linear, rest, PL_MATCH_NOCASE, &len);
    if (type == NULL) {
        const pl_span word = pl_cpl_token(args, "the type");
        if (!args->failed) {
            pl_command_unknown(plot->checks, both, word, pl_args_pos(args, word));
        }
        return;
    }
    args->last = pl_span_head(rest, len);
    args->rest = pl_span_skip(rest, len);
    if (two_runs && !plot->has_data) {
        /* This run only learns where the data ends, which even a refused type must skip. */
        args->sink = NULL;
    } else if (!pl_command_allowed(plot->checks, type, pl_args_pos(args, args->last))) {
        return;
    }
    pl_command_run(plot->env, plot, type, args);
}

#define BARCODE_SYNTAX "type[modifiers] x y height data"

static const pl_command COMMANDS[] = {
    {"BARCODE",
     {"B", "BARCODER0", "BR0"},
     "[Rnnn] " BARCODE_SYNTAX,
     "A barcode. Linear types stand on y and begin at x; their modifiers are - (no readable line), "
     "+, W (wide bars of three modules), X (all twice as wide) and (narrow:wide), which is (1:2) "
     "if left out. The two-dimensional types have their own parameters.",
     .run = run_barcode,
     .flags = CPL_PLOTS},
    {"BARCODER",
     {"BR", "BARCODER90", "BR90"},
     BARCODE_SYNTAX,
     "A barcode turned by 90 degrees: it runs down from y, to the right of x.",
     .run = run_barcode,
     .value = PL_ROTATE_90,
     .flags = CPL_PLOTS},
    {"BARCODER180",
     {"BR180"},
     BARCODE_SYNTAX,
     "A barcode that runs left from x, below y.",
     .run = run_barcode,
     .value = PL_ROTATE_180,
     .flags = CPL_PLOTS},
    {"BARCODER270",
     {"BR270"},
     BARCODE_SYNTAX,
     "A barcode that runs up from y. A linear one lies to the left of x.",
     .run = run_barcode,
     .value = PL_ROTATE_270,
     .flags = CPL_PLOTS},
};

const pl_command_table pl_cpl_barcode_table = {"Barcodes", COMMANDS, PL_COUNT(COMMANDS)};

#define TYPE(NAME, SYMBOLOGY, SUMMARY, ...)                                                        \
    {                                                                                              \
        .name = (NAME), .syntax = "[modifiers] x y height data", .summary = (SUMMARY),             \
        .run = run_linear, .value = (SYMBOLOGY), __VA_ARGS__                                       \
    }
#define RETAIL_PLUS " UPCA+, EAN8+ and EAN13+ have long guard bars and show the check digit."

static const pl_command TYPES[] = {
    TYPE("UPCA", PL_UPCA, "11 digits." RETAIL_PLUS, .flags = RETAIL, .max = 11),
    TYPE("UPCE", PL_UPCE, "6 digits in number system 0, with long guard bars.",
         .flags = RETAIL | GUARDED, .max = 7),
    TYPE("UPCE1", PL_UPCE, "6 digits in number system 1, with long guard bars.",
         .flags = RETAIL | GUARDED, .min = 1, .max = 7),
    TYPE("EAN8", PL_EAN8, "7 digits.", .flags = RETAIL, .max = 7),
    TYPE("EAN13", PL_EAN13, "12 digits.", .flags = RETAIL, .max = 12),
    TYPE("ADD2", PL_ADDON, "An add-on of 2 digits, placed on its own.", .max = 2),
    TYPE("ADD5", PL_ADDON, "An add-on of 5 digits, placed on its own.", .max = 5),
    TYPE("CODE39", PL_CODE39,
         "CODE39+ adds the modulo 43 check character. Asterisks around the data appear in the "
         "readable line only.",
         .flags = TWO_WIDTHS | SPACES),
    TYPE("CODE93", PL_CODE93, "All of ASCII.", .flags = SPACES, .needs = "later_linear"),
    TYPE(
        "CODE128", PL_CODE128,
        "Chooses its own subsets. In all Code 128 types, ^00 to ^31 are control characters, ^32 to "
        "^38 are function, shift and subset codes, and ^^ is a caret.",
        .flags = CARETS | SPACES),
    TYPE("CODE128A", PL_CODE128, "Starts in subset A.", .flags = CARETS | SPACES,
         .min = PL_SUBSET_A),
    TYPE("CODE128B", PL_CODE128, "Starts in subset B.", .flags = CARETS | SPACES,
         .min = PL_SUBSET_B),
    TYPE("CODE128C", PL_CODE128, "Starts in subset C.", .flags = CARETS, .min = PL_SUBSET_C),
    TYPE("EAN128", PL_GS1_128, "GS1-128. ^38 ends a field of variable length.", .flags = CARETS),
    TYPE("CODE16K", PL_CODE16K, "Stacked Code 128, with no readable line. ^39 is FNC1.",
         .needs = "code16k", .flags = CARETS | SPACES),
    TYPE("CODABAR", PL_CODABAR, "Starts with A to D, and stops with A to D or T, N, * or E.",
         .flags = TWO_WIDTHS),
    TYPE("I2OF5", PL_ITF, "Interleaved 2 of 5: an even number of digits.", .flags = TWO_WIDTHS),
    TYPE("S2OF5", PL_STANDARD_2OF5, "Standard 2 of 5. With +, characters are a wide bar apart.",
         .flags = TWO_WIDTHS, .needs = "later_linear"),
    TYPE("D2OF5", PL_INDUSTRIAL_2OF5, "Discrete 2 of 5. With +, characters are a wide bar apart.",
         .flags = TWO_WIDTHS, .needs = "later_linear"),
    TYPE("MSI", PL_MSI, "With two modulo 10 check digits.", .flags = TWO_WIDTHS,
         .min = PL_CHECK_MOD10_MOD10),
    TYPE("MSI1", PL_MSI, "With one modulo 10 check digit.", .flags = TWO_WIDTHS,
         .min = PL_CHECK_STANDARD),
    TYPE("PLESSEY", PL_PLESSEY, "0 to 9 and A to F. The sender supplies any check.",
         .flags = TWO_WIDTHS),
    TYPE("POSTNET", PL_POSTNET,
         "5, 9 or 11 digits, and a check digit is added. (narrow:wide) gives the bar and the "
         "space, which otherwise have their postal size.",
         .flags = TWO_WIDTHS, .needs = "later_linear"),
};

const pl_command_table pl_cpl_linear_table = {"Linear types of BARCODE", TYPES, PL_COUNT(TYPES)};
