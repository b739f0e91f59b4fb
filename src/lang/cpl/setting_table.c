/* The VARIABLE settings of the print engine, and the handlers of those that need their own. */
#include "lang/cpl/setting_commands.h"

#include <string.h>

enum { OFFSET_MAX = 12000 };

static void run_write(void *self, const pl_command *command, pl_args *args) {
    (void)command;
    const cpl_parser *parser = self;
    cpl_firmware *firmware = parser->firmware;
    pl_args_end(args);
    if (parser->format.batch != NULL && parser->format.batch->quantity > 0) {
        pl_args_warn(args, PL_CODE_MISPLACED_COMMAND,
                     "in a format that prints, it can damage the saved settings; send it after "
                     "'! 0 0 0 0'");
    }
    if (pl_store_save_settings(firmware->env->store, CPL_GROUP, &firmware->settings.texts) ==
        PL_STORE_OK) {
        firmware->saved = firmware->settings.config;
    }
}

static void run_read(void *self, const pl_command *command, pl_args *args) {
    cpl_parser *parser = self;
    cpl_firmware *firmware = parser->firmware;
    pl_args_end(args);
    if (command->min != 0) {
        pl_store_save_settings(firmware->env->store, CPL_GROUP, &(pl_props){0});
    }
    pl_cpl_reload(firmware);
    parser->config = firmware->settings.config;
    memset(parser->own, 0, sizeof parser->own);
    parser->has_pitch = false;
    if (parser->format.batch != NULL) {
        parser->format.batch->sheet->width = parser->config.of[CPL_WIDTH];
        parser->format.batch->sheet->coarse = firmware->coarse;
        parser->format.has_pitch = false;
    }
    pl_cpl_dip_pen(parser);
}

static void change_number(cpl_parser *parser, const char *name, int32_t number) {
    pl_buf text = {0};
    pl_buf_printf(&text, "%d", number);
    pl_cpl_change_setting(parser, name, pl_buf_text(&text));
    pl_buf_close(&text);
}

static void use_default_pitch(cpl_parser *parser) {
    parser->firmware->coarse_left = false;
    parser->has_pitch = true;
    parser->coarse = parser->firmware->coarse;
    if (parser->format.batch != NULL && !parser->format.has_pitch) {
        parser->format.batch->sheet->coarse = parser->coarse;
    }
    pl_cpl_dip_pen(parser);
}

static void run_pitch(void *self, const pl_command *command, pl_args *args) {
    cpl_parser *parser = self;
    if (pl_cpl_is_query(args)) {
        pl_cpl_run_setting(parser, command, args);
        return;
    }
    const bool coarse = pl_cpl_read_pitch(parser, args);
    if (pl_args_end(args) && !pl_cpl_masked(parser, args, CPL_MASK_PITCH)) {
        change_number(parser, "PITCH", pl_cpl_full_pitch(parser->env->model) / (coarse ? 2 : 1));
        if (parser->config.of[CPL_POWER_UP_PITCH] == 0) {
            parser->firmware->coarse = coarse;
            use_default_pitch(parser);
        }
    }
}

static void run_blazer_mode(void *self, const pl_command *command, pl_args *args) {
    cpl_parser *parser = self;
    if (!pl_cpl_setting_command(parser, command, args)) {
        return;
    }
    const int32_t *of = parser->config.of;
    if (of[CPL_BLAZER_MODE] == CPL_SCALED_BLAZER && of[CPL_BLAZER_SCALE] == CPL_LEFT_OUT) {
        pl_args_warn(args, PL_CODE_BAD_PARAMETER, "mode 2 needs a scale; Platen takes 100");
    }
    use_default_pitch(parser);
}

static void run_position(void *self, const pl_command *command, pl_args *args) {
    (void)command;
    cpl_parser *parser = self;
    const int32_t *of = parser->firmware->settings.config.of;
    const int32_t offset = of[CPL_TOF + of[CPL_FEED_TYPE]];
    if (pl_cpl_is_query(args)) {
        pl_buf reply = {0};
        pl_buf_printf(&reply, "POSITION = %d\r\n", offset);
        pl_cpl_reply(parser->firmware, pl_buf_span(&reply));
        pl_buf_close(&reply);
        return;
    }
    const int32_t by = pl_args_int(args, "the distance", -OFFSET_MAX - offset, OFFSET_MAX - offset);
    if (pl_args_end(args)) {
        change_number(parser, "TOF", offset + by);
    }
}

static void run_speed(void *self, const pl_command *command, pl_args *args) {
    if (pl_args_end(args) && !pl_cpl_masked(self, args, CPL_MASK_SPEED)) {
        pl_cpl_change_setting(self, "PRINT_SPEED", command->name + strlen(CPL_SETTING_PREFIX));
    }
}

static void run_calibrate(void *self, const pl_command *command, pl_args *args) {
    (void)command;
    cpl_parser *parser = self;
    pl_args_end(args);
    pl_cpl_change_setting(parser, "INDEX SETTING", "3");
    pl_cpl_save_at_once(parser->firmware, pl_cpl_setting_row("INDEX SETTING"));
    pl_cpl_calibrate(parser->firmware, parser->statement.pos);
}

static void run_present(void *self, const pl_command *command, pl_args *args) {
    cpl_parser *parser = self;
    const int32_t *of = parser->firmware->settings.config.of;
    pl_args words = *args;
    const bool off = pl_span_is_nocase(pl_args_next(&words), "OFF");
    const bool advance_alone = pl_args_next(&words).len > 0 && !pl_args_more(&words);
    if (off) {
        pl_cpl_change_setting(parser, "PRESENTLABEL", "OFF");
    } else if (pl_cpl_setting_command(parser, command, args) && advance_alone) {
        pl_buf text = {0};
        pl_buf_printf(&text, "ON %d %d", of[CPL_PRESENT_ADVANCE], of[CPL_PRESENT_ADVANCE]);
        pl_cpl_change_setting(parser, "PRESENTLABEL", pl_buf_text(&text));
        pl_buf_close(&text);
    } else if (of[CPL_PRESENT_RETRACT] > of[CPL_PRESENT_ADVANCE]) {
        pl_args_warn(args, PL_CODE_BAD_PARAMETER,
                     "retracting further than advancing can pull the stock off the roller");
    }
}

static void run_language(void *self, const pl_command *command, pl_args *args) {
    cpl_parser *parser = self;
    if (pl_cpl_setting_command(parser, command, args) &&
        parser->config.of[CPL_OTHER_LANGUAGE] != 0) {
        pl_args_warn(args, PL_CODE_NOT_SIMULATED, "Platen keeps the setting, but prints only CPL");
    }
}

#define DESKTOP .needs = "desktop_settings"
#define ADVANTAGE .needs = "advantage_settings"
#define BLASTER .needs = "blaster_settings"
#define LATER .needs = "later_settings"
#define LCD .needs = "lcd"
#define PORTABLE .needs = "portable_settings", .support = PL_IGNORED
#define COMPATIBLE(NAME, INITIAL, SUMMARY, ...)                                                    \
    CPL_SWITCH("COMPATIBLE " NAME, INITIAL, SUMMARY, LATER, .aliases = {CPL_ALIAS(NAME)},          \
               __VA_ARGS__)
#define MASK "0x0000..0xFFFF"

static const pl_command ROWS[] = {
    CPL_ACTION(run_write, "WRITE", "", "Saves all settings, so that they outlast a power cycle.",
               .flags = 0),
    CPL_ACTION(run_read, "READ", "", "Returns to the saved settings.", .flags = 0),
    CPL_ACTION(run_read, "RESET", "", "Returns to the defaults, and saves them.", .min = 1,
               DESKTOP),

    CPL_SETTING_WITH(
        pl_cpl_run_setting, "WIDTH", "1..65535", NULL, NULL,
        "The width of formats without WIDTH, in hundredths of an inch. Default: the head's.",
        .value = CPL_WIDTH, .flags = CPL_MASK_WIDTH | CPL_SHAPES_LABEL, DESKTOP),
    CPL_SETTING_WITH(run_pitch, "PITCH", "75..300", NULL, NULL,
                     "The pitch of formats without PITCH. Default: the head's.",
                     .value = CPL_PITCH),
    CPL_SETTING("SHIFT LEFT", "-500..500", "0", "Moves the image left, in hundredths of an inch.",
                .aliases = {CPL_ALIAS("SHIFT_LEFT")}, .value = CPL_SHIFT_LEFT,
                .flags = CPL_SHAPES_LABEL, DESKTOP),
    CPL_SWITCH("MIRROR_LABEL", "OFF", "Mirrors the label from left to right.", LATER,
               .support = PL_APPROXIMATED, .value = CPL_MIRROR, .flags = CPL_SHAPES_LABEL),
    CPL_SWITCH("ROTATE_LABEL", "OFF", "Turns the label by 180 degrees.", LATER, .value = CPL_ROTATE,
               .flags = CPL_SHAPES_LABEL),
    CPL_SETTING(
        "CODE_PAGE", "0|1|10..17|19|21..34", "0",
        "The character set: 0 is 858 and 1 UTF-8. From 10: 737, 850, 852, 855, 857, 437, 860, "
        "861; 19 is 863; from 21: 865, 866, 869, ISO 8859-1, -2, -5, -7, -9, -15, 1252, 1250, "
        "1251, 1253, 1254.",
        LATER, .value = CPL_CODE_PAGE, .flags = CPL_SHAPES_LABEL),
    CPL_SETTING("DARKNESS", "-200..813", "0", "The head's heat.", CPL_KEPT,
                .aliases = {CPL_ALIAS("D")}, .flags = CPL_MASK_DARKNESS),
    CPL_SETTING("MEDIA_ADJUST", "-3000..3000", "3000", "Extra heat on leading edges.", CPL_KEPT,
                BLASTER, .flags = CPL_MASK_MEDIA_ADJUST),
    CPL_SETTING("PRINT_MODE", "DT|TT|AUTO", "DT",
                "Direct thermal, or thermal transfer, which needs ribbon. AUTO looks for ribbon at "
                "power-on and when the head closes.",
                .value = CPL_PRINT_MODE),
    CPL_SETTING("PRINT_SPEED", "LOWSPEED|NORMAL|HIGHSPEED|0..65535", "NORMAL",
                "A number is in thousandths of an inch a second.", LATER, .value = CPL_PRINT_SPEED,
                .flags = CPL_MASK_SPEED),
    CPL_ACTION(run_speed, "LOWSPEED", "", "Selects the lowest speed.",
               .aliases = {CPL_ALIAS("LOW SPEED")}),
    CPL_ACTION(run_speed, "NORMAL", "", "Selects the middle speed.",
               .aliases = {CPL_ALIAS("NORMALSPEED")}),
    CPL_ACTION(run_speed, "HIGHSPEED", "", "Selects the highest speed.",
               .aliases = {CPL_ALIAS("HIGH SPEED")}),
    CPL_SETTING("OVERRIDE", "OFF|ON|2000..5000", "OFF",
                "The highest speed for labels with a barcode at 90 or 270 degrees. ON is 2000.",
                .value = CPL_ROTATED_SPEED, ADVANTAGE),
    CPL_SETTING_WITH(
        run_blazer_mode, "MODE", "0..2 [1..255]", "0", NULL,
        "Blazer emulation: 1 and 2 make the lower pitch the default, and 2 scales the length "
        "by a percentage. Default: 0.",
        BLASTER, .value = CPL_BLAZER_MODE, .flags = CPL_PROTECTED | CPL_FORGETS_OPTIONS),
    {"VARIABLES",
     {NULL},
     "OFF|ON",
     "OFF protects MODE from changes. Default: ON.",
     BLASTER,
     .run = pl_cpl_run_setting,
     .value = CPL_UNPROTECTED,
     .data = &(const cpl_setting){"ON", NULL}},

    CPL_SWITCH("INDEX", "ON", "What INDEX and NOINDEX set.", .value = CPL_INDEX,
               .flags = CPL_SHAPES_LABEL, DESKTOP),
    CPL_SETTING("FEED_TYPE", "GAP|BAR|NOTCH", "GAP", "What the sensor looks for.",
                .aliases = {CPL_ALIAS("F")}, .value = CPL_FEED_TYPE),
    CPL_SETTING("INDEX SETTING", "0..3", "0", "The sensor's sensitivity.", CPL_KEPT, BLASTER),
    CPL_ACTION(run_calibrate, "INDEX SETTING CALIBRATE", "", "Feeds stock to calibrate the sensor.",
               DESKTOP),
    CPL_SWITCH("RECALIBRATE", "OFF", "Calibrates and tries again after a missed gap.",
               .value = CPL_RECALIBRATE, ADVANTAGE),
    CPL_SWITCH("MEASURE_LABEL", "ON", "Calibration also sets LABEL_LENGTH and GAP_SIZE.", LATER,
               .aliases = {CPL_ALIAS("MEASURE LABEL")}, .value = CPL_MEASURE_LABEL),
    CPL_SETTING("LABEL_LENGTH", "0..65535", "0",
                "From label to label, in hundredths of an inch: what FEED moves where the stock "
                "has no forms.",
                LATER, .value = CPL_LABEL_LENGTH),
    CPL_SETTING_WITH(pl_cpl_run_setting, "GAP_SIZE", "0..65535", "0", "GAP SIZE",
                     "The gap, in hundredths of an inch. Answered as GAP SIZE. Default: 0.", LATER,
                     .value = CPL_GAP_SIZE),
    CPL_SETTING(
        "TOF", "-12000..12000", "0",
        "From the gap or mark to the first row on a real stock, in thousandths of an inch, for the "
        "present FEED_TYPE.",
        LATER, .value = CPL_TOF, .flags = CPL_PER_FEED_TYPE),
    CPL_ACTION(run_position, "POSITION", "distance|?", "Adds to TOF.", .flags = 0),
    CPL_SETTING("NO_MEDIA", "0..12", "1",
                "The longest gap, in inches. A longer one stops the printer as out of paper. "
                "0 means 12.",
                .value = CPL_NO_MEDIA, DESKTOP),
    CPL_SWITCH("AUTO_TOF", "OFF", "Feeds to the next label at power-on and when the head closes.",
               LATER, .value = CPL_AUTO_TOF),
    CPL_SETTING("FEED_CONFIG", "N|F|C|L,N|F|C|L", "N,N",
                "At power-on, and when the head closes: nothing, feed, calibrate or measure.",
                LATER, .value = CPL_AT_POWER_UP),
    CPL_SETTING("FEED", "PRINTSPEED|LOWSPEED|NORMAL|HIGHSPEED", "PRINTSPEED",
                "The speed of the FEED button.", LATER, .value = CPL_FEED_SPEED),
    CPL_SETTING(
        "FEED_BUTTON", "FEED|DISABLE|REPRINT|SERIAL [0..255]", "FEED",
        "What the button does on a ready printer: feed, nothing, print the last label again, or "
        "send a byte.",
        LATER, .value = CPL_BUTTON, .flags = CPL_FORGETS_OPTIONS),
    CPL_SWITCH("AUTOCUT", "OFF", "Acts as HALT in every format.", .needs = "autocut",
               .value = CPL_AUTOCUT),
    CPL_SETTING_WITH(
        run_present, "PRESENTLABEL", "OFF|ON [0..200] [0..200] [0..65535]", "OFF 50 50 0", NULL,
        "Advances after a batch or HALT, in hundredths of an inch, and retracts before the next "
        "label or after a delay in seconds. Any difference shifts the next label. Default: OFF.",
        .value = CPL_PRESENT, ADVANTAGE),
    CPL_SWITCH("REPRINT", "ON", "Prints an interrupted label again; when off, it is lost.", LATER,
               .value = CPL_REPRINT),

    CPL_SWITCH(
        "USER_FEEDBACK", "OFF",
        "Sends the status unasked: before each label, when ready again, and at a fault. Paper out "
        "and ribbon out are repeated 8 times a second.",
        .value = CPL_USER_FEEDBACK),
    CPL_SETTING(
        "REPORT_LEVEL", "0..2", "0",
        "1 sends each error in a command as a line that begins with ERROR, in Platen's words. 2 "
        "also prints it.",
        .support = PL_APPROXIMATED, .value = CPL_REPORT_LEVEL, DESKTOP),
    CPL_SETTING("REPORT_TYPE", "NONE|SERIAL|LABEL", "SERIAL",
                "Silences the reports, or prints them instead.", LATER, .value = CPL_REPORT_TYPE),
    CPL_SETTING("ERROR_LEVEL", "INFO|ERROR_LEVEL|ERROR", "ERROR_LEVEL",
                "INFO reports warnings and notes too.", LATER, .value = CPL_ERRORS_ONLY),
    CPL_SETTING("BEEPER", "OFF|ON [0..4] [0..255]", "ON 2 10",
                "With the volume and duration. OFF or volume 0 silences BEEP.", .needs = "beeper",
                .value = CPL_BEEPER),
    CPL_SETTING("AUDIO_FREQ", "0..20000", "2000", "The beeper's tone.", CPL_KEPT,
                .needs = "beeper"),
    CPL_SETTING(
        "BUFFER_TIMED_RESET", "OFF|ON|2..59990", "6000",
        "Drops a format whose line stays unfinished for this many tenths of a second. ON is 8 "
        "seconds and OFF 512.",
        .needs = "buffer_timer", .value = CPL_BUFFER_RESET),
    CPL_SETTING("TERMINAL", CPL_TERMINALS, "RS232", "The default for TERMINAL.",
                .needs = "terminal", .support = PL_APPROXIMATED, .value = CPL_TERMINAL),
    CPL_SETTING("SCRIPT_INPUT_RESET", "0..100", "0",
                "The menu level at which any port may answer again.", CPL_KEPT, LATER,
                .aliases = {CPL_ALIAS("SCRIPT INPUT RESET")}),
    CPL_SETTING("ALLOCATE", "0..128", "0",
                "Kilobytes of RAM for memory area 0. A change deletes what is there, and the "
                "enhanced formats.",
                BLASTER, .value = CPL_ALLOCATE, .flags = CPL_RESIZES_MEMORY),
    CPL_SETTING_WITH(
        pl_cpl_run_buffer_sizes, "TXTBFR", "4096..65535 [0..64511]", "4096", NULL,
        "The serial port's buffer, and how much of it is left at XOFF, from the next power-on. "
        "Until "
        "one is saved, the size is the profile's. A change deletes memory area 0 and the "
        "enhanced formats. Default: 4096.",
        .support = PL_APPROXIMATED, .value = CPL_TEXT_BUFFER,
        .flags = CPL_RESIZES_MEMORY | CPL_FORGETS_OPTIONS),

    CPL_SETTING("CPL_COMMAND_MASK", MASK, "0x0000",
                "Ignores DARKNESS (1), the speeds (2), both PITCH commands (4), both WIDTH "
                "commands (8) and MEDIA_ADJUST (0x10).",
                LATER, .value = CPL_COMMAND_MASK),
    CPL_SETTING("EPL_COMMAND_MASK", MASK, "0x0000", "The same for EPL.", CPL_KEPT, LATER),
    CPL_SETTING("ZPL_COMMAND_MASK", MASK, "0x0000", "The same for ZPL.", CPL_KEPT, LATER),
    CPL_SETTING_WITH(run_language, "LANGUAGE", "NONE|EPL|ZPL|PCL", "NONE", NULL,
                     "A second language, which Platen does not print. Default: NONE.", CPL_KEPT,
                     LATER, .value = CPL_OTHER_LANGUAGE),
    CPL_SWITCH("COMPATIBLE", "OFF", "Rounds widths up to 8 dots instead of 16.", LATER,
               .value = CPL_BYTE_WIDTHS, .flags = CPL_SHAPES_LABEL),
    COMPATIBLE("LOCAL_PITCH", "OFF", "PITCH holds for its own format only.",
               .value = CPL_LOCAL_PITCH),
    COMPATIBLE("POWERUP_PITCH", "OFF", "VARIABLE PITCH takes effect only at power-on.",
               .value = CPL_POWER_UP_PITCH),
    COMPATIBLE("LX_VAR_ERROR", "ON",
               "A wrong VARIABLE line is skipped; when off, its label is not printed.",
               .value = CPL_SKIP_BAD_SETTINGS),
    COMPATIBLE("DBF_ROT_LOC_ADJUST", "OFF",
               "DOUBLE at 90 and 180 degrees is anchored as TEXT is; when off, it turns about its "
               "top left corner.",
               .value = CPL_ADJUST_DOUBLE),
    COMPATIBLE("DISABLE_RG_JUSTIFY", "ON",
               "Despite its name, ON makes JUSTIFY apply to GRAPHIC RECALL.",
               .value = CPL_JUSTIFY_RECALLED),
    COMPATIBLE("USE_LX_PARSER", "OFF", "Parsing as on the Advantage LX.", CPL_KEPT),
    COMPATIBLE("LX_HEAD_DEFS", "OFF", "Head timing as on the Advantage LX.", CPL_KEPT),
    COMPATIBLE("LX_SINGLE_LABEL", "OFF", "One label is processed at a time.", CPL_KEPT),

    CPL_SWITCH("BACKLIGHT", "ON", "The display's light.", CPL_KEPT, LCD),
    CPL_SETTING("CONTRAST", "0..8", "4", "The display's contrast.", CPL_KEPT, LCD),
    CPL_SETTING("MENU_LANGUAGE", "ENGLISH|FRENCH|SPANISH|ITALIAN|PORTUGUESE|GERMAN", "ENGLISH",
                "The display's language.", CPL_KEPT, LCD),
    CPL_SETTING("KBLAYOUT", "0..9", "0", "The layout of a USB keyboard. A wrong value selects 0.",
                CPL_KEPT, LATER, .flags = CPL_FALLS_BACK),
    CPL_ACTION(pl_cpl_run_undescribed, "ENCODER", "...",
               "In jobs for older printers, and not in the manual.", .support = PL_IGNORED),
    CPL_ACTION(pl_cpl_run_undescribed, "SPEED", "...", "The same.", .support = PL_IGNORED),
    CPL_SETTING("ON_TIME", "0..65535", "0", "Obsolete.", CPL_KEPT, LATER),
    CPL_SETTING("SLEEP_AFTER", "0..255", "1",
                "Seconds until a portable printer needs the wake-up string; 0 is never.",
                .needs = "portable_settings", .value = CPL_SLEEP_AFTER),
    CPL_SETTING("OFF_AFTER", "0..65535", "0", "For portable printers.", PORTABLE,
                .aliases = {CPL_ALIAS("OFF AFTER")}),
    CPL_SETTING("LOW_BATTERY", "0..65535", "0", "For portable printers.", PORTABLE),
};

const pl_command_table pl_cpl_setting_table = {"Settings", ROWS, PL_COUNT(ROWS)};
