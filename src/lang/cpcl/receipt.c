/* Line print mode: bytes outside a session are text, and what they print is one strip. */
#include "lang/cpcl/parser.h"

enum { BELL = 0x07, BACKSPACE = 0x08, FORM_FEED = 0x0C, DELETE = 0x7F, USUAL_IDLE_MS = 1000 };

/* The `value` of a move. */
enum { MOVES_X = 1, MOVES_Y = 2, IS_RELATIVE = 4 };

bool pl_cpcl_receipt_in_text(const pl_cpcl_parser *parser) {
    return parser->receipt.has_text;
}

bool pl_cpcl_receipt_is_open(const pl_cpcl_parser *parser) {
    return parser->receipt.label.field_count > 0 || parser->receipt.has_text;
}

static void touch(pl_cpcl_parser *parser, pl_pos pos) {
    pl_cpcl_receipt *receipt = &parser->receipt;
    if (!pl_cpcl_receipt_is_open(parser)) {
        receipt->label.pos = receipt->text.len > 0 ? receipt->text_pos : pos;
        if (parser->session == PL_CPCL_LINE_PRINT) {
            pl_cpcl_settings_fetch(parser, pos);
        }
    }
    receipt->begun = true;
    receipt->last_input = pl_mech_clock(parser->env->mech);
}

static int32_t margin(const pl_cpcl_parser *parser) {
    return pl_cpcl_get(parser, PL_CPCL_MARGIN);
}

static int32_t longest_strip(const pl_cpcl_parser *parser) {
    return pl_dots(parser->env->limits->label_dots / parser->env->model->head_dots);
}

/* How far something that ends at `x` moves to be justified. */
static int32_t justification(const pl_cpcl_parser *parser, int32_t x) {
    const int32_t end = pl_cpcl_get(parser, PL_CPCL_LINE_ALIGN_END);
    const int32_t room = (end != PL_CPCL_UNSET ? end : pl_cpcl_page_width(parser)) - x;
    const int32_t align = pl_cpcl_get(parser, PL_CPCL_LINE_ALIGN);
    return align == PL_ALIGN_START ? 0 : PL_MAX(align == PL_ALIGN_CENTER ? room / 2 : room, 0);
}

void pl_cpcl_receipt_align(pl_cpcl_parser *parser) {
    pl_cpcl_receipt *receipt = &parser->receipt;
    const int32_t shift = justification(parser, margin(parser) + receipt->x);
    if (receipt->first_unaligned < receipt->label.field_count && shift > 0) {
        pl_cpcl_check_leak(parser, PL_CPCL_LINE_ALIGN,
                           receipt->label.fields[receipt->first_unaligned].pos, "CENTER or RIGHT",
                           "! U1 LEFT");
        receipt->x += shift;
    }
    for (; receipt->first_unaligned < receipt->label.field_count; receipt->first_unaligned++) {
        receipt->label.fields[receipt->first_unaligned].x += shift;
    }
}

static void print_strip(pl_cpcl_parser *parser, bool form) {
    pl_cpcl_receipt *receipt = &parser->receipt;
    pl_label *label = &receipt->label;
    const pl_pos pos = label->pos;
    if (label->field_count > 0) {
        const int32_t least = form ? pl_cpcl_get(parser, PL_CPCL_PAGE_HEIGHT) : 0;
        const int32_t height = PL_MAX(PL_MAX(receipt->y, receipt->bottom), PL_MAX(least, 1));
        label->height = PL_MIN(height, PL_MAX(longest_strip(parser), 1));
        label->dpi = parser->env->model->dpi;
        pl_setup setup = pl_cpcl_setup(&parser->now, parser->env->model, form);
        pl_cpcl_print(parser, label, 1, &setup);
    }
    label->pos = pos;
    receipt->y = receipt->bottom = 0;
    receipt->first_unaligned = 0;
}

static void new_line(pl_cpcl_parser *parser) {
    pl_cpcl_receipt *receipt = &parser->receipt;
    pl_cpcl_receipt_align(parser);
    int32_t height = pl_cpcl_get(parser, PL_CPCL_LINE_HEIGHT);
    if (pl_cpcl_get(parser, PL_CPCL_LINE_HEIGHT_EXACT) == 0) {
        height = PL_MAX(height, receipt->line_depth);
    }
    receipt->y = pl_dots((int64_t)receipt->y + height);
    receipt->x = receipt->line_depth = receipt->last_advance = 0;
    receipt->backspaced = false;
}

/* A strip that reaches a limit goes on in another picture. */
static void add_field(pl_cpcl_parser *parser, pl_field *field) {
    pl_cpcl_receipt *receipt = &parser->receipt;
    pl_label *label = &receipt->label;
    const pl_rect box = pl_measure_field(parser->env->renderer, field, parser->env->model->dpi);
    const int64_t bottom = (int64_t)box.y + box.h;
    if (receipt->y + bottom > longest_strip(parser) ||
        (int64_t)label->field_count >= parser->env->limits->fields) {
        pl_cpcl_receipt_align(parser);
        print_strip(parser, false);
    }
    if (!pl_allow_label(parser->env, field->pos, parser->env->model->head_dots, bottom)) {
        return;
    }
    field->y = pl_dots((int64_t)field->y + receipt->y);
    if (pl_add_field(parser->env, label, field) != NULL) {
        label->width = PL_MAX(label->width, pl_cpcl_page_width(parser));
        receipt->bottom = PL_MAX(receipt->bottom, pl_dots(receipt->y + bottom));
    }
}

/* How much of the text fits the line, which is at least one character at the margin. */
static size_t fit_line(pl_cpcl_parser *parser, const pl_text *text, int32_t *width) {
    pl_cpcl_receipt *receipt = &parser->receipt;
    const int32_t room = pl_cpcl_page_width(parser) - margin(parser) - receipt->x;
    pl_text character = *text;
    character.style.spacing = 0;
    pl_span rest = text->utf8;
    size_t len = 0;
    for (*width = 0; rest.len > 0; len += character.utf8.len) {
        const pl_span before = rest;
        pl_utf8_next(&rest);
        character.utf8 = pl_span_head(before, before.len - rest.len);
        const int32_t advance = pl_measure_text(parser->env->renderer, &character).w;
        if (*width + advance + PL_MIN(text->style.spacing, 0) > room &&
            (len > 0 || receipt->x > 0)) {
            break;
        }
        receipt->last_advance = advance + text->style.spacing;
        *width += receipt->last_advance;
    }
    return len;
}

static void set_text(pl_cpcl_parser *parser) {
    pl_cpcl_receipt *receipt = &parser->receipt;
    if (receipt->text.len == 0) {
        return;
    }
    const pl_pos pos = receipt->text_pos;
    pl_text rest = {pl_cpcl_decode(parser, pl_buf_span(&receipt->text), pos),
                    pl_cpcl_setting_style(parser, PL_CPCL_LINE_FONT)};
    pl_buf_clear(&receipt->text);
    pl_cpcl_fit_cell(parser, &rest);
    while (rest.utf8.len > 0) {
        int32_t width = 0;
        const size_t len = fit_line(parser, &rest, &width);
        pl_field field = {.kind = PL_FIELD_TEXT, .pos = pos, .x = margin(parser) + receipt->x};
        field.text = (pl_text){pl_span_head(rest.utf8, len), rest.style};
        field.text.style.overprints = receipt->backspaced;
        if (pl_span_trim(field.text.utf8).len > 0 || (len > 0 && rest.style.underline)) {
            pl_cpcl_check_text_leaks(parser, pos);
            add_field(parser, &field);
            const int32_t height = pl_measure_text(parser->env->renderer, &field.text).h;
            receipt->line_depth = PL_MAX(receipt->line_depth, height);
        }
        receipt->x = pl_dots((int64_t)receipt->x + width);
        rest.utf8 = pl_span_skip(rest.utf8, len);
        if (rest.utf8.len > 0) {
            new_line(parser);
        }
    }
}

void pl_cpcl_receipt_interrupt(pl_cpcl_parser *parser) {
    pl_cpcl_receipt *receipt = &parser->receipt;
    /* Blanks before a command that starts its line are only an indent. */
    if (!receipt->has_text && receipt->x == 0) {
        pl_buf_clear(&receipt->text);
    }
    set_text(parser);
}

/* What to do about a line of text that was more likely meant as a command; else NULL. */
static const char *cure_for_command(const pl_cpcl_receipt *receipt) {
    const pl_span text = pl_span_trim_right(pl_buf_span(&receipt->text));
    if (pl_span_is(text, "FORM")) {
        return "put it before the label's PRINT, or send ! U1 FORM";
    }
    if (pl_span_is(text, "PRINT") || pl_cpcl_looks_like_field(text)) {
        return "a label starts with a header such as ! 0 200 200 210 1";
    }
    if (receipt->label.field_count == 0 && pl_cpcl_is_closing_word(text)) {
        return "one PRINT or END closes a session";
    }
    pl_span rest = pl_span_skip(text, 1);
    if (pl_span_starts(text, "!") && pl_cpcl_find(pl_cpcl_commands, pl_span_word(&rest)) != NULL) {
        return "put U1 between the ! and the command";
    }
    if (pl_span_starts(text, "; ")) {
        return "a comment belongs between a header and its PRINT";
    }
    if (pl_span_starts_nocase(text, "! U")) {
        return "a session starts with ! U1, ! U or ! UTILITIES, in capitals and with a blank after "
               "it";
    }
    return NULL;
}

/* A label that has lost its header, or has had its PRINT too early, comes out as its own source. */
static void check_for_command(const pl_cpcl_parser *parser) {
    const pl_cpcl_receipt *receipt = &parser->receipt;
    const char *cure = receipt->x == 0 ? cure_for_command(receipt) : NULL;
    if (cure != NULL) {
        pl_report(parser->env->sink, PL_WARNING, PL_CODE_MISPLACED_COMMAND, receipt->text_pos,
                  "this line stands outside a label, so it prints as text; %s", cure);
    }
}

void pl_cpcl_receipt_line_end(pl_cpcl_parser *parser, pl_pos pos) {
    touch(parser, pos);
    check_for_command(parser);
    set_text(parser);
    new_line(parser);
    parser->receipt.has_text = false;
}

void pl_cpcl_receipt_end(pl_cpcl_parser *parser, bool form) {
    pl_cpcl_receipt *receipt = &parser->receipt;
    if (!receipt->begun) {
        return;
    }
    set_text(parser);
    if (receipt->line_depth > 0) {
        new_line(parser);
    }
    print_strip(parser, form);
    *receipt = (pl_cpcl_receipt){.label = receipt->label, .text = receipt->text};
    pl_cpcl_settings_publish(parser);
}

void pl_cpcl_receipt_form_feed(pl_cpcl_parser *parser, pl_pos pos) {
    set_text(parser);
    const bool blank = parser->receipt.label.field_count == 0;
    pl_cpcl_receipt_end(parser, true);
    if (blank) {
        pl_cpcl_form_feed(parser, pos);
    }
}

static int64_t idle_ms(const pl_cpcl_parser *parser) {
    const int64_t asked =
        (int64_t)pl_cpcl_get(parser, PL_CPCL_LINE_TIMEOUT) * PL_CPCL_MS_PER_EIGHTH;
    return asked > 0
               ? asked
               : pl_props_int(&parser->env->model->firmware, "receipt_idle_ms", USUAL_IDLE_MS);
}

static bool may_end(const pl_cpcl_parser *parser) {
    return parser->receipt.begun && !parser->receipt.held && parser->data.finish == NULL &&
           parser->block.kind == PL_CPCL_NO_BLOCK && !parser->formats.active;
}

void pl_cpcl_receipt_idle(pl_cpcl_parser *parser, pl_input *in) {
    if (in->ended || (may_end(parser) && pl_input_silent(in, idle_ms(parser)))) {
        pl_cpcl_receipt_end(parser, false);
    }
}

void pl_cpcl_receipt_polled(pl_cpcl_parser *parser) {
    if (may_end(parser) &&
        pl_mech_clock(parser->env->mech) - parser->receipt.last_input >= idle_ms(parser)) {
        pl_cpcl_receipt_end(parser, false);
    }
}

static bool is_text(uint8_t byte) {
    return (byte >= ' ' && byte != DELETE) || byte == '\t';
}

static void report_binary(pl_cpcl_parser *parser, pl_span bytes, pl_pos pos) {
    if (!parser->receipt.warned_binary) {
        parser->receipt.warned_binary = true;
        pl_report(parser->env->sink, PL_WARNING, PL_CODE_BINARY_IN_LINE_PRINT, pos,
                  "the byte 0x%02X stands outside any session, where data prints as text; put a "
                  "picture in a label with CG or PCX, check the count of the data before it, and "
                  "send no ESC/POS",
                  bytes.data[0]);
    }
}

static void take_control(pl_cpcl_parser *parser, pl_span bytes, pl_pos pos) {
    pl_cpcl_receipt *receipt = &parser->receipt;
    if (bytes.data[0] == FORM_FEED) {
        pl_cpcl_receipt_form_feed(parser, pos);
    } else if (bytes.data[0] == BACKSPACE) {
        set_text(parser);
        receipt->x = PL_MAX(receipt->x - receipt->last_advance, 0);
        receipt->backspaced = true;
    } else if (bytes.data[0] == BELL) {
        pl_beep(parser->env, pos, PL_CPCL_MS_PER_EIGHTH);
    } else if (bytes.data[0] == '\0' ? pl_cpcl_receipt_is_open(parser)
                                     : bytes.data[0] != PL_CPCL_CTRL_Z) {
        /* NULs before anything else only wake the printer, and Ctrl-Z ends a text file. */
        report_binary(parser, bytes, pos);
    }
}

size_t pl_cpcl_receipt_take(pl_cpcl_parser *parser, pl_span bytes, pl_pos pos) {
    pl_cpcl_receipt *receipt = &parser->receipt;
    touch(parser, pos);
    if (!is_text(bytes.data[0])) {
        take_control(parser, bytes, pos);
        size_t len = 1;
        while (bytes.data[0] == '\0' && len < bytes.len && bytes.data[len] == '\0') {
            len++;
        }
        return len;
    }
    if (receipt->text.len >= (size_t)parser->env->limits->line_bytes) {
        set_text(parser);
    }
    if (receipt->text.len == 0) {
        receipt->text_pos = pos;
    }
    bytes = pl_span_head(bytes, (size_t)parser->env->limits->line_bytes - receipt->text.len);
    size_t len = 1;
    while (len < bytes.len && is_text(bytes.data[len]) && bytes.data[len] != '!') {
        len++;
    }
    pl_buf_add(&receipt->text, pl_span_head(bytes, len));
    receipt->has_text |= pl_span_trim(pl_span_head(bytes, len)).len > 0;
    return len;
}

void pl_cpcl_receipt_draw(pl_cpcl_parser *parser, pl_field *field, bool justified) {
    pl_cpcl_receipt *receipt = &parser->receipt;
    const bool takes_lines = field->kind == PL_FIELD_BARCODE || field->kind == PL_FIELD_IMAGE;
    touch(parser, field->pos);
    if (takes_lines && receipt->line_depth > 0) {
        new_line(parser);
    }
    pl_cpcl_receipt_align(parser);
    field->x = pl_dots((int64_t)field->x + margin(parser));
    const pl_rect box = pl_measure_field(parser->env->renderer, field, parser->env->model->dpi);
    /* One that reads upwards would reach back into paper that has gone. */
    const int32_t lift = takes_lines ? PL_MAX(-box.y, 0) : 0;
    field->y = pl_dots((int64_t)field->y + lift);
    if (justified) {
        field->x = pl_dots((int64_t)field->x + justification(parser, box.x + box.w));
    }
    add_field(parser, field);
    receipt->first_unaligned = receipt->label.field_count;
    if (takes_lines) {
        receipt->y = pl_dots((int64_t)receipt->y + box.y + box.h + lift);
        receipt->x = 0;
        receipt->has_text = false;
    }
}

static void move(void *context, const pl_command *command, pl_args *args) {
    pl_cpcl_parser *parser = context;
    pl_cpcl_receipt *receipt = &parser->receipt;
    const bool relative = (command->value & IS_RELATIVE) != 0;
    const int32_t x = (command->value & MOVES_X) != 0 ? pl_cpcl_coordinate(parser, args, "x") : 0;
    const int32_t y = (command->value & MOVES_Y) != 0 ? pl_cpcl_coordinate(parser, args, "y") : 0;
    if (y < 0 && !relative) {
        pl_args_fail(args, "y cannot be negative");
    }
    if (!pl_args_end(args) ||
        !pl_allow_label(parser->env, args->line.pos, parser->env->model->head_dots, y)) {
        return;
    }
    touch(parser, args->line.pos);
    if ((command->value & MOVES_X) != 0) {
        receipt->x = PL_MAX(pl_dots((int64_t)x + (relative ? receipt->x : 0)), 0);
    }
    if ((command->value & MOVES_Y) != 0) {
        receipt->y = PL_MAX(pl_dots((int64_t)y + (relative ? receipt->y : 0)), 0);
    }
}

static void set_line_font(void *context, const pl_command *command, pl_args *args) {
    (void)command;
    pl_cpcl_read_font_setting(context, args, "height", PL_CPCL_LINE_FONT, PL_CPCL_LINE_HEIGHT);
    if (!args->failed) {
        pl_cpcl_set(context, PL_CPCL_LINE_HEIGHT_EXACT, false);
    }
}

static void set_line_height(void *context, const pl_command *command, pl_args *args) {
    pl_cpcl_set_length(context, command, args);
    if (!args->failed) {
        pl_cpcl_set(context, PL_CPCL_LINE_HEIGHT_EXACT, true);
    }
}

static void mark_page(void *context, const pl_command *command, pl_args *args) {
    pl_cpcl_parser *parser = context;
    pl_args_end(args);
    if (command->value != 0) {
        touch(parser, args->line.pos);
        parser->receipt.held = true;
    } else {
        pl_cpcl_receipt_end(parser, false);
    }
}

#define MOVE(kind)                                                                                 \
    .run = move, .value = (kind), .flags = PL_CPCL_NOT_IN_LABEL | PL_CPCL_TEXT_MAY_FOLLOW

static const pl_command ROWS[] = {
    {"SETLP", .syntax = "font size height",
     .summary = "The font of line print mode, and how far a line end moves down. A taller line "
                "takes its own height.",
     .run = set_line_font, .flags = PL_CPCL_TEXT_MAY_FOLLOW},
    {"SETLF", .syntax = "height", .summary = "Exactly how far a line end moves down.",
     .run = set_line_height, .max = PL_CPCL_LONGEST_FEED, .value = PL_CPCL_LINE_HEIGHT,
     .flags = PL_CPCL_TEXT_MAY_FOLLOW},
    {"LMARGIN", .syntax = "margin", .summary = "The left margin.", .run = pl_cpcl_set_length,
     .max = PL_CPCL_LONGEST_FEED, .value = PL_CPCL_MARGIN, .flags = PL_CPCL_TEXT_MAY_FOLLOW},
    {"PAGE-HEIGHT",
     {"PH"},
     "height",
     "The length that a form feed gives a shorter receipt. A label keeps the height of its header.",
     .run = pl_cpcl_set_length,
     .max = PL_DOTS_MAX,
     .value = PL_CPCL_PAGE_HEIGHT,
     .flags = PL_CPCL_TEXT_MAY_FOLLOW},
    {"X", .syntax = "x", .summary = "Moves to this distance from the left margin.", MOVE(MOVES_X)},
    {"Y", .syntax = "y",
     .summary = "Moves to this distance from the top of the receipt, even back up.", MOVE(MOVES_Y)},
    {"XY", .syntax = "x y", .summary = "X and Y together.", MOVE(MOVES_X | MOVES_Y)},
    {"RX", .syntax = "x", .summary = "Moves right, or left if negative.",
     MOVE(MOVES_X | IS_RELATIVE)},
    {"RY", .syntax = "y", .summary = "Moves down, or up if negative.", MOVE(MOVES_Y | IS_RELATIVE)},
    {"RXY", .syntax = "x y", .summary = "RX and RY together.",
     MOVE(MOVES_X | MOVES_Y | IS_RELATIVE)},
    {"SETLP-TIMEOUT", .syntax = "eighths",
     .summary = "The silence that ends a receipt, in eighths of a second. 0 is the model's own.",
     .run = pl_cpcl_set_number, .max = UINT8_MAX, .value = PL_CPCL_LINE_TIMEOUT},
    {"BEGIN-PAGE", .summary = "Keeps the receipt in one piece through pauses of the sender.",
     .run = mark_page, .value = 1},
    {"END-PAGE", .summary = "Ends the receipt.", .run = mark_page},
};

const pl_command_table pl_cpcl_receipt_table = {"Line print mode", ROWS, PL_COUNT(ROWS)};
