/* A label session: its header, units, justification and closing commands. */
#include "lang/cpcl/parser.h"

#include <stdlib.h>
#include <string.h>

enum { NOMINAL_DPI = 200, MOST_LABELS = 1024 };

static void read_resolution(const pl_cpcl_parser *parser, pl_args *args, const char *name) {
    const pl_model *model = parser->env->model;
    const int32_t dpi = pl_args_int(args, name, 0, INT32_MAX);
    if (!args->failed && dpi != NOMINAL_DPI && dpi != model->dpi) {
        pl_report(args->sink, PL_WARNING, PL_CODE_BAD_PARAMETER, args->line.pos,
                  "the header asks for %d dpi, but %s prints at %d, which the header calls 200",
                  dpi, model->name, model->dpi);
    }
}

/* A job whose line ends were lost, or were sent as the text \r\n, is one long header. */
static void check_line_ends(pl_args *args) {
    if (pl_span_find(args->rest, PL_SPAN("PRINT")) != PL_NOT_FOUND) {
        const pl_span word = pl_args_next(args);
        pl_args_fail(
            args, "the whole label stands on this line; end each command with the bytes CR LF%s",
            pl_span_find_byte(word, '\\') != PL_NOT_FOUND ? ", not with a backslash and a letter"
                                                          : "");
    }
}

void pl_cpcl_page_begin(void *context, const pl_command *command, pl_args *args) {
    pl_cpcl_parser *parser = context;
    pl_cpcl_page *page = &parser->page;
    parser->session = (pl_cpcl_session)command->value;
    parser->unit = PL_CPCL_DOTS;
    memset(parser->font_groups, 0, sizeof parser->font_groups);
    pl_label_clear(&page->label);
    *page = (pl_cpcl_page){.label = page->label,
                           .align_end = PL_CPCL_UNSET,
                           .justified = page->justified,
                           .justified_capacity = page->justified_capacity,
                           .counters = page->counters,
                           .counter_capacity = page->counter_capacity};
    page->label.pos = args->line.pos;
    page->label.dpi = parser->env->model->dpi;

    args->command = "the label's header";
    page->offset = pl_args_fixed(args, "offset", PL_CPCL_DECIMALS);
    read_resolution(parser, args, "the horizontal resolution");
    read_resolution(parser, args, "the vertical resolution");
    page->height = pl_args_fixed(args, "height", PL_CPCL_DECIMALS);
    if (page->height < 0) {
        pl_args_fail(args, "height cannot be negative");
    }
    check_line_ends(args);
    page->quantity = pl_args_clamped(args, "quantity", 0, MOST_LABELS);
    /* No unit is smaller than a dot, so this much is certain already. */
    page->refused = !pl_args_end(args) || !pl_allow_label(parser->env, args->line.pos, 1,
                                                          pl_cpcl_to_dots(parser, page->height));
}

void pl_cpcl_page_fix_size(pl_cpcl_parser *parser) {
    pl_cpcl_page *page = &parser->page;
    if (!page->sized) {
        page->sized = true;
        page->offset = pl_cpcl_to_dots(parser, page->offset);
        page->height = pl_cpcl_to_dots(parser, page->height);
    }
}

void pl_cpcl_page_close(pl_cpcl_page *page) {
    pl_label_close(&page->label);
    free(page->justified);
    free(page->counters);
}

static void set_unit(void *context, const pl_command *command, pl_args *args) {
    pl_cpcl_parser *parser = context;
    pl_args_end(args);
    parser->unit = (pl_cpcl_unit)command->value;
    if (parser->session == PL_CPCL_LABEL) {
        pl_cpcl_page_fix_size(parser);
    }
}

static void set_page_width(void *context, const pl_command *command, pl_args *args) {
    pl_cpcl_parser *parser = context;
    const pl_model *model = parser->env->model;
    const int32_t width = pl_cpcl_length(parser, args, command->syntax, 0, PL_DOTS_MAX);
    if (!pl_args_end(args)) {
        return;
    }
    if (width > model->head_dots) {
        const char *wider = pl_props_text(&model->firmware, "wider_model", "");
        pl_report(args->sink, PL_NOTE, PL_CODE_WIDER_THAN_HEAD, pl_args_pos(args, args->last),
                  "the page is %d dots wide, but %s prints only the first %d%s%s", width,
                  model->name, model->head_dots, wider[0] != '\0' ? "; a wider model is " : "",
                  wider);
    }
    pl_cpcl_set(parser, PL_CPCL_PAGE_WIDTH,
                width > 0 ? PL_MIN(width, model->head_dots) : model->head_dots);
}

static void set_justification(void *context, const pl_command *command, pl_args *args) {
    pl_cpcl_parser *parser = context;
    const int32_t end =
        pl_args_more(args) ? pl_cpcl_length(parser, args, "end", 0, PL_DOTS_MAX) : PL_CPCL_UNSET;
    if (!pl_args_end(args)) {
        return;
    }
    if (parser->session == PL_CPCL_LABEL) {
        parser->page.align = (pl_align)command->value;
        parser->page.align_end = end;
    } else {
        pl_cpcl_receipt_align(parser);
        pl_cpcl_set(parser, PL_CPCL_LINE_ALIGN, command->value);
        pl_cpcl_set(parser, PL_CPCL_LINE_ALIGN_END, end);
    }
}

static bool is_vertical(pl_rotation direction) {
    return direction == PL_ROTATE_90 || direction == PL_ROTATE_270;
}

static int32_t start_of(const pl_field *field) {
    return is_vertical(field->rotation) ? field->y : field->x;
}

void pl_cpcl_move(pl_field *field, int64_t along, int64_t down) {
    static const pl_size forward[] = {{1, 0}, {0, 1}, {-1, 0}, {0, -1}};
    const pl_size step = forward[field->rotation];
    field->x = pl_dots(field->x + along * step.w - down * step.h);
    field->y = pl_dots(field->y + along * step.h + down * step.w);
}

void pl_cpcl_justify(pl_cpcl_parser *parser, size_t first, const pl_field *origin, int32_t length) {
    pl_cpcl_page *page = &parser->page;
    if (page->align == PL_ALIGN_START) {
        return;
    }
    page->justified = pl_grow(page->justified, &page->justified_capacity, page->justified_count + 1,
                              sizeof *page->justified);
    page->justified[page->justified_count++] =
        (pl_cpcl_justified){.first = first,
                            .count = page->label.field_count - first,
                            .align = page->align,
                            .end = page->align_end,
                            .length = length,
                            .start = start_of(origin),
                            .direction = origin->rotation};
}

/* The end point is by default the edge that the field reads towards. */
static int32_t room_between(int32_t start, int32_t end, pl_rotation direction, pl_size page) {
    const bool backwards = direction == PL_ROTATE_180 || direction == PL_ROTATE_270;
    if (end == PL_CPCL_UNSET) {
        end = backwards ? 0 : is_vertical(direction) ? page.h : page.w;
    }
    return backwards ? start - end : end - start;
}

int32_t pl_cpcl_room_ahead(const pl_cpcl_parser *parser, const pl_field *field) {
    return room_between(start_of(field), parser->page.align_end, field->rotation,
                        (pl_size){pl_cpcl_page_width(parser), pl_dots(parser->page.height)});
}

/* A field is justified between its own position and the end point. */
static void place_justified(pl_label *label, const pl_cpcl_justified *run) {
    const pl_size page = {label->width, label->height};
    const int32_t room = room_between(run->start, run->end, run->direction, page) - run->length;
    for (size_t i = run->first; i < run->first + run->count; i++) {
        pl_field *field = &label->fields[i];
        pl_cpcl_move(field, run->align == PL_ALIGN_CENTER ? room / 2 : room, 0);
        field->align_x = run->length == 0 ? run->align : PL_ALIGN_START;
    }
}

void pl_cpcl_draw(pl_cpcl_parser *parser, pl_field *field) {
    pl_cpcl_page *page = &parser->page;
    if (parser->session != PL_CPCL_LABEL) {
        pl_cpcl_receipt_draw(parser, field, false);
    } else if (!page->refused && pl_add_field(parser->env, &page->label, field) != NULL) {
        page->countable = field->kind == PL_FIELD_TEXT || field->kind == PL_FIELD_BARCODE;
    }
}

void pl_cpcl_draw_justified(pl_cpcl_parser *parser, pl_field *field) {
    if (parser->session != PL_CPCL_LABEL) {
        pl_cpcl_receipt_draw(parser, field, true);
        return;
    }
    const size_t first = parser->page.label.field_count;
    pl_cpcl_draw(parser, field);
    if (parser->page.label.field_count > first) {
        pl_cpcl_justify(parser, first, field, 0);
    }
}

/* A header of no height or quantity around settings alone is a common way to configure. */
static bool has_something_to_print(pl_cpcl_parser *parser, pl_pos pos) {
    const pl_cpcl_page *page = &parser->page;
    if (page->quantity > 0 && page->height > 0) {
        return true;
    }
    if (page->label.field_count > 0) {
        pl_report(parser->env->sink, PL_WARNING, PL_CODE_NOTHING_PRINTED, page->label.pos,
                  "the header's %s is 0, so the label is not printed",
                  page->quantity == 0 ? "quantity" : "height");
    } else if (page->form && page->quantity > 0) {
        pl_cpcl_form_feed(parser, pos);
    }
    return false;
}

static void print_page(pl_cpcl_parser *parser, pl_rotation rotation, pl_pos pos) {
    pl_cpcl_page *page = &parser->page;
    pl_label *label = &page->label;
    label->width = pl_cpcl_page_width(parser);
    if (page->refused || !has_something_to_print(parser, pos) ||
        !pl_allow_label(parser->env, label->pos, label->width, page->height)) {
        return;
    }
    if (label->width < parser->env->model->head_dots) {
        pl_cpcl_check_leak(parser, PL_CPCL_PAGE_WIDTH, label->pos, "PAGE-WIDTH",
                           "the full PAGE-WIDTH");
    }
    label->height = (int32_t)page->height;
    label->layout = (pl_layout){.shift_x = pl_dots(page->offset), .rotation = rotation};
    for (size_t i = 0; i < page->justified_count; i++) {
        place_justified(label, &page->justified[i]);
    }
    pl_setup setup = pl_cpcl_setup(&parser->now, parser->env->model, page->form);
    setup.cut_every = page->cut ? 1 : 0;
    setup.cut_partial = page->cut_partial;
    pl_cpcl_print(parser, label, page->quantity, &setup);
}

static void print(void *context, const pl_command *command, pl_args *args) {
    pl_cpcl_parser *parser = context;
    pl_args_end(args);
    if (parser->session == PL_CPCL_LABEL) {
        print_page(parser, (pl_rotation)command->value, args->line.pos);
    }
    if (parser->session != PL_CPCL_ONE_UTILITY) {
        pl_cpcl_session_end(parser);
    }
}

static void end(void *context, const pl_command *command, pl_args *args) {
    pl_cpcl_parser *parser = context;
    pl_args_end(args);
    if (parser->session == PL_CPCL_LABEL && parser->page.label.field_count > 0) {
        pl_report(args->sink, PL_NOTE, PL_CODE_NOTHING_PRINTED, args->line.pos,
                  "%s closes the label without printing it; PRINT prints it", command->name);
    }
    pl_cpcl_session_end(parser);
}

static void form(void *context, const pl_command *command, pl_args *args) {
    (void)command;
    pl_cpcl_parser *parser = context;
    pl_args_end(args);
    if (parser->session == PL_CPCL_LABEL) {
        parser->page.form = true;
    } else {
        pl_cpcl_receipt_form_feed(parser, args->line.pos);
    }
}

static const pl_command ROWS[] = {
    {"PRINT", .summary = "Closes the session and prints its label, if it is a label session.",
     .run = print, .value = PL_ROTATE_0, .flags = PL_CPCL_CLOSES},
    {"POPRINT", .summary = "PRINT, with this label turned by 180 degrees.", .run = print,
     .value = PL_ROTATE_180, .flags = PL_CPCL_CLOSES},
    {"END", .summary = "Closes the session without printing. Its settings stay.", .run = end,
     .flags = PL_CPCL_CLOSES},
    {"ABORT", .summary = "The same as END.", .run = end, .flags = PL_CPCL_CLOSES},
    {"FORM",
     .summary = "Feeds to the top of the next form: after each label, or outside a label at once.",
     .run = form},
    {"IN-DOTS", .summary = "Lengths are in dots, as at the start of every label.", .run = set_unit,
     .value = PL_CPCL_DOTS, .flags = PL_CPCL_UNITS},
    {"IN-INCHES",
     .summary = "Lengths are in inches. Like each unit, it also applies to the header if it is the "
                "label's first command.",
     .run = set_unit, .value = PL_CPCL_INCHES, .flags = PL_CPCL_UNITS},
    {"IN-CENTIMETERS", .summary = "Lengths are in centimetres.", .run = set_unit,
     .value = PL_CPCL_CENTIMETERS, .flags = PL_CPCL_UNITS},
    {"IN-MILLIMETERS", .summary = "Lengths are in millimetres.", .run = set_unit,
     .value = PL_CPCL_MILLIMETERS, .flags = PL_CPCL_UNITS},
    {"PAGE-WIDTH",
     {"PW"},
     "width",
     "The width of the label or the receipt, at most the head's.",
     .run = set_page_width,
     .flags = PL_CPCL_TEXT_MAY_FOLLOW},
    {"LEFT", .syntax = "[end]", .summary = "Fields start at their position.",
     .run = set_justification, .value = PL_ALIGN_START, .flags = PL_CPCL_TEXT_MAY_FOLLOW},
    {"CENTER", .syntax = "[end]",
     .summary = "Text, barcodes, images and inverse lines are centred between their position and "
                "the end point, by default the edge of the page.",
     .run = set_justification, .value = PL_ALIGN_CENTER, .flags = PL_CPCL_TEXT_MAY_FOLLOW},
    {"RIGHT", .syntax = "[end]", .summary = "The same fields finish at the end point.",
     .run = set_justification, .value = PL_ALIGN_END, .flags = PL_CPCL_TEXT_MAY_FOLLOW},
    {"COUNT", .syntax = "step",
     .summary = "Adds a signed step, from label to label, to the number of up to 20 digits that "
                "ends the text or barcode before it.",
     .run = pl_cpcl_count, .flags = PL_CPCL_LABEL_ONLY},
};

const pl_command_table pl_cpcl_page_table = {"Labels", ROWS, PL_COUNT(ROWS)};

bool pl_cpcl_is_closing_word(pl_span text) {
    const pl_command *row = pl_cpcl_find_in(&pl_cpcl_page_table, pl_span_trim(text));
    return row != NULL && (row->flags & PL_CPCL_CLOSES) != 0;
}
