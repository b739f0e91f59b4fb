/* The objects in the printer's memory: finding, storing, reading back and deleting. */
#include "lang/ezpl/interpreter.h"

#include <inttypes.h>
#include <string.h>

enum { LONGEST_NAME = 20, ASIAN_LETTER = 'A' };

const pl_ezpl_kind_info *pl_ezpl_kind_describe(pl_ezpl_kind kind) {
    static const pl_ezpl_kind_info kinds[PL_EZPL_KIND_COUNT] = {
        [PL_EZPL_FORM] = {"form", "FORM(S)", "LBL", NULL, 'F'},
        [PL_EZPL_GRAPHIC] = {"graphic", "GRAPHIC(S)", "IMG", "ezpl/graphic", 'G'},
        [PL_EZPL_SOFT_FONT] = {"bitmap font", "FONT(S)", "FNT", "ezpl/bitmap-font", 'E'},
        [PL_EZPL_TRUETYPE] = {"TrueType font", "TTF(S)", "TTF", "ezpl/truetype", 'C'},
        [PL_EZPL_UNICODE_TABLE] = {"Unicode table", "TTF TABLE(S)", "TBL", "ezpl/unicode-table",
                                   'B'},
        [PL_EZPL_DATABASE] = {"database", "DATABASE(S)", "DBF", "ezpl/database", 'D'},
        [PL_EZPL_SERIAL_FILE] = {"serial file", "SERIAL FILE(S)", "SER", "ezpl/serial", 'S'},
        [PL_EZPL_TEXT_FILE] = {"text file", "TEXT FILE(S)", "TXT", "ezpl/text", 'T'},
    };
    return &kinds[kind];
}

const char *pl_ezpl_kind_type(const pl_ezpl_firmware *firmware, pl_ezpl_kind kind) {
    return kind == PL_EZPL_FORM ? firmware->dialect->form_type : pl_ezpl_kind_describe(kind)->type;
}

pl_area pl_ezpl_area(const pl_ezpl_parser *parser) {
    return pl_ezpl_get(parser, PL_EZPL_CARD) != 0 ? PL_AREA_CARD : PL_AREA_FLASH;
}

/* Fonts and tables are known by the first letter of their names. */
static bool goes_by_letter(pl_ezpl_kind kind) {
    return kind == PL_EZPL_SOFT_FONT || kind == PL_EZPL_TRUETYPE || kind == PL_EZPL_UNICODE_TABLE;
}

const pl_object *pl_ezpl_find(const pl_ezpl_firmware *firmware, pl_ezpl_kind kind, pl_span name) {
    const pl_store *store = firmware->env->store;
    const char *type = pl_ezpl_kind_type(firmware, kind);
    if (!goes_by_letter(kind) || name.len == 0) {
        return pl_store_find(store, type, name);
    }
    for (size_t i = 0; i < pl_store_count(store); i++) {
        const pl_object *object = pl_store_at(store, i);
        if (object->name.len > 0 && pl_upper(object->name.data[0]) == pl_upper(name.data[0]) &&
            strcmp(object->type, type) == 0) {
            return object;
        }
    }
    return NULL;
}

const pl_object *pl_ezpl_need(pl_ezpl_firmware *firmware, pl_ezpl_kind kind, pl_span name,
                              pl_pos pos, const char *outcome) {
    const pl_object *object = pl_ezpl_find(firmware, kind, name);
    if (object == NULL) {
        pl_report(firmware->env->sink, PL_ERROR, PL_CODE_MISSING_OBJECT, pos,
                  "the printer holds no %s '%s', so %s; download it first",
                  pl_ezpl_kind_describe(kind)->title, pl_span_show(name).text, outcome);
        pl_ezpl_raise(firmware, PL_EZPL_NOT_FOUND, pos);
    }
    return object;
}

bool pl_ezpl_put(pl_ezpl_firmware *firmware, pl_area area, pl_ezpl_kind kind, pl_span name,
                 pl_span data, pl_pos pos) {
    const pl_env *env = firmware->env;
    const pl_store_result result =
        pl_store_put(env->store, area, pl_ezpl_kind_type(firmware, kind), name, data);
    if (result == PL_STORE_FULL) {
        pl_report(env->sink, PL_ERROR, PL_CODE_MEMORY_FULL, pos,
                  "the %s '%s' takes %zu bytes, and the %s has %" PRId64 " free",
                  pl_ezpl_kind_describe(kind)->title, pl_span_show(name).text, data.len,
                  pl_area_name(area), pl_store_free_bytes(env->store, area));
    }
    if (result != PL_STORE_OK) {
        pl_ezpl_raise(firmware, PL_EZPL_MEMORY_FULL, pos);
    }
    return result == PL_STORE_OK;
}

void pl_ezpl_store(pl_ezpl_parser *parser, pl_area area, pl_ezpl_kind kind, pl_span name,
                   pl_span data, pl_pos pos) {
    pl_ezpl_firmware *firmware = parser->firmware;
    const pl_ezpl_kind_info *info = pl_ezpl_kind_describe(kind);
    firmware->error = PL_EZPL_READY;
    if (pl_ezpl_find(firmware, kind, name) != NULL) {
        const pl_shown shown = pl_span_show(goes_by_letter(kind) ? pl_span_head(name, 1) : name);
        pl_report(parser->env->sink, PL_ERROR, PL_CODE_DUPLICATE_OBJECT, pos,
                  "REPEAT FILE NAME: the printer keeps the %s '%s' that it has; send ~MDEL%c,%s "
                  "first",
                  info->title, shown.text, info->letter, shown.text);
        pl_ezpl_raise(firmware, PL_EZPL_DUPLICATE, pos);
    } else if (pl_ezpl_put(firmware, area, kind, name, data, pos)) {
        pl_ezpl_beep(firmware, pos);
    }
}

pl_span pl_ezpl_take_name(pl_args *args) {
    const pl_span name = pl_args_word(args, "the name");
    if (name.len > LONGEST_NAME) {
        pl_args_warn(args, PL_CODE_BAD_PARAMETER, "a printer takes names of up to %d characters",
                     LONGEST_NAME);
    }
    return name;
}

const char *pl_ezpl_asian_font(const pl_ezpl_firmware *firmware, int32_t number) {
    const uint32_t deleted = (uint32_t)firmware->config.current.values[PL_EZPL_ASIAN_DELETED];
    return number >= 1 && (size_t)number <= firmware->asian_count &&
                   (deleted >> (number - 1) & 1) == 0
               ? firmware->asian_charsets[number - 1]
               : NULL;
}

bool pl_ezpl_card_present(pl_ezpl_parser *parser, pl_pos pos) {
    if (pl_store_capacity(parser->env->store, PL_AREA_CARD) > 0) {
        return true;
    }
    pl_report(parser->env->sink, PL_ERROR, PL_CODE_UNSUPPORTED_COMMAND, pos,
              "%s has no memory card in it; its profile's card_bytes is 0",
              parser->env->model->name);
    pl_ezpl_raise(parser->firmware, PL_EZPL_NO_CARD, pos);
    return false;
}

static void delete_area(pl_ezpl_parser *parser, pl_area area, bool with_truetype) {
    pl_store *store = parser->env->store;
    for (size_t i = pl_store_count(store); i-- > 0;) {
        const pl_object *object = pl_store_at(store, i);
        bool doomed = false;
        for (pl_ezpl_kind kind = 0; kind < PL_EZPL_KIND_COUNT; kind++) {
            doomed =
                doomed || ((with_truetype || kind != PL_EZPL_TRUETYPE) &&
                           strcmp(object->type, pl_ezpl_kind_type(parser->firmware, kind)) == 0);
        }
        doomed = doomed || strcmp(object->type, parser->dialect->other->form_type) == 0;
        if (doomed &&
            (object->area == area || (object->area == PL_AREA_RAM && area == PL_AREA_FLASH))) {
            pl_store_remove(store, object);
        }
    }
}

static void delete_asian_font(pl_ezpl_parser *parser, pl_args *args) {
    if (pl_span_starts(pl_args_peek(args), "Z")) {
        args->rest = pl_span_skip(pl_span_trim_left(args->rest), 1);
    }
    const int32_t number = pl_args_int(args, "the font's number", 1, PL_EZPL_ASIAN_FONTS);
    if (pl_args_end(args)) {
        pl_ezpl_set(parser, PL_EZPL_ASIAN_DELETED,
                    pl_ezpl_get(parser, PL_EZPL_ASIAN_DELETED) | 1 << (number - 1));
    }
}

static void delete_object(pl_ezpl_parser *parser, pl_args *args) {
    pl_span letter = pl_args_next(args);
    if (letter.len == 0) {
        pl_args_warn(args, PL_CODE_SLOPPY_SYNTAX,
                     "the kind of object is missing; taking F, a form");
        letter = PL_SPAN("F");
    }
    if (letter.len == 1 && letter.data[0] == ASIAN_LETTER) {
        delete_asian_font(parser, args);
        return;
    }
    pl_ezpl_kind kind = 0;
    while (kind < PL_EZPL_KIND_COUNT &&
           (letter.len != 1 || letter.data[0] != (uint8_t)pl_ezpl_kind_describe(kind)->letter)) {
        kind++;
    }
    if (kind == PL_EZPL_KIND_COUNT) {
        pl_args_fail(args, "the kind must be one of A to G, S or T, not '%s'",
                     pl_span_show(letter).text);
    }
    const pl_span name = pl_args_word(args, "the name");
    /* Senders delete before they download, so what is not there is no error. */
    const pl_object *object = pl_args_end(args) ? pl_ezpl_find(parser->firmware, kind, name) : NULL;
    if (object != NULL) {
        pl_store_remove(parser->env->store, object);
    }
    /* With `auto`, a job may delete its form before it has shown its dialect. */
    object = kind == PL_EZPL_FORM && !args->failed
                 ? pl_store_find(parser->env->store, parser->dialect->other->form_type, name)
                 : NULL;
    if (object != NULL) {
        pl_store_remove(parser->env->store, object);
    }
}

static void delete_some(void *context, const pl_command *command, pl_args *args) {
    (void)command;
    pl_ezpl_parser *parser = context;
    if (pl_args_more(args)) {
        delete_object(parser, args);
    } else {
        delete_area(parser, pl_ezpl_area(parser), !parser->dialect->keeps_truetype);
    }
}

static void delete_all(void *context, const pl_command *command, pl_args *args) {
    (void)command;
    (void)args;
    delete_area(context, pl_ezpl_area(context), true);
    pl_ezpl_set(context, PL_EZPL_ASIAN_DELETED, (1 << PL_EZPL_ASIAN_FONTS) - 1);
}

static void format_card(void *context, const pl_command *command, pl_args *args) {
    (void)command;
    pl_args_int(args, "n", 1, 1);
    if (pl_args_end(args) && pl_ezpl_card_present(context, args->line.pos)) {
        delete_area(context, PL_AREA_CARD, true);
    }
}

static void upload(void *context, const pl_command *command, pl_args *args) {
    pl_ezpl_parser *parser = context;
    parser->firmware->error = PL_EZPL_READY;
    const pl_span name = pl_args_word(args, "the name");
    const pl_object *object = pl_args_end(args)
                                  ? pl_ezpl_need(parser->firmware, (pl_ezpl_kind)command->value,
                                                 name, args->line.pos, "nothing is sent")
                                  : NULL;
    if (object == NULL) {
        return;
    }
    pl_buf reply = {0};
    pl_buf_add(&reply, pl_blob_span(object->data));
    pl_buf_add_text(&reply, command->value == PL_EZPL_SERIAL_FILE ? "\r\n" : "");
    pl_reply(parser->env, pl_buf_span(&reply));
    pl_buf_close(&reply);
}

static const pl_command rows[] = {
    {"~MDEL", .syntax = "[kind,name]",
     .summary =
         "Deletes a form (F), graphic (G), bitmap font (E), TrueType font (C), Unicode table "
         "(B), Asian font (A), database (D), serial file (S) or text file (T). Alone, it "
         "deletes all but Asian fonts and, in TPL, TrueType fonts.",
     .run = delete_some, .flags = PL_EZPL_WORD | PL_EZPL_ACTION},
    {"~MDEL*", .syntax = "", .summary = "Deletes everything. ^Z brings the Asian fonts back.",
     .needs = "tpl_commands", .run = delete_all, .flags = PL_EZPL_ACTION},
    {"^XSET,CF_FORMAT", .syntax = ",1", .summary = "Empties the card.", .needs = "memory_card",
     .run = format_card, .flags = PL_EZPL_ACTION},
    {"~MGETF", .syntax = ",name", .summary = "Answers with a stored form.", .needs = "tpl_commands",
     .run = upload, .value = PL_EZPL_FORM, .flags = PL_EZPL_ACTION | PL_EZPL_QUERY},
    {"~MGETS", .syntax = ",name", .summary = "Answers with a serial file's next value and CR LF.",
     .run = upload, .value = PL_EZPL_SERIAL_FILE, .flags = PL_EZPL_ACTION | PL_EZPL_QUERY},
    {"~MGETT", .syntax = ",name", .summary = "Answers with a text file.", .run = upload,
     .value = PL_EZPL_TEXT_FILE, .flags = PL_EZPL_ACTION | PL_EZPL_QUERY},
};

PL_EZPL_TABLE(pl_ezpl_memory_table, "Memory", rows);
