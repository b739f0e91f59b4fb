/* Storing, listing and deleting objects, the resident fonts among them. */
#include "lang/cpl/parser.h"

#include <inttypes.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

enum { RESERVED_AREA = 1, LAST_AREA = 3, KILOBYTE = 1024, TYPE_NUMBER_MAX = 99 };
enum { SCALED_FONT = 2, STRING_FONT = 5, TEXT_FONT = 9, DOUBLE_BYTE_FONT = 14 };

static const int32_t AREA_NUMBERS[PL_AREA_COUNT] = {
    [PL_AREA_RAM] = 0, [PL_AREA_CARD] = 2, [PL_AREA_FLASH] = 3};

typedef struct object_type {
    const char *type;
    const char *title;
    int32_t number; /* for !OBJECT MARK_TYPE */
} object_type;

static const object_type TYPES[] = {{CPL_TYPE_FORMAT, "format", 1},
                                    {CPL_TYPE_GRAPHIC, "graphic", 7},
                                    {CPL_TYPE_ENHANCED, "enhanced format", 8},
                                    {CPL_TYPE_MENU, "menu", 15},
                                    {CPL_TYPE_VARIABLE, "variable", 16},
                                    {CPL_TYPE_MENU_KEYS, "menu control", 17}};

/* NULL for trace files and the objects of other languages. */
static const object_type *type_of(const char *type) {
    for (size_t i = 0; i < PL_COUNT(TYPES); i++) {
        if (strcmp(TYPES[i].type, type) == 0) {
            return &TYPES[i];
        }
    }
    return NULL;
}

static int32_t font_type_number(size_t font) {
    return font < CPL_FONT_TEXT        ? STRING_FONT
           : font < CPL_FONT_ULTRA_A   ? TEXT_FONT
           : font < CPL_FONT_DOUBLE_16 ? SCALED_FONT
                                       : DOUBLE_BYTE_FONT;
}

/* The bit of the resident font of that name, or 0. */
static uint32_t font_bit(pl_span name) {
    for (size_t font = 0; font < CPL_FONT_COUNT; font++) {
        if (pl_span_is(name, pl_cpl_font_name((cpl_font)font))) {
            return 1U << font;
        }
    }
    return 0;
}

static void erase_fonts(cpl_firmware *firmware, uint32_t fonts) {
    if ((fonts & ~firmware->erased_fonts) != 0) {
        firmware->erased_fonts |= fonts;
        pl_buf text = {0};
        pl_buf_printf(&text, "%" PRIu32, firmware->erased_fonts);
        pl_cpl_save_device_key(firmware, "ERASED_FONTS", pl_buf_text(&text));
        pl_buf_close(&text);
    }
}

pl_area pl_cpl_area(pl_args *args) {
    const int32_t number = pl_args_int(args, "the memory area", 0, LAST_AREA);
    if (number == RESERVED_AREA) {
        pl_args_fail(args, "area 1 is reserved; use 0 (RAM), 2 (expansion) or 3 (flash)");
    }
    return number == 0 ? PL_AREA_RAM : number == LAST_AREA ? PL_AREA_FLASH : PL_AREA_CARD;
}

cpl_target pl_cpl_target(pl_area area, const char *type, pl_span name, pl_pos pos) {
    cpl_target target = {.area = area, .type = type, .name_len = name.len, .pos = pos};
    for (size_t i = 0; i < name.len; i++) {
        target.name[i] = name.data[i];
    }
    return target;
}

bool pl_cpl_put(pl_env *checks, pl_pos pos, pl_area area, const char *type, pl_span name,
                pl_span data) {
    const pl_store_result result = pl_store_put(checks->store, area, type, name, data);
    if (result == PL_STORE_FULL) {
        pl_report(checks->sink, PL_ERROR, PL_CODE_MEMORY_FULL, pos,
                  "'%s' needs %zu bytes, and memory area %d has %" PRId64 " free",
                  pl_span_show(name).text, data.len, AREA_NUMBERS[area],
                  pl_store_free_bytes(checks->store, area));
    }
    return result == PL_STORE_OK;
}

static const pl_object *find_named(const pl_store *store, pl_span name) {
    const pl_object *object = NULL;
    for (size_t i = 0; i < PL_COUNT(TYPES) && object == NULL; i++) {
        object = pl_store_find(store, TYPES[i].type, name);
    }
    return object;
}

/* Models with VARIABLE ALLOCATE have only as much RAM for objects as that has set aside. */
static int64_t free_bytes(const cpl_firmware *firmware, pl_area area) {
    const pl_store *store = firmware->env->store;
    const int64_t left = pl_store_free_bytes(store, area);
    if (area != PL_AREA_RAM ||
        !pl_props_flag(&firmware->env->model->firmware, "blaster_settings", false)) {
        return left;
    }
    const int64_t used = pl_store_capacity(store, area) - left;
    return PL_CLAMP(firmware->settings.config.of[CPL_ALLOCATE] * KILOBYTE - used, 0, left);
}

static uint64_t mark_key(pl_span name) {
    uint64_t key = 0;
    for (size_t i = 0; i < CPL_NAME_MAX; i++) {
        key = key << CHAR_BIT | (i < name.len ? name.data[i] : 0);
    }
    return key;
}

/* Sets `at` to where the name is among the marks, or would be. */
static bool find_mark(const cpl_marks *marks, pl_span name, size_t *at) {
    const uint64_t key = mark_key(name);
    *at = 0;
    for (size_t end = marks->count; *at < end;) {
        const size_t middle = (*at + end) / 2;
        if (marks->keys[middle] < key) {
            *at = middle + 1;
        } else {
            end = middle;
        }
    }
    return *at < marks->count && marks->keys[*at] == key;
}

static void set_mark(cpl_firmware *firmware, pl_span name, bool marked) {
    cpl_marks *marks = &firmware->marks;
    size_t at = 0;
    if (find_mark(marks, name, &at) == marked) {
        return;
    }
    marks->keys = pl_grow(marks->keys, &marks->capacity, marks->count + 1, sizeof *marks->keys);
    uint64_t *key = &marks->keys[at];
    if (marked) {
        memmove(key + 1, key, (marks->count++ - at) * sizeof *key);
        *key = mark_key(name);
    } else {
        memmove(key, key + 1, (--marks->count - at) * sizeof *key);
    }
}

void pl_cpl_store(cpl_parser *parser, const cpl_target *target, pl_span data) {
    const pl_span name = {target->name, target->name_len};
    const pl_object *old = find_named(parser->env->store, name);
    const size_t freed = old != NULL && old->area == target->area ? pl_blob_span(old->data).len : 0;
    if (old != NULL && (old->area != target->area || strcmp(old->type, target->type) != 0)) {
        pl_store_remove(parser->env->store, old);
    }
    set_mark(parser->firmware, name, false);
    const int64_t room = free_bytes(parser->firmware, target->area);
    if (room < pl_store_free_bytes(parser->env->store, target->area) &&
        (int64_t)data.len > room + (int64_t)freed) {
        pl_report(&parser->sink, PL_ERROR, PL_CODE_MEMORY_FULL, target->pos,
                  "'%s' needs %zu bytes, and memory area 0 has %" PRId64
                  " free; set more aside with VARIABLE ALLOCATE",
                  pl_span_show(name).text, data.len, room);
        return;
    }
    pl_cpl_put(&parser->checks, target->pos, target->area, target->type, name, data);
}

const pl_object *pl_cpl_recall(const pl_env *checks, const pl_args *args, const char *type,
                               pl_span name) {
    const pl_object *object = pl_store_find(checks->store, type, name);
    if (object == NULL) {
        pl_report(args->sink, PL_ERROR, PL_CODE_MISSING_OBJECT, pl_args_pos(args, name),
                  "%s: the printer holds no %s '%s'", args->command, type_of(type)->title,
                  pl_span_show(name).text);
    }
    return object;
}

/* Deletes the objects that `doomed` picks. */
static void delete_where(cpl_firmware *firmware, int32_t which,
                         bool (*doomed)(const cpl_firmware *, const pl_object *, int32_t)) {
    pl_store *store = firmware->env->store;
    for (size_t i = pl_store_count(store); i-- > 0;) {
        const pl_object *object = pl_store_at(store, i);
        if (type_of(object->type) != NULL && doomed(firmware, object, which)) {
            pl_store_remove(store, object);
        }
    }
}

static bool is_in_area(const cpl_firmware *firmware, const pl_object *object, int32_t area) {
    (void)firmware;
    return object->area == (pl_area)area;
}

static bool is_in_ram(const cpl_firmware *firmware, const pl_object *object, int32_t enhanced_too) {
    return is_in_area(firmware, object, PL_AREA_RAM) ||
           (enhanced_too != 0 && strcmp(object->type, CPL_TYPE_ENHANCED) == 0);
}

static bool has_mark(const cpl_firmware *firmware, const pl_object *object, int32_t unused) {
    (void)unused;
    size_t at = 0;
    return find_mark(&firmware->marks, object->name, &at);
}

void pl_cpl_clear_ram(cpl_firmware *firmware, bool enhanced_too) {
    delete_where(firmware, enhanced_too, is_in_ram);
}

void pl_cpl_pack(cpl_firmware *firmware) {
    if (firmware->marks.count > 0) {
        delete_where(firmware, 0, has_mark);
    }
    erase_fonts(firmware, firmware->marks.fonts);
    free(firmware->marks.keys);
    firmware->marks = (cpl_marks){0};
}

static void report_absent(const pl_args *args, pl_severity severity, pl_span name) {
    pl_report(args->sink, severity, PL_CODE_MISSING_OBJECT, pl_args_pos(args, name),
              "%s: the printer holds no object '%s'", args->command, pl_span_show(name).text);
}

/* Deletes at once, or marks for later. */
static void run_delete(void *self, const pl_command *command, pl_args *args) {
    cpl_firmware *firmware = ((cpl_parser *)self)->firmware;
    const bool at_once = command->value != 0;
    const pl_span name = pl_cpl_name(args);
    if (pl_span_is(name, "uffontc")) {
        pl_args_fail(args, "Ultra Font C is built in, and cannot be deleted");
    }
    if (!pl_args_end(args)) {
        return;
    }
    const pl_object *object = find_named(firmware->env->store, name);
    if (object != NULL && at_once) {
        pl_store_remove(firmware->env->store, object);
    } else if (object != NULL) {
        set_mark(firmware, name, true);
    } else if (font_bit(name) == 0) {
        /* Senders delete before they store, so this is no fault. */
        report_absent(args, PL_NOTE, name);
    } else if (at_once) {
        erase_fonts(firmware, font_bit(name));
    } else {
        firmware->marks.fonts |= font_bit(name);
    }
}

static void run_mark_type(void *self, const pl_command *command, pl_args *args) {
    (void)command;
    cpl_firmware *firmware = ((cpl_parser *)self)->firmware;
    const int32_t number = pl_args_int(args, "the type", 1, TYPE_NUMBER_MAX);
    if (!pl_args_end(args)) {
        return;
    }
    for (size_t i = 0; i < pl_store_count(firmware->env->store); i++) {
        const pl_object *object = pl_store_at(firmware->env->store, i);
        const object_type *type = type_of(object->type);
        if (type != NULL && type->number == number) {
            set_mark(firmware, object->name, true);
        }
    }
    for (size_t font = 0; font < CPL_FONT_COUNT; font++) {
        firmware->marks.fonts |= font_type_number(font) == number ? 1U << font : 0;
    }
}

static void run_pack(void *self, const pl_command *command, pl_args *args) {
    (void)command;
    pl_args_end(args);
    pl_cpl_pack(((cpl_parser *)self)->firmware);
}

static void run_initialise(void *self, const pl_command *command, pl_args *args) {
    (void)command;
    cpl_firmware *firmware = ((cpl_parser *)self)->firmware;
    const pl_area area = pl_cpl_area(args);
    if (!pl_args_end(args)) {
        return;
    }
    delete_where(firmware, (int32_t)area, is_in_area);
    if (area == PL_AREA_FLASH) {
        pl_args_warn(args, PL_CODE_FONTS_ERASED,
                     "this also erases the STRING, TEXT and ULTRA_FONT fonts, which only the "
                     "factory can load again");
        erase_fonts(firmware, (1U << CPL_FONT_COUNT) - 1);
    }
}

void pl_cpl_print_report(cpl_parser *parser, pl_pos pos, pl_span lines) {
    const cpl_firmware *firmware = parser->firmware;
    if ((firmware->erased_fonts >> CPL_FONT_ULTRA_B & 1) != 0) {
        pl_report(&parser->sink, PL_ERROR, PL_CODE_MISSING_OBJECT, pos,
                  "this label needs Ultra Font B (uffontb), which has been erased");
        return;
    }
    const pl_setup setup = pl_cpl_setup(firmware, &firmware->settings.config);
    pl_submit_page(parser->env, pos, lines, pl_cpl_page_width(parser), &setup);
}

/* What the host gets has the six fields that a set-up program expects. It reads no fifth. */
static void add_entry(bool for_host, const object_type *type, pl_span name, size_t bytes,
                      pl_area area, pl_buf *out) {
    if (for_host) {
        pl_buf_printf(out, "%d,%d,%s,%zu,0,%s\r\n", AREA_NUMBERS[area], type->number,
                      pl_span_show(name).text, bytes, type->title);
    } else {
        pl_buf_printf(out, "%-8s  %-15s %7zu  %d\r\n", pl_span_show(name).text, type->title, bytes,
                      AREA_NUMBERS[area]);
    }
}

static void list_objects(const cpl_firmware *firmware, bool for_host, pl_buf *out) {
    static const pl_area areas[] = {PL_AREA_RAM, PL_AREA_CARD, PL_AREA_FLASH};
    const pl_store *store = firmware->env->store;
    for (size_t i = 0; i < pl_store_count(store); i++) {
        const pl_object *object = pl_store_at(store, i);
        const object_type *type = type_of(object->type);
        if (type != NULL) {
            add_entry(for_host, type, object->name, pl_blob_span(object->data).len, object->area,
                      out);
        }
    }
    for (size_t font = 0; font < CPL_FONT_COUNT; font++) {
        if ((firmware->erased_fonts >> font & 1) == 0) {
            add_entry(for_host, &(object_type){.title = "font", .number = font_type_number(font)},
                      pl_span_of(pl_cpl_font_name((cpl_font)font)), 0, PL_AREA_FLASH, out);
        }
    }
    for (size_t i = 0; i < PL_COUNT(areas); i++) {
        pl_buf_printf(out, "Area %d: %" PRId64 " bytes free\r\n", AREA_NUMBERS[areas[i]],
                      free_bytes(firmware, areas[i]));
    }
}

static void run_list(void *self, const pl_command *command, pl_args *args) {
    cpl_parser *parser = self;
    pl_args_end(args);
    pl_buf list = {0};
    if ((command->flags & CPL_QUERY) != 0) {
        list_objects(parser->firmware, true, &list);
        pl_buf_add_text(&list, "END-OF-LIST\r\n");
        pl_cpl_reply(parser->firmware, pl_buf_span(&list));
    } else {
        pl_buf_add_text(&list, "Name      Type              Bytes  Area\r\n");
        list_objects(parser->firmware, false, &list);
        pl_cpl_print_report(parser, args->line.pos, pl_buf_span(&list));
    }
    pl_buf_close(&list);
}

static void add_opening(pl_buf *job, const char *command, const pl_object *object) {
    pl_buf_printf(job, "! 0 0 0 0\r\n%s %d ", command, AREA_NUMBERS[object->area]);
    pl_buf_add(job, object->name);
}

/* The job that would store the object in another printer. */
static void add_download(pl_buf *job, const pl_object *object) {
    const pl_span data = pl_blob_span(object->data);
    const pl_span type = pl_span_of(object->type);
    const char *closing = "";
    if (pl_span_is(type, CPL_TYPE_GRAPHIC)) {
        const pl_image_format format = pl_image_detect(data);
        add_opening(job,
                    format == PL_IMAGE_PCX       ? "GRAPHIC STORE PCX"
                    : format == PL_IMAGE_UNKNOWN ? "GRAPHIC STORE LOGO"
                                                 : "GRAPHIC STORE BMP",
                    object);
        pl_buf_add_text(job, "\r\n");
    } else if (pl_span_is(type, CPL_TYPE_MENU)) {
        add_opening(job, "MENU START", object);
        pl_buf_add_text(job, "\r\n");
        closing = "MENU END\r\nEND\r\n";
    } else if (pl_span_is(type, CPL_TYPE_VARIABLE)) {
        add_opening(job, "DEFINE_VAR", object);
        pl_buf_add_text(job, " ");
        closing = "\r\nEND\r\n";
    } else if (pl_span_is(type, CPL_TYPE_MENU_KEYS)) {
        pl_buf_add_text(job, "! 0 0 0 0\r\nMENU CONTROL");
        for (size_t i = 0; i < data.len; i++) {
            pl_buf_printf(job, " %d", data.data[i]);
        }
        pl_buf_add_text(job, "\r\nEND\r\n");
        return;
    } else if (data.len > 0 && data.data[data.len - 1] == '\r') {
        closing = "\n";
    }
    pl_buf_add(job, data);
    pl_buf_add_text(job, closing);
}

static void run_upload(void *self, const pl_command *command, pl_args *args) {
    (void)command;
    cpl_parser *parser = self;
    const pl_area area = pl_cpl_area(args);
    const pl_span name = pl_cpl_name(args);
    if (!pl_args_end(args)) {
        return;
    }
    const pl_object *object = find_named(parser->env->store, name);
    if (object != NULL && object->area == area) {
        pl_buf job = {0};
        add_download(&job, object);
        pl_cpl_reply(parser->firmware, pl_buf_span(&job));
        pl_buf_close(&job);
    } else if ((font_bit(name) & ~parser->firmware->erased_fonts) != 0) {
        pl_args_warn(args, PL_CODE_NOT_SIMULATED, "Platen does not have the printer's font files");
    } else {
        report_absent(args, PL_ERROR, name);
    }
}

#define MAINTENANCE "object_maintenance"

static const pl_command ROWS[] = {
    {"!D",
     {NULL},
     "name",
     "Deletes an object from whichever area has it.",
     .run = run_delete,
     .value = 1,
     .flags = CPL_STARTS},
    {"!I",
     {NULL},
     "area",
     "Deletes all that is in area 0 (RAM), 2 (expansion) or 3 (flash). Area 3 holds the fonts too.",
     .run = run_initialise,
     .flags = CPL_STARTS},
    {"!L",
     {NULL},
     "",
     "Prints a list of the objects and the free memory, in Platen's own layout.",
     PL_APPROXIMATED,
     .run = run_list,
     .flags = CPL_STARTS},
    {"!LS",
     {NULL},
     "",
     "Sends a line `area,type,name,bytes,0,description` for each object, the free memory, and "
     "`END-OF-LIST`. The types are those of MARK_TYPE.",
     PL_APPROXIMATED,
     .run = run_list,
     .flags = CPL_QUERY},
    {"!OBJECT UPLOAD",
     {NULL},
     "area name",
     "Sends the job that would store the object in another printer, in place of the firmware's own "
     "binary form.",
     PL_APPROXIMATED,
     MAINTENANCE,
     run_upload,
     .flags = CPL_QUERY},
    {"!OBJECT MARK",
     {NULL},
     "name",
     "Marks an object, to be deleted by PACK or a power cycle.",
     .needs = MAINTENANCE,
     .run = run_delete,
     .flags = CPL_STARTS},
    {"!OBJECT MARK_TYPE",
     {NULL},
     "type",
     "Marks all objects of a type: 1 formats, 7 graphics, 8 enhanced formats, 15 menus, 16 "
     "variables, 17 menu keys, or the fonts of ULTRA_FONT (2), STRING (5), TEXT (9) or DOUBLE "
     "(14).",
     .needs = MAINTENANCE,
     .run = run_mark_type,
     .flags = CPL_STARTS},
    {"!OBJECT PACK",
     {NULL},
     "",
     "Deletes the marked objects.",
     .needs = MAINTENANCE,
     .run = run_pack,
     .flags = CPL_STARTS},
};

const pl_command_table pl_cpl_object_table = {"Stored objects", ROWS, PL_COUNT(ROWS)};
