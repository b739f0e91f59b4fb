/* The settings of a CPCL printer, and lengths in the units of the job. A connection works on its
 * own copy and hands its changes to the printer when a session ends, so that jobs never mix. */
#ifndef PL_LANG_CPCL_SETTINGS_H
#define PL_LANG_CPCL_SETTINGS_H

#include "lang/command.h"

/* Room for an 8.3 file name or a font's name. */
enum { PL_CPCL_NAME_SIZE = 16, PL_CPCL_DECIMALS = 4, PL_CPCL_MS_PER_EIGHTH = 125 };

typedef enum pl_cpcl_setting {
    PL_CPCL_MAGNIFY_X,
    PL_CPCL_MAGNIFY_Y,
    PL_CPCL_SPACING,
    PL_CPCL_BOLD,
    PL_CPCL_UNDERLINE,
    PL_CPCL_BACKGROUND,
    PL_CPCL_COUNTRY,
    PL_CPCL_ENCODING,
    PL_CPCL_CAPTION_FONT, /* no name: off */
    PL_CPCL_CAPTION_GAP,
    PL_CPCL_LINE_FONT,
    PL_CPCL_LINE_HEIGHT,
    PL_CPCL_LINE_HEIGHT_EXACT,
    PL_CPCL_LINE_ALIGN,
    PL_CPCL_LINE_ALIGN_END,
    PL_CPCL_MARGIN,
    PL_CPCL_LINE_TIMEOUT,
    PL_CPCL_JOURNAL,
    PL_CPCL_SENSE,
    PL_CPCL_SEARCH,
    PL_CPCL_SKIP,
    PL_CPCL_TOP_OF_FORM,
    PL_CPCL_PRESENT_AT,
    PL_CPCL_PACE,
    PL_CPCL_RECOVERY,
    PL_CPCL_ATTEMPTS,
    PL_CPCL_ON_FEED,
    PL_CPCL_REWIND,
    PL_CPCL_TONE,
    PL_CPCL_PAGE_WIDTH,
    /* Made in a label, those from here on end with it. */
    PL_CPCL_PAGE_HEIGHT,
    PL_CPCL_SPEED,
    PL_CPCL_WAIT,
    PL_CPCL_PREFEED,
    PL_CPCL_POSTFEED,
    PL_CPCL_PRE_TENSION,
    PL_CPCL_POST_TENSION,
    PL_CPCL_PATTERN,
    PL_CPCL_ROTATE,
    PL_CPCL_SETTING_COUNT
} pl_cpcl_setting;

/* Of PL_CPCL_SPEED and PL_CPCL_LINE_ALIGN_END. */
enum { PL_CPCL_UNSET = -1 };

typedef enum pl_cpcl_pace { PL_CPCL_NO_PACE, PL_CPCL_BY_KEY, PL_CPCL_BY_TAKING } pl_cpcl_pace;

typedef enum pl_cpcl_on_feed {
    PL_CPCL_KEY_FEEDS,
    PL_CPCL_KEY_IGNORED,
    PL_CPCL_KEY_REPRINTS
} pl_cpcl_on_feed;

typedef enum pl_cpcl_unit {
    PL_CPCL_DOTS,
    PL_CPCL_INCHES,
    PL_CPCL_CENTIMETERS,
    PL_CPCL_MILLIMETERS
} pl_cpcl_unit;

typedef struct pl_cpcl_value {
    int32_t number; /* of a font, its size */
    char font[PL_CPCL_NAME_SIZE];
    uint32_t left_by; /* the job that set it while it drew, rather than as a set-up; else 0 */
} pl_cpcl_value;

typedef struct pl_cpcl_settings {
    pl_cpcl_value of[PL_CPCL_SETTING_COUNT];
} pl_cpcl_settings;

typedef struct pl_cpcl_parser pl_cpcl_parser;

void pl_cpcl_settings_init(pl_cpcl_settings *settings, const pl_model *model);
/* At the start of a session or a receipt: takes over what other connections have set. */
void pl_cpcl_settings_fetch(pl_cpcl_parser *parser, pl_pos pos);
/* Makes this connection's lasting changes the printer's. */
void pl_cpcl_settings_publish(pl_cpcl_parser *parser);
int32_t pl_cpcl_get(const pl_cpcl_parser *parser, pl_cpcl_setting setting);
void pl_cpcl_set(pl_cpcl_parser *parser, pl_cpcl_setting setting, int32_t number);
void pl_cpcl_set_font(pl_cpcl_parser *parser, pl_cpcl_setting setting, pl_span font, int32_t size);
/* Warns, once, if an earlier job left the setting behind. Call it when the setting shows. */
void pl_cpcl_check_leak(pl_cpcl_parser *parser, pl_cpcl_setting setting, pl_pos pos,
                        const char *what, const char *cure);
int32_t pl_cpcl_page_width(const pl_cpcl_parser *parser);

/* Handlers for rows whose `value` is a setting: to the row's `min`, or to a whole number or a
 * length within the row's range. */
void pl_cpcl_set_constant(void *context, const pl_command *command, pl_args *args);
void pl_cpcl_set_number(void *context, const pl_command *command, pl_args *args);
void pl_cpcl_set_length(void *context, const pl_command *command, pl_args *args);

/* `length` has PL_CPCL_DECIMALS places, and the units in force. */
int64_t pl_cpcl_to_dots(const pl_cpcl_parser *parser, int64_t length);
/* Read a length, in dots. Out of range gives the nearest allowed value, and a warning. */
int32_t pl_cpcl_length(const pl_cpcl_parser *parser, pl_args *args, const char *name, int32_t min,
                       int32_t max);
int32_t pl_cpcl_coordinate(const pl_cpcl_parser *parser, pl_args *args, const char *name);

#endif
