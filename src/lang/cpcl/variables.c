/* Zebra's Set/Get/Do variables, read from and written to the printer's real state. */
#include "lang/cpcl/parser.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { EIGHTHS_PER_SECOND = 8, LONGEST_VALUE = 255 };

/* What a variable's handler is given in place of the parser. Its `args` holds the new value. */
typedef struct inquiry {
    pl_cpcl_parser *parser;
    bool writes;
    pl_buf answer;
} inquiry;

/* The `value` of a row that can only be read. */
typedef enum reading {
    FIRMWARE,
    PRODUCT,
    VENDOR,
    SERIAL_NUMBER,
    RESOLUTION,
    MEDIA,
    LATCH,
    TEMPERATURE,
    BATTERY_PERCENT,
    BATTERY_STATE,
    LABEL_COUNT,
    PRINT_LENGTH,
    FLASH_SIZE,
    FLASH_FREE,
} reading;

static void read_state(void *context, const pl_command *command, pl_args *args) {
    enum { MM_PER_CM = 10, TENTH_MM_PER_INCH = 254 };
    inquiry *request = context;
    if (request->writes) {
        pl_args_fail(args, "this variable can only be read");
        return;
    }
    const pl_env *env = request->parser->env;
    const pl_status status = pl_mech_status(env->mech);
    const char *const texts[FLASH_FREE + 1] = {
        [FIRMWARE] = env->model->firmware_version,
        [PRODUCT] = env->model->product,
        [VENDOR] = env->model->vendor,
        [SERIAL_NUMBER] = env->model->serial_number,
        [MEDIA] = pl_cpcl_paper_is_out(&status) ? "out" : "ok",
        [LATCH] = pl_cpcl_cover_is_open(&status) ? "open" : "ok",
        [BATTERY_STATE] = (status.faults & PL_FAULT_BIT(PL_FAULT_BATTERY_LOW)) != 0 ? "low" : "ok",
    };
    const int64_t numbers[FLASH_FREE + 1] = {
        [RESOLUTION] = env->model->dpi,
        [TEMPERATURE] = status.head_celsius,
        [BATTERY_PERCENT] = status.battery_percent,
        [LABEL_COUNT] = (int64_t)status.odometer_labels,
        [FLASH_SIZE] = pl_store_capacity(env->store, PL_AREA_FLASH),
        [FLASH_FREE] = pl_store_free_bytes(env->store, PL_AREA_FLASH),
    };
    /* Zebra's SDK takes a printer for CPCL by the first letters of this name. */
    if (command->value == FIRMWARE && request->parser->firmware->stands_in) {
        pl_buf_add_text(&request->answer, "CPCL ");
    }
    if (command->value == PRINT_LENGTH) {
        pl_buf_printf(&request->answer, "%" PRIu64 " INCHES, %" PRIu64 " CENTIMETERS",
                      status.odometer_mm * 10 / TENTH_MM_PER_INCH, status.odometer_mm / MM_PER_CM);
    } else if (texts[command->value] != NULL) {
        pl_buf_add_text(&request->answer, texts[command->value]);
    } else {
        pl_buf_printf(&request->answer, "%" PRId64, numbers[command->value]);
    }
}

/* `data` is the default. */
static void stored(void *context, const pl_command *command, pl_args *args) {
    inquiry *request = context;
    pl_cpcl_firmware *firmware = request->parser->firmware;
    if (!request->writes) {
        const char *fallback =
            command->data != NULL ? command->data : firmware->env->model->serial_number;
        pl_buf_add_text(&request->answer, pl_props_text(&firmware->saved, command->name, fallback));
        return;
    }
    char *value = pl_span_dup(pl_span_head(args->rest, LONGEST_VALUE));
    pl_cpcl_save(firmware, command->name, value);
    free(value);
}

static void languages(void *context, const pl_command *command, pl_args *args) {
    const inquiry *request = context;
    if (request->writes && !pl_span_is_nocase(args->rest, command->data)) {
        pl_report(args->sink, PL_WARNING, PL_CODE_NOT_SIMULATED, args->line.pos,
                  "device.languages now reads '%s', but Platen goes on speaking CPCL alone",
                  pl_span_show(args->rest).text);
    }
    stored(context, command, args);
}

/* `value` is the setting. With a `syntax` the text is one of its words, from the row's `min` on. */
static void setting(void *context, const pl_command *command, pl_args *args) {
    inquiry *request = context;
    pl_cpcl_parser *parser = request->parser;
    const pl_cpcl_setting which = (pl_cpcl_setting)command->value;
    if (request->writes) {
        const int32_t number =
            command->syntax != NULL
                ? command->min + pl_args_choice(args, "the value", command->syntax)
                : pl_args_int(args, "the value", command->min, command->max);
        if (pl_args_end(args)) {
            pl_cpcl_set(parser, which, number);
            pl_cpcl_save_number(parser->firmware, command->name, number);
        }
        return;
    }
    const int32_t number = parser->firmware->settings.of[which].number;
    if (command->syntax == NULL) {
        pl_buf_printf(&request->answer, "%d", number);
        return;
    }
    pl_span words = pl_span_of(command->syntax);
    pl_span word = pl_span_cut(&words, '|');
    for (int32_t i = command->min; i < number; i++) {
        word = pl_span_cut(&words, '|');
    }
    pl_buf_add(&request->answer, word);
}

static void timeout(void *context, const pl_command *command, pl_args *args) {
    inquiry *request = context;
    pl_cpcl_firmware *firmware = request->parser->firmware;
    if (!request->writes) {
        pl_buf_printf(&request->answer, "%d", pl_cpcl_timeout(firmware) / EIGHTHS_PER_SECOND);
        return;
    }
    const int32_t seconds = pl_args_int(args, "the value", 0, command->max);
    if (pl_args_end(args)) {
        pl_cpcl_set_timeout(firmware, seconds * EIGHTHS_PER_SECOND);
    }
}

static void baud(void *context, const pl_command *command, pl_args *args) {
    (void)command;
    inquiry *request = context;
    if (request->writes) {
        pl_cpcl_read_baud(request->parser->firmware, args);
    } else {
        pl_buf_printf(&request->answer, "%d", pl_cpcl_baud(request->parser->firmware));
    }
}

static void clock_part(void *context, const pl_command *command, pl_args *args) {
    inquiry *request = context;
    if (request->writes) {
        pl_cpcl_read_clock(request->parser->env, command->value != 0, args);
    } else {
        pl_cpcl_clock_text(request->parser->env, command->value != 0, &request->answer);
    }
}

static void pause_printing(void *context, const pl_command *command, pl_args *args) {
    inquiry *request = context;
    pl_mech *mech = request->parser->env->mech;
    if (request->writes) {
        pl_mech_pause(mech, command->value != 0 && !pl_span_is(args->rest, "0"));
    } else {
        pl_buf_add_text(&request->answer, pl_mech_status(mech).paused ? "1" : "0");
    }
}

static void list_files(void *context, const pl_command *command, pl_args *args) {
    (void)command, (void)args;
    inquiry *request = context;
    pl_buf_add_text(&request->answer, "\r\n");
    pl_cpcl_file_list(request->parser->env, &request->answer);
}

/* The `value` of a row that does something. */
typedef enum deed { RESET, RESTORE_DEFAULTS, TYPE, DELETE, RENAME, RUN } deed;

static void act(void *context, const pl_command *command, pl_args *args) {
    const inquiry *request = context;
    pl_cpcl_parser *parser = request->parser;
    pl_env *env = parser->env;
    if (!request->writes) {
        return;
    }
    switch ((deed)command->value) {
    case RESET:
        /* A start-up file that resets would do so for ever. */
        if (!pl_cpcl_is_booting(parser)) {
            pl_cpcl_receipt_end(parser, false);
            env->host->restart(env);
        }
        break;
    case RESTORE_DEFAULTS:
        pl_cpcl_restore_defaults(parser->firmware);
        parser->own = parser->unpublished = 0;
        break;
    case TYPE:
        pl_cpcl_file_type(env, args->rest, args->line.pos);
        break;
    case DELETE:
        pl_cpcl_file_delete(env, args->rest);
        break;
    case RENAME:
        pl_cpcl_file_rename(env, args->rest, args->line.pos);
        break;
    case RUN:
        pl_cpcl_format_run(parser, args->rest, args->line.pos);
        break;
    }
}

#define STATE(what, words)                                                                         \
    .summary = (words), .needs = "variables", .run = read_state, .value = (what)
#define STORED(initial, words)                                                                     \
    .summary = (words), .support = PL_STORED, .needs = "variables", .run = stored, .data = (initial)
#define LIVE(handler, words) .summary = (words), .needs = "variables", .run = (handler)

static const pl_command VARIABLES[] = {
    {"appl.name",
     {"appl.version"},
     STATE(FIRMWARE, "The firmware's name, by which Zebra's SDK knows a CPCL printer.")},
    {"device.product_name", STATE(PRODUCT, "The model.")},
    {"device.company_name", STATE(VENDOR, "The vendor.")},
    {"device.unique_id", STATE(SERIAL_NUMBER, "The serial number.")},
    {"head.resolution.in_dpi", STATE(RESOLUTION, "Dots per inch.")},
    {"media.status", STATE(MEDIA, "`ok` or `out`.")},
    {"head.latch", STATE(LATCH, "`ok` or `open`.")},
    {"sensor.head.temp", STATE(TEMPERATURE, "The head's temperature in degrees Celsius.")},
    {"power.percent_full", STATE(BATTERY_PERCENT, "The battery's charge.")},
    {"power.status", STATE(BATTERY_STATE, "`ok` or `low`.")},
    {"odometer.total_label_count",
     {"odometer.user_label_count"},
     STATE(LABEL_COUNT, "Labels printed.")},
    {"odometer.total_print_length",
     STATE(PRINT_LENGTH, "The length printed, in inches and centimetres.")},
    {"memory.flash_size", STATE(FLASH_SIZE, "Bytes of flash.")},
    {"memory.flash_free", STATE(FLASH_FREE, "Bytes of flash that are free.")},
    {"print.tone", LIVE(setting, "TONE, from -99 to 200."), .support = PL_STORED, .min = -99,
     .max = 200, .value = PL_CPCL_TONE},
    {"media.type", .syntax = "label|journal", LIVE(setting, "LABEL or JOURNAL."), .max = 1,
     .value = PL_CPCL_JOURNAL},
    {"media.sense_mode", .syntax = "gap|bar", LIVE(setting, "GAP-SENSE or BAR-SENSE."),
     .min = PL_SENSE_GAP, .max = PL_SENSE_MARK, .value = PL_CPCL_SENSE},
    {"media.tof", LIVE(setting, "SET-TOF, in dots."), .min = -400, .max = 400,
     .value = PL_CPCL_TOP_OF_FORM},
    {"media.feed_length", LIVE(setting, "SETFF's longest feed, in dots."),
     .max = PL_CPCL_LONGEST_FEED, .value = PL_CPCL_SEARCH},
    {"power.inactivity_timeout", LIVE(timeout, "TIMEOUT, in seconds."), .max = UINT16_MAX},
    {"comm.baud", LIVE(baud, "BAUD.")},
    {"rtc.date", .syntax = "mm-dd-yyyy", LIVE(clock_part, "The clock's date.")},
    {"rtc.time", .syntax = "hh:mm:ss", LIVE(clock_part, "The clock's time."), .value = 1},
    {"device.pause",
     LIVE(pause_printing, "Setting it pauses the printer, unless to 0. It reads 1 or 0."),
     .value = 1},
    {"device.unpause", LIVE(pause_printing, "Setting it resumes printing.")},
    {"device.reset", LIVE(act, "Setting it cycles the power."), .value = RESET},
    {"device.restore_defaults",
     LIVE(act, "Setting it restores every setting, whichever branch is named. Files stay."),
     .support = PL_APPROXIMATED, .value = RESTORE_DEFAULTS},
    {"file.dir", LIVE(list_files, "Replies with DIR's listing, in quotes.")},
    {"file.type", .syntax = "name", LIVE(act, "Replies with a file's bytes."), .value = TYPE},
    {"file.delete", .syntax = "name", LIVE(act, "DEL."), .value = DELETE},
    {"file.rename", .syntax = "old new", LIVE(act, "RENAME."), .value = RENAME},
    {"file.run", .syntax = "name", LIVE(act, "Runs a stored file."), .value = RUN},
    {"device.languages",
     LIVE(languages, "`line_print` until it is set. Platen speaks CPCL whatever it says."),
     .support = PL_STORED, .data = "line_print"},
    {"device.friendly_name", STORED(NULL, "The printer's name, at first its serial number.")},
    {"bluetooth.friendly_name", STORED(NULL, "The same for Bluetooth.")},
    {"bluetooth.discoverable", STORED("on", "Whether Bluetooth can find the printer.")},
    {"device.pnp_option", STORED("cpcl", "The language that plug and play announces.")},
    {"media.speed",
     STORED("3.0", "The speed in inches a second. SPEED is what the mechanism follows.")},
    {"media.width_sense.enable", STORED("off", "Whether the stock's width is measured.")},
    {"power.sleep.enable", STORED("off", "Whether the printer sleeps between jobs.")},
};

const pl_command_table pl_cpcl_variable_table = {"Variables", VARIABLES, PL_COUNT(VARIABLES)};

void pl_cpcl_restore_variables(pl_cpcl_firmware *firmware) {
    for (size_t i = 0; i < PL_COUNT(VARIABLES); i++) {
        const pl_command *row = &VARIABLES[i];
        const int64_t number = pl_props_int(&firmware->saved, row->name, INT64_MIN);
        if (row->run == setting && number >= row->min && number <= row->max) {
            firmware->settings.of[row->value].number = (int32_t)number;
        }
    }
}

static pl_span read_quoted(pl_args *args, const char *name) {
    pl_span rest = pl_span_trim_left(args->rest);
    args->last = rest;
    const size_t len = pl_span_find_byte(pl_span_skip(rest, 1), '"');
    if (!pl_span_starts(rest, "\"") || len == PL_NOT_FOUND) {
        pl_args_fail(args, "%s must stand in double quotes", name);
        return pl_span_head(rest, 0);
    }
    args->rest = pl_span_skip(rest, len + 2);
    return pl_span_head(pl_span_skip(rest, 1), len);
}

/* Zebra's SDK asks for appl.name before anything else, and gives up without an answer. So a printer
 * whose model nobody chose answers, although that model would not. */
static bool may_use_variables(pl_cpcl_parser *parser, const pl_command *command, pl_pos pos) {
    const pl_env *env = parser->env;
    if (pl_cpcl_profile_flag(env, command->needs)) {
        return true;
    }
    if (!env->automatic) {
        pl_report(env->sink, PL_ERROR, PL_CODE_UNSUPPORTED_COMMAND, pos,
                  "%s does not have Zebra's %s and sends no reply; use --printer zebra-qln420",
                  env->model->name, command->name);
    } else if (!parser->firmware->stands_in) {
        parser->firmware->stands_in = true;
        pl_report(env->sink, PL_WARNING, PL_CODE_APPROXIMATED, pos,
                  "%s is Zebra's: Platen obeys it, but --printer auto prints CPCL as %s, whose "
                  "fonts and head differ; use --printer zebra-qln420 or zebra-qln320",
                  command->name, env->model->name);
    }
    return env->automatic;
}

static void use_variable(void *context, const pl_command *command, pl_args *args) {
    pl_cpcl_parser *parser = context;
    if (!may_use_variables(parser, command, args->line.pos)) {
        return;
    }
    inquiry request = {.parser = parser, .writes = command->value != 0};
    const pl_span name = read_quoted(args, "the name");
    const pl_span value = request.writes && pl_args_more(args) ? read_quoted(args, "the value")
                                                               : pl_span_head(name, 0);
    if (!pl_args_end(args)) {
        return;
    }
    pl_cpcl_settings_publish(parser);
    const pl_command *variable = pl_cpcl_find_in(&pl_cpcl_variable_table, name);
    if (variable != NULL) {
        args->rest = args->last = value;
        pl_command_run(parser->env, &request, variable, args);
    } else {
        pl_report(args->sink, request.writes ? PL_WARNING : PL_NOTE, PL_CODE_UNKNOWN_VARIABLE,
                  pl_args_pos(args, name), "Platen has no variable '%s', so %s",
                  pl_span_show(name).text, request.writes ? "nothing is set" : "it answers \"?\"");
        pl_buf_add_text(&request.answer, request.writes ? "" : "?");
    }
    if (!request.writes || request.answer.len > 0) {
        pl_replyf(parser->env, "\"%s\"", pl_buf_text(&request.answer));
    }
    pl_buf_close(&request.answer);
}

static const pl_command ROWS[] = {
    {"getvar",
     {"GETVAR"},
     "\"name\"",
     "Replies with a variable's value in double quotes and no line end, or with `\"?\"`.",
     .needs = "variables",
     .run = use_variable,
     .flags = PL_CPCL_CHECKS_MODEL},
    {"setvar",
     {"SETVAR"},
     "\"name\" \"value\"",
     "Sets a variable, which outlives a power cycle.",
     .needs = "variables",
     .run = use_variable,
     .value = 1,
     .flags = PL_CPCL_CHECKS_MODEL},
    {"do",
     {"DO"},
     "\"name\" \"value\"",
     "The same as setvar, for variables that act.",
     .needs = "variables",
     .run = use_variable,
     .value = 1,
     .flags = PL_CPCL_CHECKS_MODEL},
};

const pl_command_table pl_cpcl_variable_command_table = {"Zebra's Set/Get/Do", ROWS,
                                                         PL_COUNT(ROWS)};
