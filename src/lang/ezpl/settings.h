/* The settings that setup commands make, and who sees them when. */
#ifndef PL_LANG_EZPL_SETTINGS_H
#define PL_LANG_EZPL_SETTINGS_H

#include "lang/env.h"

/* Lengths are in micrometres, unless they say otherwise. */
typedef enum pl_ezpl_setting {
    PL_EZPL_LENGTH, /* 0 until it is set or measured */
    PL_EZPL_GAP,
    PL_EZPL_SENSE,
    PL_EZPL_TOP_OFFSET,
    PL_EZPL_WIDTH, /* 0 is the head's */
    PL_EZPL_PAGES,
    PL_EZPL_COPIES,
    PL_EZPL_MARGIN_DOTS,
    PL_EZPL_OFFSET_DOTS,
    PL_EZPL_FLIP_MM,
    PL_EZPL_ROTATION,
    PL_EZPL_TRANSFER,
    PL_EZPL_SENSOR,
    PL_EZPL_DARKNESS,
    PL_EZPL_INCHES_A_SECOND, /* 0 is the model's */
    PL_EZPL_STOP_POSITION,
    PL_EZPL_BACKFEED,
    PL_EZPL_SMART_BACKFEED,
    PL_EZPL_CUT_EVERY, /* or PL_EZPL_CUT_BATCH */
    PL_EZPL_CUT_PARTIAL,
    PL_EZPL_DOUBLE_CUT,
    PL_EZPL_PEELER,
    PL_EZPL_REWINDER,
    PL_EZPL_CODE_PAGE,
    PL_EZPL_UNICODE,
    PL_EZPL_SLASHED_ZERO,
    PL_EZPL_DRAW_MODE,
    PL_EZPL_ISO_WEEKS,
    PL_EZPL_RTC_LANGUAGE,
    PL_EZPL_CARD,
    PL_EZPL_ACTIVE_RESPONSE,
    PL_EZPL_ANSWERS_STATUS,
    PL_EZPL_ACKNOWLEDGE,
    PL_EZPL_BUZZER,
    PL_EZPL_TOP_OF_FORM,
    PL_EZPL_ASIAN_DELETED, /* a bit for each font */
    PL_EZPL_BAUD,          /* 0 is the model's */
    PL_EZPL_PARITY,
    PL_EZPL_DATA_BITS,
    PL_EZPL_STOP_BITS,
    PL_EZPL_APPLICATOR_PORT,
    PL_EZPL_KEYBOARD,
    PL_EZPL_LCD_LANGUAGE,
    PL_EZPL_MULTI_JOB,
    PL_EZPL_PASSWORD_ON,
    PL_EZPL_PASSWORD,
    PL_EZPL_ETHERNET,
    PL_EZPL_SETTING_COUNT
} pl_ezpl_setting;

enum {
    PL_EZPL_MM = 1000,
    PL_EZPL_CUT_BATCH = -1,
    PL_EZPL_CODE_PAGES = 20,
    PL_EZPL_MOST_LABELS = 32767,
    /* Top of form as the factory leaves it: on, with the stock already in place at power-on. */
    PL_EZPL_TOP_OF_FORM_FACTORY = 2,
};

typedef struct pl_ezpl_settings {
    int32_t values[PL_EZPL_SETTING_COUNT];
} pl_ezpl_settings;

/* A bit for each setting. */
typedef uint64_t pl_ezpl_setting_set;

/* The printer's settings. */
typedef struct pl_ezpl_config {
    pl_env *env;
    pl_ezpl_settings current;
    pl_ezpl_setting_set left_by_labels; /* rather than by jobs that only set the printer up */
    bool unsaved;
} pl_ezpl_config;

/* One connection's view of them. What it has set holds for it whatever others set. */
typedef struct pl_ezpl_view {
    pl_ezpl_config *config;
    pl_ezpl_settings own;
    pl_ezpl_setting_set made, unpublished;
} pl_ezpl_view;

/* The factory's settings, overlaid with the saved ones. */
void pl_ezpl_config_load(pl_ezpl_config *config, pl_env *env);
void pl_ezpl_config_reset(pl_ezpl_config *config);
void pl_ezpl_config_set(pl_ezpl_config *config, pl_ezpl_setting setting, int32_t value);
/* Saves what has changed. That may cost a write to disk, so it waits for a pause in the input. */
void pl_ezpl_config_flush(pl_ezpl_config *config);

int32_t pl_ezpl_view_get(const pl_ezpl_view *view, pl_ezpl_setting setting);
pl_ezpl_settings pl_ezpl_view_all(const pl_ezpl_view *view);
/* A label's size, place and quantity reach other connections only when they are published, so that
 * a job that is half sent does not change another's. */
void pl_ezpl_view_set(pl_ezpl_view *view, pl_ezpl_setting setting, int32_t value);
void pl_ezpl_view_publish(pl_ezpl_view *view, bool by_label);
/* Publishes, and follows the printer's label length from here on, which is about to be measured. */
void pl_ezpl_view_yield(pl_ezpl_view *view);
/* Whether another connection's label left the value that is in force. */
bool pl_ezpl_view_inherits(const pl_ezpl_view *view, pl_ezpl_setting setting);

int32_t pl_ezpl_dots(const pl_model *model, int32_t micrometres);
pl_size pl_ezpl_label_size(const pl_env *env, const pl_ezpl_settings *settings);
pl_setup pl_ezpl_setup(const pl_model *model, const pl_ezpl_settings *settings);
pl_serial_settings pl_ezpl_serial(const pl_model *model, const pl_ezpl_settings *settings);
int32_t pl_ezpl_inches_a_second(int32_t mm_a_second);
/* The name of a code page for iconv. */
const char *pl_ezpl_code_page(int32_t number);

#endif
