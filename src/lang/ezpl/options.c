/* The ^XSET family. */
#include "lang/ezpl/interpreter.h"

static void set_code_page(void *context, const pl_command *command, pl_args *args) {
    /* TPL's manual writes the parameter's name, p, into its example. */
    args->rest = pl_span_trim_left(args->rest);
    if (pl_span_starts(args->rest, "p")) {
        args->rest = pl_span_skip(args->rest, 1);
    }
    pl_ezpl_set_choice(context, command, args);
    const pl_ezpl_parser *parser = context;
    if (!args->failed && pl_ezpl_get(parser, PL_EZPL_CODE_PAGE) >= parser->dialect->code_pages) {
        pl_report(args->sink, PL_NOTE, PL_CODE_UNDOCUMENTED_COMMAND, args->line.pos,
                  "the manual of %s lists %d code pages; Platen also has EZPL's",
                  parser->env->model->name, parser->dialect->code_pages);
    }
}

static void set_unicode(void *context, const pl_command *command, pl_args *args) {
    const int32_t mode = pl_args_int(args, "n", command->min, command->max);
    if (mode == 1) {
        pl_args_warn(args, PL_CODE_BAD_PARAMETER,
                     "1 selects nothing, and is read as 0; UTF-8 is 2");
    }
    if (pl_args_end(args)) {
        pl_ezpl_set(context, PL_EZPL_UNICODE, mode == 1 ? 0 : mode);
    }
}

static void set_language(void *context, const pl_command *command, pl_args *args) {
    pl_ezpl_parser *parser = context;
    pl_ezpl_set_number(context, command, args);
    const int32_t language = pl_ezpl_get(parser, PL_EZPL_LCD_LANGUAGE);
    if (parser->dialect->lcd_sets_rtc && !args->failed) {
        pl_ezpl_set(parser, PL_EZPL_RTC_LANGUAGE,
                    language < PL_EZPL_CALENDAR_LANGUAGES ? language : 0);
    }
}

static void set_password(void *context, const pl_command *command, pl_args *args) {
    const int32_t on = pl_args_int(args, "n", 0, 1);
    const bool has_digits = on != 0 || pl_args_more(args);
    const int32_t digits = has_digits ? pl_args_int(args, "the password", 0, command->max) : 0;
    if (pl_args_end(args)) {
        pl_ezpl_set(context, PL_EZPL_PASSWORD_ON, on);
        pl_ezpl_set(context, PL_EZPL_PASSWORD, digits);
    }
}

static void set_rewinder(void *context, const pl_command *command, pl_args *args) {
    pl_ezpl_parser *parser = context;
    const pl_model *model = parser->env->model;
    const int32_t on = pl_args_int(args, "n", command->min, command->max);
    if (pl_args_end(args) && pl_ezpl_fitted(args, model, on == 0 || model->rewinder, "rewinder")) {
        pl_ezpl_set(parser, PL_EZPL_REWINDER, on);
    }
}

static void set_memory(void *context, const pl_command *command, pl_args *args) {
    pl_ezpl_parser *parser = context;
    const int32_t card = pl_args_int(args, "n", command->min, command->max);
    if (pl_args_end(args) && (card == 0 || pl_ezpl_card_present(parser, args->line.pos))) {
        pl_ezpl_set(parser, PL_EZPL_CARD, card);
    }
}

static void set_backfeed(void *context, const pl_command *command, pl_args *args) {
    const pl_ezpl_parser *parser = context;
    if (parser->dialect->backfeed_in_mm) {
        pl_ezpl_set_millimetres(context, command, args);
        return;
    }
    const int32_t on = pl_args_int(args, "n", 0, 1);
    if (pl_args_end(args)) {
        pl_ezpl_set(context, PL_EZPL_SMART_BACKFEED, on);
    }
}

#define SWITCH(setting)                                                                            \
    .syntax = ",0|1", .run = pl_ezpl_set_choice, .max = 1, .value = (setting),                     \
    .flags = PL_EZPL_SETTING

static const pl_command rows[] = {
    {"^XSET,ACTIVERESPONSE", SWITCH(PL_EZPL_ACTIVE_RESPONSE),
     .summary = "Whether the printer sends ERRORnn unasked.", .needs = "ezpl_commands"},
    {"^XSET,IMMEDIATE", SWITCH(PL_EZPL_ANSWERS_STATUS),
     .summary = "Whether status queries are answered.", .needs = "ezpl_commands"},
    {"~K", .syntax = "0|1", .summary = "Whether the printer sends Y after each label.",
     .run = pl_ezpl_set_choice, .max = 1, .value = PL_EZPL_ACKNOWLEDGE, .flags = PL_EZPL_SETTING},
    {"^XSET,BUZZER", SWITCH(PL_EZPL_BUZZER),
     .summary = "Whether a download ends with a beep. Errors always beep."},
    {"^XSET,CODEPAGE", .syntax = ",n",
     .summary = "0 to 13 are the DOS pages 850, 852, 437, 860, 863, 865, 857, 861, 862, 855, 866, "
                "737, 851 and 869; 14 to 19 are Windows 1252, 1250, 1251, 1253, 1254 and 1255.",
     .run = set_code_page, .max = PL_EZPL_CODE_PAGES - 1, .value = PL_EZPL_CODE_PAGE,
     .flags = PL_EZPL_SETTING},
    {"^XSET,UNICODE", .syntax = ",n",
     .summary = "Text is in the code page (0), UTF-8 (2), UTF-16LE (3) or UTF-16BE (4), until "
                "power-off.",
     .needs = "ezpl_commands", .run = set_unicode, .max = 4, .flags = PL_EZPL_SETTING},
    {"^XSET,SLASHZERO", SWITCH(PL_EZPL_SLASHED_ZERO),
     .summary = "Whether the lettered resident fonts slash their zeros."},
    {"^XSET,ROTATION", .syntax = ",n", .summary = "Turns every label by n quarters.",
     .needs = "later_commands", .run = pl_ezpl_set_choice, .max = PL_ROTATE_270,
     .value = PL_EZPL_ROTATION, .flags = PL_EZPL_SETTING},
    {"^XSET,DRAWMODE", .syntax = ",n",
     .summary = "Later fields add to what is under them (0), invert it (1) or replace it (2).",
     .needs = "later_commands", .run = pl_ezpl_set_choice, .max = 2, .value = PL_EZPL_DRAW_MODE,
     .flags = PL_EZPL_ANYWHERE},
    {"^XSET,SMARTBACK", SWITCH(PL_EZPL_SMART_BACKFEED),
     .summary = "Whether the next label starts to print in place of a backfeed after a cut or a "
                "peel."},
    {"^XSET,BACKFEED", .syntax = ",n",
     .summary = "In TPL the backfeed in mm, which Platen uses as the stop position unless it is 0. "
                "In EZPL the same as ^XSET,SMARTBACK.",
     .support = PL_APPROXIMATED, .needs = "tpl_commands", .run = set_backfeed, .max = 40,
     .value = PL_EZPL_BACKFEED, .flags = PL_EZPL_SETTING},
    {"^XSET,TOPOFFORM",
     {"^XSET,TOPOFFFORM"},
     SWITCH(PL_EZPL_TOP_OF_FORM),
     .summary = "Whether a blank label is fed at power-on, and when the head is closed on an idle "
                "printer."},
    {"^XSETCUT,DOUBLECUT",
     {"^XSET,DOUBLECUT"},
     .syntax = ",mm",
     .summary = "A second cut this far into each label that is cut; 0 is none.",
     .run = pl_ezpl_set_millimetres,
     .max = 10000,
     .value = PL_EZPL_DOUBLE_CUT,
     .flags = PL_EZPL_SETTING},
    {"^XSETCUT,MODE", SWITCH(PL_EZPL_CUT_PARTIAL),
     .summary = "Whether cuts are partial. TPL reserves it, and always cuts fully."},
    {"^XSET,REWINDER", .syntax = ",0|1", .summary = "Whether the rewinder runs, if there is one.",
     .run = set_rewinder, .max = 1, .flags = PL_EZPL_SETTING},
    {"^XSET,MEMORY", .syntax = ",n",
     .summary = "Downloads, listings and ~MDEL use the flash (0) or the card (1).",
     .needs = "memory_card", .run = set_memory, .max = 1, .flags = PL_EZPL_SETTING},
    {"^XSETRTC,ISOWEEKNUM",
     {"^XSETRTC,ISOWEKNUM"},
     SWITCH(PL_EZPL_ISO_WEEKS),
     .summary = "Whether weeks are ISO's, or count from the first of January."},
    {"^XSETRTC,LANGUAGE", .syntax = ",n",
     .summary = "Months and days are in English (0), German, French, Spanish or Italian (4).",
     .run = pl_ezpl_set_choice, .max = PL_EZPL_CALENDAR_LANGUAGES - 1,
     .value = PL_EZPL_RTC_LANGUAGE, .flags = PL_EZPL_SETTING},
    {"^XSET,LANGUAGE", .syntax = ",n",
     .summary = "The language of the display. In TPL it also does what ^XSETRTC,LANGUAGE does.",
     .support = PL_STORED, .run = set_language, .max = 7, .value = PL_EZPL_LCD_LANGUAGE,
     .flags = PL_EZPL_SETTING},
    {"^XSET,KEYBOARD", .syntax = ",n", .summary = "The layout of the keyboard.",
     .support = PL_STORED, .run = pl_ezpl_set_number, .max = 8, .value = PL_EZPL_KEYBOARD,
     .flags = PL_EZPL_SETTING},
    {"^XSET,PASSWORD", .syntax = ",0|1[,digits]", .summary = "The password of the front panel.",
     .support = PL_STORED, .run = set_password, .max = 9999, .flags = PL_EZPL_SETTING},
    {"^XSET,MULTIJOB", SWITCH(PL_EZPL_MULTI_JOB),
     .summary = "Whether the printer holds several jobs. Platen always does.", .support = PL_STORED,
     .needs = "tpl_commands"},
    {"^XSET,USBETHERNET", SWITCH(PL_EZPL_ETHERNET),
     .summary = "Whether Ethernet is active in place of USB. Platen keeps all its ports open.",
     .support = PL_STORED},
};

PL_EZPL_TABLE(pl_ezpl_option_table, "Options", rows);
