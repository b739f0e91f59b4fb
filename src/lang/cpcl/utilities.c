/* Identity, the clock, and the settings that outlive a power cycle. */
#include "lang/cpcl/parser.h"

#include <stdio.h>

enum {
    MOST_TIMEOUT = 65535 * 8,
    VERSION_LENGTH = 4,
    CLOCK_PARTS = 3,
    DATA_BITS = 8,
    NUMBER_SIZE = 24
};

static const char GROUP[] = "cpcl";
static const char TIMEOUT_KEY[] = "timeout_eighths";
static const char BAUD_KEY[] = "baud";

static void apply_timeout(const pl_cpcl_firmware *firmware) {
    const int64_t eighths = pl_props_int(&firmware->saved, TIMEOUT_KEY, 0);
    firmware->env->host->sleep_after(firmware->env,
                                     PL_CLAMP(eighths, 0, MOST_TIMEOUT) * PL_CPCL_MS_PER_EIGHTH);
}

static void apply_baud(const pl_cpcl_firmware *firmware) {
    const pl_serial_settings serial = {
        .baud = pl_cpcl_baud(firmware), .parity = 'N', .data_bits = DATA_BITS, .stop_bits = 1};
    firmware->env->host->set_serial(firmware->env, &serial);
}

void pl_cpcl_save(pl_cpcl_firmware *firmware, const char *key, const char *value) {
    pl_props_set(&firmware->saved, key, value);
    pl_store_save_settings(firmware->env->store, GROUP, &firmware->saved);
}

void pl_cpcl_save_number(pl_cpcl_firmware *firmware, const char *key, int32_t number) {
    char text[NUMBER_SIZE];
    snprintf(text, sizeof text, "%d", number);
    pl_cpcl_save(firmware, key, text);
}

void pl_cpcl_restore(pl_cpcl_firmware *firmware) {
    pl_props_merge(&firmware->saved, pl_store_settings(firmware->env->store, GROUP));
    pl_cpcl_restore_variables(firmware);
    pl_cpcl_apply_idle_setup(firmware);
    if (pl_cpcl_timeout(firmware) > 0) {
        apply_timeout(firmware);
    }
    if (pl_cpcl_baud(firmware) != firmware->env->model->baud) {
        apply_baud(firmware);
    }
}

void pl_cpcl_restore_defaults(pl_cpcl_firmware *firmware) {
    pl_props_close(&firmware->saved);
    pl_store_save_settings(firmware->env->store, GROUP, &firmware->saved);
    pl_cpcl_settings_init(&firmware->settings, firmware->env->model);
    pl_cpcl_apply_idle_setup(firmware);
    apply_timeout(firmware);
    apply_baud(firmware);
}

int32_t pl_cpcl_timeout(const pl_cpcl_firmware *firmware) {
    return pl_dots(pl_props_int(&firmware->saved, TIMEOUT_KEY, 0));
}

void pl_cpcl_set_timeout(pl_cpcl_firmware *firmware, int32_t eighths) {
    pl_cpcl_save_number(firmware, TIMEOUT_KEY, eighths);
    apply_timeout(firmware);
}

static bool is_baud_rate(int64_t baud) {
    static const int32_t rates[] = {1200, 2400, 4800, 9600, 19200, 38400, 57600, 115200};
    bool found = false;
    for (size_t i = 0; i < PL_COUNT(rates); i++) {
        found |= rates[i] == baud;
    }
    return found;
}

int32_t pl_cpcl_baud(const pl_cpcl_firmware *firmware) {
    const int64_t baud = pl_props_int(&firmware->saved, BAUD_KEY, 0);
    return is_baud_rate(baud) ? (int32_t)baud : firmware->env->model->baud;
}

void pl_cpcl_read_baud(pl_cpcl_firmware *firmware, pl_args *args) {
    const int32_t baud = pl_args_int(args, "the rate", 0, INT32_MAX);
    if (!is_baud_rate(baud)) {
        pl_args_fail(args, "the rate must be a standard one from 1200 to 115200, not %d", baud);
    }
    if (pl_args_end(args)) {
        pl_cpcl_save_number(firmware, BAUD_KEY, baud);
        apply_baud(firmware);
    }
}

void pl_cpcl_clock_text(const pl_env *env, bool time_of_day, pl_buf *out) {
    const pl_date now = pl_date_from_time(pl_mech_clock(env->mech));
    if (time_of_day) {
        pl_buf_printf(out, "%02d:%02d:%02d", now.hour, now.minute, now.second);
    } else {
        pl_buf_printf(out, "%02d-%02d-%04d", now.month, now.day, now.year);
    }
}

void pl_cpcl_read_clock(pl_env *env, bool time_of_day, pl_args *args) {
    enum { LAST_YEAR = 9999 };
    pl_date date = pl_date_from_time(pl_mech_clock(env->mech));
    int32_t *const parts[][CLOCK_PARTS] = {{&date.month, &date.day, &date.year},
                                           {&date.hour, &date.minute, &date.second}};
    args->separators = time_of_day ? ":" : "-";
    args->syntax = time_of_day ? "hh:mm:ss" : "mm-dd-yyyy";
    for (size_t i = 0; i < CLOCK_PARTS; i++) {
        *parts[time_of_day][i] = pl_args_int(args, "a part of the value", 0, LAST_YEAR);
    }
    if (!pl_date_valid(date)) {
        pl_args_fail(args, "there is no such %s; write it as %s", time_of_day ? "time" : "date",
                     args->syntax);
    }
    if (pl_args_end(args)) {
        pl_mech_set_clock(env->mech, pl_date_to_time(date));
    }
}

/* `data` is the profile key that has the four characters. */
static void reply_code(void *context, const pl_command *command, pl_args *args) {
    pl_cpcl_parser *parser = context;
    pl_args_end(args);
    char code[VERSION_LENGTH + 1];
    snprintf(code, sizeof code, "%-4.4s",
             pl_props_text(&parser->env->model->firmware, command->data, "0000"));
    pl_reply(parser->env, (pl_span){(const uint8_t *)code, sizeof code});
}

static void set_timeout(void *context, const pl_command *command, pl_args *args) {
    pl_cpcl_parser *parser = context;
    const int32_t eighths = pl_args_clamped(args, command->syntax, 0, command->max);
    if (pl_args_end(args)) {
        pl_cpcl_set_timeout(parser->firmware, eighths);
    }
}

static void set_baud(void *context, const pl_command *command, pl_args *args) {
    (void)command;
    pl_cpcl_parser *parser = context;
    pl_cpcl_read_baud(parser->firmware, args);
}

static void set_clock(void *context, const pl_command *command, pl_args *args) {
    pl_cpcl_parser *parser = context;
    pl_cpcl_read_clock(parser->env, command->value != 0, args);
}

static void reply_clock(void *context, const pl_command *command, pl_args *args) {
    pl_cpcl_parser *parser = context;
    pl_args_end(args);
    pl_buf text = {0};
    pl_cpcl_clock_text(parser->env, command->value != 0, &text);
    pl_buf_add_byte(&text, 0);
    pl_reply(parser->env, pl_buf_span(&text));
    pl_buf_close(&text);
}

void pl_cpcl_not_simulated(void *context, const pl_command *command, pl_args *args) {
    (void)context;
    pl_report(args->sink, PL_NOTE, PL_CODE_NOT_SIMULATED, args->line.pos,
              "%s is accepted, and has no effect in Platen", command->name);
}

static const pl_command ROWS[] = {
    {"VERSION", .summary = "Replies with four characters of the firmware's version, then NUL.",
     .run = reply_code, .data = "version_code"},
    {"CHECKSUM", .summary = "Replies with four characters of the firmware's checksum, then NUL.",
     .run = reply_code, .data = "checksum_code"},
    {"TIMEOUT", .syntax = "eighths",
     .summary = "Switches the printer off after this many eighths of a second without data. 0, the "
                "default, is never. It outlives a power cycle.",
     .run = set_timeout, .max = MOST_TIMEOUT},
    {"BAUD", .syntax = "rate",
     .summary = "The serial port's speed, from 1200 to 115200. It outlives a power cycle.",
     .run = set_baud},
    {"SET-DATE", .syntax = "mm-dd-yyyy", .summary = "Sets the clock's date.", .run = set_clock},
    {"SET-TIME", .syntax = "hh:mm:ss", .summary = "Sets the clock's time.", .run = set_clock,
     .value = 1},
    {"GET-DATE", .summary = "Replies with the date, then NUL.", .run = reply_clock},
    {"GET-TIME", .summary = "Replies with the time, then NUL.", .run = reply_clock, .value = 1},
    {"LT", .syntax = "CR|LF|CR-LF|CR-X-LF",
     .summary = "Which line end closes a command. Platen takes any.", .support = PL_IGNORED,
     .run = pl_cpcl_not_simulated},
    {"LP-LF-EQUALS-CRLF", .syntax = "ON|OFF",
     .summary = "Whether LF also returns to the margin. In Platen it always does.",
     .support = PL_IGNORED, .run = pl_cpcl_not_simulated},
    {"LP-ORIENT", .syntax = "degrees",
     .summary = "Turns line print mode sideways. The manual lacks it, so the layout is not known.",
     .support = PL_IGNORED, .run = pl_cpcl_not_simulated},
    {"ON-LOW-BATTERY",
     {"OLB"},
     "action ...",
     "What the printer does when its battery is low.",
     PL_IGNORED,
     .run = pl_cpcl_not_simulated},
    {"MCR", .syntax = "timeout ...", .summary = "Starts the magnetic card reader.",
     .support = PL_IGNORED, .run = pl_cpcl_not_simulated},
};

const pl_command_table pl_cpcl_utility_table = {"Utilities", ROWS, PL_COUNT(ROWS)};
