/* Menus: their definition, and their dialogue with the operator. A menu is stored as the lines
 * between MENU START and MENU END, and those are read again as it runs. */
#include "lang/cpl/parser.h"

#define KEYS_NAME "_MENUC_"

enum { ESCAPE = 27 };
enum { KEY_CANCEL, KEY_NEXT, KEY_PREVIOUS, KEY_SELECT, KEY_COUNT };
/* The rows' values. Any other command in a menu is an action as it stands. */
enum { OTHER, START, END, CONTROL, ITEM, ACTION, MESSAGE, EXIT };

static int32_t kind_of(const pl_command *row) {
    return row != NULL && pl_span_starts(pl_span_of(row->name), "MENU ") ? row->value : OTHER;
}

static void run_start(void *self, const pl_command *command, pl_args *args) {
    (void)command;
    cpl_parser *parser = self;
    if (parser->defining_menu) {
        pl_report(&parser->sink, PL_ERROR, PL_CODE_UNTERMINATED_JOB, parser->menu_target.pos,
                  "the menu has no MENU END, and is not stored; menus cannot be nested");
    }
    const pl_area area = pl_cpl_area(args);
    const pl_span name = pl_cpl_name(args);
    if (pl_span_is(name, KEYS_NAME)) {
        pl_args_fail(args, "the name " KEYS_NAME " is kept for MENU CONTROL");
    }
    parser->menu_target =
        pl_cpl_target(area, pl_args_end(args) ? CPL_TYPE_MENU : NULL, name, parser->statement.pos);
    parser->defining_menu = true;
    parser->menu_items = 0;
    pl_buf_clear(&parser->menu_text);
}

/* Between MENU START and MENU END this only checks the line. */
static void run_part(void *self, const pl_command *command, pl_args *args) {
    cpl_parser *parser = self;
    if (!parser->defining_menu) {
        pl_report(args->sink, PL_ERROR, PL_CODE_MISPLACED_COMMAND, args->line.pos,
                  "%s has no MENU START before it", command->name);
        return;
    }
    if (command->value != END && command->value != EXIT) {
        pl_buf_clear(&parser->expanded_line);
        pl_cpl_quoted(args, "the text", &parser->expanded_line);
    }
    if (command->value == ITEM && ++parser->menu_items > CPL_MENU_ITEMS_MAX) {
        pl_args_fail(args, "a menu has at most %d items, so this one is not stored",
                     CPL_MENU_ITEMS_MAX);
        parser->menu_target.type = NULL;
    }
    if (pl_args_end(args) && command->value == END) {
        parser->defining_menu = false;
        if (parser->menu_target.type != NULL) {
            pl_cpl_store(parser, &parser->menu_target, pl_buf_span(&parser->menu_text));
        }
    }
}

bool pl_cpl_add_to_menu(cpl_parser *parser, const pl_command *row, const pl_line *line,
                        size_t name_len) {
    const int32_t kind = kind_of(row);
    if (kind == START || kind == END || kind == CONTROL ||
        (row->flags & (CPL_ENDS | CPL_STARTS)) != 0) {
        return false;
    }
    pl_args args = pl_args_start(&parser->sink, line, name_len, NULL);
    if (kind != OTHER) {
        pl_command_run(parser->env, parser, row, &args);
    }
    if (args.failed || parser->menu_target.type == NULL) {
        return true;
    }
    if (pl_allow_download(&parser->checks, parser->menu_target.pos,
                          (int64_t)(parser->menu_text.len + line->text.len))) {
        pl_buf_add(&parser->menu_text, line->text);
        pl_buf_add_text(&parser->menu_text, "\r\n");
    } else {
        parser->menu_target.type = NULL;
    }
    return true;
}

static void run_control(void *self, const pl_command *command, pl_args *args) {
    (void)command;
    static const char *const names[KEY_COUNT] = {"the cancel key", "the next key",
                                                 "the previous key", "the select key"};
    cpl_parser *parser = self;
    uint8_t keys[KEY_COUNT];
    for (size_t i = 0; i < KEY_COUNT; i++) {
        keys[i] = (uint8_t)pl_args_int(args, names[i], 0, UINT8_MAX);
    }
    if (pl_args_end(args)) {
        const cpl_target target = pl_cpl_target(PL_AREA_FLASH, CPL_TYPE_MENU_KEYS,
                                                PL_SPAN(KEYS_NAME), parser->statement.pos);
        pl_cpl_store(parser, &target, (pl_span){keys, sizeof keys});
    }
}

/* Takes a line of a stored menu, and appends its text. */
static int32_t take_part(pl_span *rest, pl_buf *text) {
    pl_line line = {0};
    pl_span_line(rest, &line.text);
    size_t len = 0;
    const int32_t kind = kind_of(pl_cpl_find(line.text, &len));
    pl_args args = pl_args_start(NULL, &line, len, NULL);
    args.command = "MENU";
    if (text != NULL && kind == OTHER) {
        pl_buf_add(text, line.text);
    } else if (text != NULL) {
        pl_cpl_quoted(&args, "the text", text);
    }
    return kind;
}

static void find_items(cpl_frame *frame) {
    for (pl_span rest = pl_blob_span(frame->menu);
         rest.len > 0 && frame->item_count < CPL_MENU_ITEMS_MAX;) {
        const pl_span at = rest;
        if (take_part(&rest, NULL) == ITEM) {
            frame->items[frame->item_count++] = at;
        }
    }
}

void pl_cpl_run_recall_menu(void *self, const pl_command *command, pl_args *args) {
    (void)command;
    cpl_parser *parser = self;
    const pl_span name = pl_cpl_name(args);
    const pl_object *object =
        pl_args_end(args) ? pl_cpl_recall(&parser->checks, args, CPL_TYPE_MENU, name) : NULL;
    cpl_frame *frame = object != NULL ? pl_cpl_push(parser, "the menu", name) : NULL;
    if (frame != NULL) {
        frame->menu = pl_blob_ref(object->data);
        frame->to_run = pl_blob_span(frame->menu);
        find_items(frame);
        parser->script_steps += (int64_t)frame->to_run.len / CPL_BYTES_PER_STEP;
    }
}

static void show_items(cpl_parser *parser, const cpl_frame *frame, int32_t first, int32_t count) {
    pl_buf text = {0};
    for (int32_t i = first; i < first + count; i++) {
        pl_span item = frame->items[i];
        take_part(&item, &text);
    }
    pl_cpl_display(parser, pl_buf_span(&text));
    pl_buf_close(&text);
}

static void run_next_part(cpl_parser *parser, cpl_frame *frame) {
    pl_buf text = {0};
    const int32_t kind = frame->to_run.len > 0 ? take_part(&frame->to_run, &text) : ITEM;
    if (kind == EXIT || (kind == ITEM && frame->item_count == 0)) {
        pl_cpl_pop(parser);
    } else if (kind == ITEM) {
        frame->waiting = true;
        show_items(parser, frame, 0, frame->item_count);
    } else if (kind == MESSAGE) {
        pl_cpl_display(parser, pl_buf_span(&text));
    } else {
        pl_cpl_push_script(parser, "an action of", pl_span_of(frame->name), pl_buf_span(&text));
    }
    pl_buf_close(&text);
}

static size_t key_of(const cpl_parser *parser, uint8_t byte) {
    static const uint8_t standard[KEY_COUNT] = {ESCAPE, 'N', 'P', '\r'};
    const pl_object *own =
        pl_store_find(parser->env->store, CPL_TYPE_MENU_KEYS, PL_SPAN(KEYS_NAME));
    return pl_span_find_byte(own != NULL ? pl_blob_span(own->data) : (pl_span){standard, KEY_COUNT},
                             byte);
}

/* A printer would take a command for key presses, and print nothing or something else. */
static bool take_command(cpl_parser *parser) {
    pl_line line;
    if (!pl_cpl_peek_line(parser->link, &line)) {
        return false;
    }
    const uint32_t flags = pl_cpl_flags(line.text);
    if ((flags & CPL_QUERY) != 0) {
        pl_cpl_take_line(parser->link, &line);
        pl_cpl_run_query(parser, &line);
    } else if (flags != 0 || pl_span_starts(line.text, CPL_CLEAR_BYTES)) {
        if (flags != 0) {
            pl_report(&parser->sink, PL_WARNING, PL_CODE_MENU_ACTIVE, line.pos,
                      "%s is still waiting, and a printer would take this for key presses; Platen "
                      "leaves the menu",
                      parser->frame->name);
        }
        pl_cpl_drop_frames(parser);
    } else {
        pl_input_take(parser->link, 1);
    }
    return true;
}

static bool take_key(cpl_parser *parser, cpl_frame *frame) {
    pl_input *link = parser->link;
    if (!pl_input_finish_line(link) || pl_input_peek(link).len == 0) {
        return false;
    }
    const uint8_t byte = pl_input_peek(link).data[0];
    const size_t key = key_of(parser, byte);
    if (key == PL_NOT_FOUND && (byte == '!' || byte == (uint8_t)CPL_CLEAR_BYTES[0])) {
        return take_command(parser);
    }
    parser->origin = pl_input_pos(link);
    parser->script_steps = 0;
    pl_input_take(link, 1);
    /* The tenth item has the number 0. */
    const int32_t number = pl_is_digit(byte)
                               ? (byte - '0' + CPL_MENU_ITEMS_MAX - 1) % CPL_MENU_ITEMS_MAX
                               : CPL_MENU_ITEMS_MAX;
    if (key == KEY_CANCEL) {
        pl_cpl_pop(parser);
    } else if (key == KEY_NEXT || key == KEY_PREVIOUS) {
        frame->item =
            (frame->item + (key == KEY_NEXT ? 1 : frame->item_count - 1)) % frame->item_count;
        show_items(parser, frame, frame->item, 1);
    } else if (key == KEY_SELECT || number < frame->item_count) {
        frame->item = key == KEY_SELECT ? frame->item : number;
        frame->to_run = frame->items[frame->item];
        frame->waiting = false;
        take_part(&frame->to_run, NULL);
    }
    return true;
}

bool pl_cpl_step_menu(cpl_parser *parser) {
    cpl_frame *frame = parser->frame;
    if (frame->waiting) {
        return take_key(parser, frame);
    }
    if (pl_cpl_count_step(parser)) {
        run_next_part(parser, frame);
    }
    return true;
}

#define ROW(PART, SYNTAX, SUMMARY, ...)                                                            \
    {                                                                                              \
        .name = "MENU " PART, .aliases = {"MU " PART}, .syntax = (SYNTAX), .summary = (SUMMARY),   \
        .needs = "menus", __VA_ARGS__                                                              \
    }

static const pl_command ROWS[] = {
    ROW("START", "area name", "Begins the definition of a menu.", .run = run_start, .value = START),
    ROW("ITEM", "\"prompt\"",
        "Begins an item, of ten at most. The keys 1 to 9 and 0 choose them. A waiting menu has "
        "sent all its prompts, and sends the present one again when it scrolls.",
        .run = run_part, .value = ITEM, .flags = CPL_VERBATIM),
    ROW("ACTION", "\"commands\"",
        "What the item before it runs, with \\n, \\r, \\\" and \\\\ as escapes. Before the first "
        "item, it runs when the menu starts.",
        .run = run_part, .value = ACTION, .flags = CPL_VERBATIM),
    ROW("MESSAGE", "\"text\"", "Sends the text when its turn comes.", .run = run_part,
        .value = MESSAGE, .flags = CPL_VERBATIM),
    ROW("EXIT", "", "Leaves the menu when its turn comes.", .run = run_part, .value = EXIT),
    ROW("END", "", "Ends the definition and stores the menu.", .run = run_part, .value = END),
    ROW("CONTROL", "cancel next previous select",
        "Stores the codes of the four keys, which are 27, 78, 80 and 13 at first.",
        .run = run_control, .value = CONTROL, .flags = CPL_HEADLESS),
};

const pl_command_table pl_cpl_menu_table = {"Menus", ROWS, PL_COUNT(ROWS)};
