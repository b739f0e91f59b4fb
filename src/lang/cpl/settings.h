/* The VARIABLE settings. Each is a table row whose `syntax` is also its grammar: parameters apart
 * by a space or a comma, in brackets if optional, each a list of words and low..high ranges between
 * bars, or `address` or `text`. Values are kept as text, and those that have an effect also as
 * numbers, from the slot that the row's `value` names. */
#ifndef PL_LANG_CPL_SETTINGS_H
#define PL_LANG_CPL_SETTINGS_H

#include "lang/cpl/commands.h"

typedef enum cpl_slot {
    CPL_NO_SLOT,
    CPL_ALLOCATE,
    CPL_AUTOCUT,
    CPL_AUTO_TOF,
    CPL_BEEPER,
    CPL_BEEPER_VOLUME,
    CPL_BEEPER_DURATION,
    CPL_BUFFER_RESET,
    CPL_CODE_PAGE,
    CPL_BAUD,
    CPL_PARITY,
    CPL_DATA_BITS,
    CPL_STOP_BITS,
    CPL_HANDSHAKE,
    CPL_BYTE_WIDTHS,
    CPL_LOCAL_PITCH,
    CPL_SKIP_BAD_SETTINGS,
    CPL_ADJUST_DOUBLE,
    CPL_JUSTIFY_RECALLED,
    CPL_POWER_UP_PITCH,
    CPL_COMMAND_MASK,
    CPL_ERRORS_ONLY,
    CPL_FEED_SPEED,
    CPL_BUTTON,
    CPL_BUTTON_BYTE,
    CPL_AT_POWER_UP,
    CPL_AT_HEAD_CLOSE,
    CPL_FEED_TYPE,
    CPL_GAP_SIZE,
    CPL_INDEX,
    CPL_LABEL_LENGTH,
    CPL_OTHER_LANGUAGE,
    CPL_MEASURE_LABEL,
    CPL_MIRROR,
    CPL_BLAZER_MODE,
    CPL_BLAZER_SCALE,
    CPL_NO_MEDIA,
    CPL_ROTATED_SPEED,
    CPL_PITCH,
    CPL_PRESENT,
    CPL_PRESENT_ADVANCE,
    CPL_PRESENT_RETRACT,
    CPL_PRESENT_DELAY,
    CPL_PRINT_MODE,
    CPL_PRINT_SPEED,
    CPL_RECALIBRATE,
    CPL_REPORT_LEVEL,
    CPL_REPORT_TYPE,
    CPL_REPRINT,
    CPL_ROTATE,
    CPL_SHIFT_LEFT,
    CPL_SLEEP_AFTER,
    CPL_TCP_TIMEOUT,
    CPL_TERMINAL,
    CPL_TEXT_BUFFER,
    CPL_TEXT_OVERFLOW,
    CPL_USB_BUFFER,
    CPL_USB_OVERFLOW,
    CPL_TOF, /* one for each feed type */
    CPL_UNPROTECTED = CPL_TOF + 3,
    CPL_USER_FEEDBACK,
    CPL_WIDTH,
    CPL_SLOT_COUNT
} cpl_slot;

/* A word stands for its place in its list: from 0, or from -1 down where the list has a range. */
enum { CPL_OFF = -1, CPL_ON = -2 };
/* An optional parameter that has no value. */
enum { CPL_LEFT_OUT = -1 };
enum { CPL_LOW_SPEED = -1, CPL_NORMAL_SPEED = -2, CPL_HIGH_SPEED = -3 };
enum { CPL_BUTTON_FEED, CPL_BUTTON_DISABLE, CPL_BUTTON_REPRINT, CPL_BUTTON_SERIAL };
enum { CPL_DO_NOTHING, CPL_DO_FEED, CPL_DO_CALIBRATE, CPL_DO_MEASURE };
enum { CPL_DIRECT, CPL_TRANSFER, CPL_DETECT_RIBBON };
enum { CPL_REPORT_NONE, CPL_REPORT_SERIAL, CPL_REPORT_LABEL };
enum { CPL_HANDSHAKE_NONE, CPL_HANDSHAKE_ROBUST };
enum { CPL_SCALED_BLAZER = 2 };
#define CPL_TERMINALS "RS232|LCD_PANEL|USB|RTEL|DISCOVER"
enum { CPL_TERMINAL_LCD = 1, CPL_TERMINAL_DEFAULT = 5 };

/* Flags of a row. The low bits are those of CPL_COMMAND_MASK that lock it. */
enum {
    CPL_MASK_DARKNESS = 1 << 0,
    CPL_MASK_SPEED = 1 << 1,
    CPL_MASK_PITCH = 1 << 2,
    CPL_MASK_WIDTH = 1 << 3,
    CPL_MASK_MEDIA_ADJUST = 1 << 4,
    CPL_MASK_ALL = (1 << 5) - 1,
    CPL_SHAPES_LABEL = 1 << 5, /* a connection that sets it is not affected by the others */
    CPL_PER_FEED_TYPE = 1 << 6,
    CPL_SAVED_AT_ONCE = 1 << 7,
    CPL_ACKNOWLEDGED = 1 << 8,
    CPL_BLUETOOTH = 1 << 9, /* it needs the configuration mode */
    CPL_PROTECTED = 1 << 10,
    CPL_FALLS_BACK = 1 << 11, /* a bad value selects the default */
    CPL_RESIZES_MEMORY = 1 << 12,
    CPL_FORGETS_OPTIONS = 1 << 13, /* an optional parameter does not keep its last value */
};

/* The `data` of a row that holds a value. */
typedef struct cpl_setting {
    const char *initial; /* NULL if it depends on the head */
    const char *reply;   /* the name in the answer to ?, if not the row's */
} cpl_setting;

typedef struct cpl_config {
    int32_t of[CPL_SLOT_COUNT];
} cpl_config;

/* Owns the texts of the settings that have been changed. */
typedef struct cpl_settings {
    const pl_model *model;
    pl_props texts;
    cpl_config config;
} cpl_settings;

#define CPL_SETTING_PREFIX "VARIABLE "

/* Takes the defaults, and over them what is valid in `saved`. */
void pl_cpl_settings_load(cpl_settings *settings, const pl_props *saved);
/* Reads a row's parameters and keeps them, unless the cursor fails. */
bool pl_cpl_setting_read(cpl_settings *settings, const pl_command *row, pl_args *args);
/* The same from text, in silence. */
bool pl_cpl_setting_set(cpl_settings *settings, const pl_command *row, const char *text);
/* The row with this name, less VARIABLE, which must exist. */
const pl_command *pl_cpl_setting_row(const char *name);
/* Appends the value, or "NAME = value" and a line end. */
void pl_cpl_setting_text(const cpl_settings *settings, const pl_command *row, pl_buf *out);
void pl_cpl_setting_line(const cpl_settings *settings, const pl_command *row, pl_buf *out);
/* Copies one setting into the saved ones. */
void pl_cpl_setting_save(const cpl_settings *settings, const pl_command *row, pl_props *saved);

/* 200 or 300: CPL counts 8 dots a millimetre as 200 to the inch. */
static inline int32_t pl_cpl_full_pitch(const pl_model *model) {
    return model->dots_per_mm * 25;
}

#endif
