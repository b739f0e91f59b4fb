/* What the printer tells of itself, on paper and in replies. */
#include "lang/ezpl/interpreter.h"

#include <inttypes.h>
#include <string.h>

enum { KILOBYTE = 1024, NARROWEST_PAGE_MM = 40 };

typedef void (*writer)(const pl_ezpl_parser *parser, const pl_command *command, pl_buf *out);

/* The `data` of a row. */
typedef struct report {
    writer write;
} report;

static bool is_listed(const pl_ezpl_parser *parser, const pl_object *object, pl_ezpl_kind kind) {
    return object->area == pl_ezpl_area(parser) &&
           strcmp(object->type, pl_ezpl_kind_type(parser->firmware, kind)) == 0;
}

static void list_records(pl_span file, pl_buf *out) {
    pl_dbase table;
    pl_buf why = {0};
    if (pl_dbase_open(&table, file, &why)) {
        pl_buf_printf(out, "  %zu RECORD(S)", table.record_count);
    }
    pl_buf_close(&why);
}

static void list_kind(const pl_ezpl_parser *parser, pl_ezpl_kind kind, bool names, pl_buf *out) {
    const pl_store *store = parser->env->store;
    size_t count = 0;
    for (size_t i = 0; i < pl_store_count(store); i++) {
        const pl_object *object = pl_store_at(store, i);
        if (!is_listed(parser, object, kind)) {
            continue;
        }
        count++;
        if (names) {
            pl_buf_add_escaped(out, object->name);
            if (kind == PL_EZPL_DATABASE) {
                list_records(pl_blob_span(object->data), out);
            }
            pl_buf_add_text(out, "\r\n");
        }
    }
    pl_buf_printf(out, "%03zu %s IN MEMORY\r\n", count, pl_ezpl_kind_describe(kind)->heading);
}

static void list_asian_fonts(const pl_ezpl_parser *parser, bool names, pl_buf *out) {
    int32_t count = 0;
    for (int32_t number = 1; number <= PL_EZPL_ASIAN_FONTS; number++) {
        const char *charset = pl_ezpl_asian_font(parser->firmware, number);
        count += charset != NULL ? 1 : 0;
        if (charset != NULL && names) {
            pl_buf_printf(out, "Z%d  %s\r\n", number, charset);
        }
    }
    pl_buf_printf(out, "%03d ASIAN FONT(S) IN MEMORY\r\n", count);
}

static int64_t free_bytes(const pl_ezpl_parser *parser) {
    return pl_store_free_bytes(parser->env->store, pl_ezpl_area(parser));
}

/* The row's value has a bit for each kind, and one more for the Asian fonts. */
static void write_listing(const pl_ezpl_parser *parser, const pl_command *command, pl_buf *out) {
    for (pl_ezpl_kind kind = 0; kind < PL_EZPL_KIND_COUNT; kind++) {
        if ((command->value & 1 << kind) != 0) {
            list_kind(parser, kind, true, out);
        }
    }
    if ((command->value & 1 << PL_EZPL_KIND_COUNT) != 0) {
        list_asian_fonts(parser, true, out);
    }
    pl_buf_printf(out, "%" PRId64 " BYTES FREE MEMORY\r\n", free_bytes(parser));
}

static void write_directory(const pl_ezpl_parser *parser, const pl_command *command, pl_buf *out) {
    enum { NAME_COLUMNS = 20 };
    (void)command;
    const pl_store *store = parser->env->store;
    pl_buf_printf(out, "%s MEMORY\r\n", pl_ezpl_area(parser) == PL_AREA_CARD ? "CARD" : "FLASH");
    for (pl_ezpl_kind kind = 0; kind < PL_EZPL_KIND_COUNT; kind++) {
        for (size_t i = 0; i < pl_store_count(store); i++) {
            const pl_object *object = pl_store_at(store, i);
            if (is_listed(parser, object, kind)) {
                pl_buf_add(out, object->name);
                pl_buf_printf(out, "%*s  %s  %zu\r\n",
                              (int)(NAME_COLUMNS - PL_MIN(object->name.len, NAME_COLUMNS)), "",
                              pl_ezpl_kind_describe(kind)->extension,
                              pl_blob_span(object->data).len);
            }
        }
    }
    /* GoLabel looks for "KB free". */
    pl_buf_printf(out, "%" PRId64 " KB free (%" PRId64 " bytes)\r\n", free_bytes(parser) / KILOBYTE,
                  free_bytes(parser));
}

static void write_millimetres(const char *before, int32_t micrometres, pl_buf *out) {
    enum { TENTH = PL_EZPL_MM / 10 };
    const int64_t size = micrometres < 0 ? -(int64_t)micrometres : micrometres;
    pl_buf_printf(out, "%s%" PRId64, before, size / PL_EZPL_MM);
    if (size % PL_EZPL_MM >= TENTH) {
        pl_buf_printf(out, ".%" PRId64, size % PL_EZPL_MM / TENTH);
    }
}

static void write_label_settings(const pl_ezpl_parser *parser, const pl_ezpl_settings *settings,
                                 pl_buf *out) {
    const pl_model *model = parser->env->model;
    const int32_t *values = settings->values;
    const pl_size size = pl_ezpl_label_size(parser->env, settings);
    const int32_t speed = values[PL_EZPL_INCHES_A_SECOND];
    const int32_t width = values[PL_EZPL_WIDTH];
    const int32_t length = values[PL_EZPL_LENGTH];
    pl_buf_printf(out, "^S%d ^H%d ^R%03d ~R%d ~Q%+d\r\n",
                  speed > 0 ? speed : pl_ezpl_inches_a_second(model->speed),
                  values[PL_EZPL_DARKNESS], values[PL_EZPL_MARGIN_DOTS], values[PL_EZPL_FLIP_MM],
                  values[PL_EZPL_OFFSET_DOTS]);
    write_millimetres("^W", width > 0 ? width : size.w / model->dots_per_mm * PL_EZPL_MM, out);
    pl_buf_printf(out, " %s", parser->dialect->other->begin);
    write_millimetres("", length > 0 ? length : size.h / model->dots_per_mm * PL_EZPL_MM, out);
    write_millimetres(values[PL_EZPL_SENSE] == PL_SENSE_NONE ? ",0," : ",", values[PL_EZPL_GAP],
                      out);
    if (values[PL_EZPL_SENSE] == PL_SENSE_MARK) {
        write_millimetres(",", values[PL_EZPL_TOP_OFFSET], out);
        pl_buf_add_byte(out, values[PL_EZPL_TOP_OFFSET] < 0 ? '-' : '+');
    }
    write_millimetres(" ^E", values[PL_EZPL_STOP_POSITION], out);
    pl_buf_add_text(out, "\r\nOption : ^D");
    if (values[PL_EZPL_CUT_EVERY] == PL_EZPL_CUT_BATCH) {
        pl_buf_add_byte(out, 'b');
    } else {
        pl_buf_printf(out, "%d", values[PL_EZPL_CUT_EVERY]);
    }
    pl_buf_printf(out, " ^O%d ^A%c ^G%d\r\n", values[PL_EZPL_PEELER],
                  values[PL_EZPL_TRANSFER] != 0 ? 'T' : 'D', values[PL_EZPL_SENSOR]);
}

static void write_configuration(const pl_ezpl_parser *parser, pl_buf *out) {
    enum { BAUD_DIGITS_BELOW = 100 };
    const pl_model *model = parser->env->model;
    const pl_ezpl_settings settings = pl_ezpl_view_all(&parser->view);
    const int32_t *values = settings.values;
    const pl_serial_settings serial = pl_ezpl_serial(model, &settings);
    const pl_status status = pl_mech_status(parser->env->mech);
    int32_t baud = serial.baud;
    while (baud >= BAUD_DIGITS_BELOW) {
        baud /= 10;
    }
    pl_buf_printf(out, "%s : %s\r\nSerial port : %d,%c,%d,%d\r\n1 DRAM installed\r\n",
                  model->product, model->firmware_version, baud, serial.parity, serial.data_bits,
                  serial.stop_bits);
    pl_buf_printf(out, "Image buffer size : %" PRId64 "K\r\n",
                  parser->env->limits->label_dots / 8 / KILOBYTE);
    for (pl_ezpl_kind kind = 0; kind <= PL_EZPL_DATABASE; kind++) {
        list_kind(parser, kind, false, out);
    }
    list_asian_fonts(parser, false, out);
    pl_buf_printf(out, "%" PRId64 "K BYTES FREE MEMORY\r\n", free_bytes(parser) / KILOBYTE);
    write_label_settings(parser, &settings, out);
    pl_buf_printf(out, "Gap Sensor AD : %d %d %d\r\nCode Page : %s\r\n",
                  PL_MIN(status.sensor_gap, status.sensor_paper), status.sensor_threshold,
                  PL_MAX(status.sensor_gap, status.sensor_paper),
                  pl_ezpl_code_page(values[PL_EZPL_CODE_PAGE]) + strlen("CP"));
    pl_buf_printf(out, "Language : %d  Keyboard : %d  Password : %d\r\n",
                  values[PL_EZPL_LCD_LANGUAGE], values[PL_EZPL_KEYBOARD],
                  values[PL_EZPL_PASSWORD_ON]);
    pl_buf_printf(out, "Ethernet : %d  Multi-job : %d  ^OC%d\r\nPrinted : %" PRIu64 " mm\r\n",
                  values[PL_EZPL_ETHERNET], values[PL_EZPL_MULTI_JOB],
                  values[PL_EZPL_APPLICATOR_PORT], status.odometer_mm);
}

static void write_self_test(const pl_ezpl_parser *parser, const pl_command *command, pl_buf *out) {
    (void)command;
    const pl_model *model = parser->env->model;
    if (parser->dialect->short_version) {
        pl_buf_printf(out, "### %s ###\r\n### VER. %s ###\r\n", model->product,
                      model->firmware_version + (model->firmware_version[0] == 'V' ? 1 : 0));
    } else {
        write_configuration(parser, out);
    }
}

static void write_settings(const pl_ezpl_parser *parser, const pl_command *command, pl_buf *out) {
    (void)command;
    const char *end = pl_props_text(&parser->env->model->firmware, "config_end", "none");
    write_configuration(parser, out);
    if (strcmp(end, "none") != 0) {
        pl_buf_printf(out, "%s\r\n", end);
    }
}

static void write_version(const pl_ezpl_parser *parser, const pl_command *command, pl_buf *out) {
    (void)command;
    const pl_model *model = parser->env->model;
    pl_buf_printf(out, "BOOT : %s\r\nF/W : %s %s\r\n", model->firmware_version, model->product,
                  model->firmware_version);
}

static void write_head(const pl_ezpl_parser *parser, const pl_command *command, pl_buf *out) {
    enum { GOOD_OHMS = 984, OPEN_OHMS = 9999 };
    (void)command;
    const pl_status status = pl_mech_status(parser->env->mech);
    const int32_t dots = parser->env->model->head_dots;
    int32_t bad = 0;
    for (int32_t dot = 0; dot < dots; dot++) {
        bool dead = false;
        for (size_t i = 0; i < status.dead_dot_count; i++) {
            dead = dead || status.dead_dots[i] == dot;
        }
        bad += dead ? 1 : 0;
        if (parser->dialect->lists_resistance) {
            pl_buf_printf(out, "R%04d = %d\r\n", dot, dead ? OPEN_OHMS : GOOD_OHMS);
        } else {
            pl_buf_printf(out, "R%04d is %s.\r\n", dot, dead ? "bad" : "good");
        }
    }
    pl_buf_printf(out, "Total Dot: %d\r\nBad Dot: %d\r\n", dots, bad);
    if (parser->dialect->lists_resistance) {
        pl_buf_printf(out, "Average Resistance: %d\r\n", GOOD_OHMS);
    }
}

/* A page is as long as it needs, so it looks for no particular gap. */
static pl_setup page_setup(const pl_env *env, const pl_ezpl_settings *settings) {
    pl_setup setup = pl_ezpl_setup(env->model, settings);
    setup.sense = PL_SENSE_ANY;
    setup.double_cut = 0;
    return setup;
}

void pl_ezpl_print_page(pl_env *env, const pl_ezpl_settings *settings, pl_span lines, pl_pos pos) {
    const pl_setup setup = page_setup(env, settings);
    const int32_t narrowest = NARROWEST_PAGE_MM * env->model->dots_per_mm;
    pl_submit_page(env, pos, lines, PL_MAX(pl_ezpl_label_size(env, settings).w, narrowest), &setup);
}

static void tell(void *context, const pl_command *command, pl_args *args) {
    const pl_ezpl_parser *parser = context;
    const pl_ezpl_settings settings = pl_ezpl_view_all(&parser->view);
    pl_buf text = {0};
    ((const report *)command->data)->write(parser, command, &text);
    if ((command->flags & PL_EZPL_QUERY) != 0) {
        pl_reply(parser->env, pl_buf_span(&text));
    } else {
        pl_ezpl_print_page(parser->env, &settings, pl_buf_span(&text), args->line.pos);
    }
    pl_buf_close(&text);
}

/* A solid band shows a dead dot as a streak, and the ruler under it shows where it is. */
static void print_head_test(void *context, const pl_command *command, pl_args *args) {
    enum { MARGIN_MM = 2, BAND_MM = 10, TICK_MM = 3, RULER_STEP_MM = 10 };
    (void)command;
    const pl_ezpl_parser *parser = context;
    pl_env *env = parser->env;
    const int32_t mm = env->model->dots_per_mm;
    const pl_ezpl_settings settings = pl_ezpl_view_all(&parser->view);
    const pl_setup setup = page_setup(env, &settings);
    pl_label page = {.width = env->model->head_dots,
                     .height = (2 * MARGIN_MM + BAND_MM + TICK_MM) * mm,
                     .dpi = env->model->dpi,
                     .pos = args->line.pos};
    pl_field field = {.kind = PL_FIELD_LINE,
                      .pos = page.pos,
                      .y = MARGIN_MM * mm,
                      .figure = {.w = page.width, .h = BAND_MM * mm}};
    pl_label_add(&page, &field);
    field.y += field.figure.h;
    field.figure = (pl_figure){.w = 1, .h = TICK_MM * mm};
    for (; field.x < page.width; field.x += RULER_STEP_MM * mm) {
        pl_label_add(&page, &field);
    }
    pl_submit_label(env, &page, 1, &setup);
    pl_label_close(&page);
}

static const report listing = {write_listing};

#define REPLY(write)                                                                               \
    .syntax = "", .run = tell, .flags = PL_EZPL_ACTION | PL_EZPL_QUERY, .data = &(const report) {  \
        write                                                                                      \
    }
#define LISTING(kinds)                                                                             \
    .syntax = "", .run = tell, .value = (kinds), .flags = PL_EZPL_ACTION, .data = &listing

static const pl_command rows[] = {
    {"~B", REPLY(write_version), .summary = "Answers with the model and its firmware's version."},
    {"~MDIR", REPLY(write_directory),
     .summary = "Answers with each object's name, kind and size, and the free space."},
    {"^XGET,CONFIG", REPLY(write_settings), .summary = "Answers with the lines of the self-test."},
    {"^XGET,TPHRESISTANCE", REPLY(write_head),
     .summary = "Answers with a line for each dot of the head, and how many are dead."},
    {"~V", .syntax = "",
     .summary =
         "Prints the self-test: version, memory, settings and sensor. TPL prints the version "
         "alone.",
     .run = tell, .flags = PL_EZPL_ACTION, .data = &(const report){write_self_test}},
    {"~T", .syntax = "",
     .summary = "Prints a black band across the head, in which dead dots show. The printer's own "
                "pattern differs.",
     .support = PL_APPROXIMATED, .run = print_head_test, .flags = PL_EZPL_ACTION},
    {"~X1", LISTING(1 << PL_EZPL_FORM), .summary = "Prints the forms' names and the free space."},
    {"~X2", LISTING(1 << PL_EZPL_GRAPHIC), .summary = "The same for graphics."},
    {"~X3", LISTING(1 << PL_EZPL_SOFT_FONT), .summary = "The same for bitmap fonts."},
    {"~X4",
     LISTING(1 << PL_EZPL_FORM | 1 << PL_EZPL_GRAPHIC | 1 << PL_EZPL_SOFT_FONT |
             1 << PL_EZPL_TRUETYPE),
     .summary = "The same for forms, graphics and fonts."},
    {"~X5", LISTING(1 << PL_EZPL_KIND_COUNT), .summary = "The same for Asian fonts."},
    {"~X6", .syntax = "",
     .summary = "Shows the printed length on the display, which Platen lacks. ^XGET,CONFIG has the "
                "figure.",
     .support = PL_IGNORED, .needs = "tpl_commands", .flags = PL_EZPL_ACTION},
    {"~X7", LISTING(1 << PL_EZPL_DATABASE),
     .summary = "Prints the databases' names and record counts, and the free space."},
    {"~X8", LISTING(1 << PL_EZPL_SERIAL_FILE), .summary = "The same for serial files."},
};

PL_EZPL_TABLE(pl_ezpl_report_table, "Replies and printed pages", rows);
