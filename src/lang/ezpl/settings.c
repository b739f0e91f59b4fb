#include "lang/ezpl/settings.h"

#include "lang/ezpl/dates.h"

enum { MICROMETRES_AN_INCH = 25400, FACTORY_LENGTH = 100 * PL_EZPL_MM };

typedef enum scope {
    SCOPE_FORM,   /* the connection's own, and the printer's once it is published */
    SCOPE_JOB,    /* the connection's own, and the printer's at once */
    SCOPE_DEVICE, /* the printer's alone */
} scope;

typedef struct setting_row {
    const char *key; /* in the saved settings; NULL if a power cycle restores the factory's */
    scope scope;
    int32_t factory;
    int32_t most; /* of a setting that is an index; a saved value beyond it is not used */
} setting_row;

static const setting_row rows[PL_EZPL_SETTING_COUNT] = {
    [PL_EZPL_LENGTH] = {"length", SCOPE_FORM, 0, 0},
    [PL_EZPL_GAP] = {"gap", SCOPE_FORM, 3 * PL_EZPL_MM, 0},
    [PL_EZPL_SENSE] = {"sense", SCOPE_FORM, PL_SENSE_ANY, PL_SENSE_NOTCH},
    [PL_EZPL_TOP_OFFSET] = {"top_offset", SCOPE_FORM, 0, 0},
    [PL_EZPL_WIDTH] = {"width", SCOPE_FORM, 0, 0},
    [PL_EZPL_PAGES] = {NULL, SCOPE_FORM, 1, 0},
    [PL_EZPL_COPIES] = {"copies", SCOPE_FORM, 1, PL_EZPL_MOST_LABELS},
    [PL_EZPL_MARGIN_DOTS] = {"margin", SCOPE_FORM, 0, 0},
    [PL_EZPL_OFFSET_DOTS] = {"offset", SCOPE_FORM, 0, 0},
    [PL_EZPL_FLIP_MM] = {"flip", SCOPE_FORM, 200, 0},
    [PL_EZPL_ROTATION] = {"rotation", SCOPE_FORM, 0, PL_ROTATE_270},
    [PL_EZPL_TRANSFER] = {"transfer", SCOPE_JOB, 0, 1},
    [PL_EZPL_SENSOR] = {"sensor", SCOPE_JOB, 2, 2},
    [PL_EZPL_DARKNESS] = {"darkness", SCOPE_JOB, 8, 0},
    [PL_EZPL_INCHES_A_SECOND] = {"speed", SCOPE_JOB, 0, INT8_MAX},
    [PL_EZPL_STOP_POSITION] = {"stop_position", SCOPE_JOB, 0, 0},
    [PL_EZPL_BACKFEED] = {"backfeed", SCOPE_JOB, 0, 0},
    [PL_EZPL_SMART_BACKFEED] = {"smart_backfeed", SCOPE_JOB, 0, 1},
    [PL_EZPL_CUT_EVERY] = {"cut_every", SCOPE_JOB, 0, 0},
    [PL_EZPL_CUT_PARTIAL] = {"cut_partial", SCOPE_JOB, 0, 1},
    [PL_EZPL_DOUBLE_CUT] = {"double_cut", SCOPE_JOB, 0, 0},
    [PL_EZPL_PEELER] = {"peeler", SCOPE_JOB, 0, 2},
    [PL_EZPL_REWINDER] = {"rewinder", SCOPE_JOB, 0, 1},
    [PL_EZPL_CODE_PAGE] = {"code_page", SCOPE_JOB, 0, PL_EZPL_CODE_PAGES - 1},
    [PL_EZPL_UNICODE] = {NULL, SCOPE_JOB, 0, 0},
    [PL_EZPL_SLASHED_ZERO] = {"slashed_zero", SCOPE_JOB, 0, 1},
    [PL_EZPL_DRAW_MODE] = {NULL, SCOPE_JOB, 0, 0},
    [PL_EZPL_ISO_WEEKS] = {"iso_weeks", SCOPE_JOB, 0, 1},
    [PL_EZPL_RTC_LANGUAGE] = {"rtc_language", SCOPE_JOB, 0, PL_EZPL_CALENDAR_LANGUAGES - 1},
    [PL_EZPL_CARD] = {"card", SCOPE_JOB, 0, 1},
    [PL_EZPL_ACTIVE_RESPONSE] = {"active_response", SCOPE_DEVICE, 1, 1},
    [PL_EZPL_ANSWERS_STATUS] = {"immediate", SCOPE_DEVICE, 1, 1},
    [PL_EZPL_ACKNOWLEDGE] = {NULL, SCOPE_DEVICE, 0, 0},
    [PL_EZPL_BUZZER] = {"buzzer", SCOPE_DEVICE, 1, 1},
    [PL_EZPL_TOP_OF_FORM] = {"top_of_form", SCOPE_DEVICE, PL_EZPL_TOP_OF_FORM_FACTORY, 2},
    [PL_EZPL_ASIAN_DELETED] = {"asian_deleted", SCOPE_DEVICE, 0, 0},
    [PL_EZPL_BAUD] = {"baud", SCOPE_DEVICE, 0, PL_DOTS_MAX},
    [PL_EZPL_PARITY] = {"parity", SCOPE_DEVICE, 0, 2},
    [PL_EZPL_DATA_BITS] = {"data_bits", SCOPE_DEVICE, 8, 8},
    [PL_EZPL_STOP_BITS] = {"stop_bits", SCOPE_DEVICE, 1, 2},
    [PL_EZPL_APPLICATOR_PORT] = {"applicator_port", SCOPE_DEVICE, 0, 1},
    [PL_EZPL_KEYBOARD] = {"keyboard", SCOPE_DEVICE, 0, 0},
    [PL_EZPL_LCD_LANGUAGE] = {"lcd_language", SCOPE_DEVICE, 0, 0},
    [PL_EZPL_MULTI_JOB] = {"multi_job", SCOPE_DEVICE, 1, 1},
    [PL_EZPL_PASSWORD_ON] = {"password_on", SCOPE_DEVICE, 0, 1},
    [PL_EZPL_PASSWORD] = {"password", SCOPE_DEVICE, 0, 0},
    [PL_EZPL_ETHERNET] = {"ethernet", SCOPE_DEVICE, 0, 1},
};

static pl_ezpl_setting_set bit(pl_ezpl_setting setting) {
    return (pl_ezpl_setting_set)1 << setting;
}

static pl_ezpl_settings factory_settings(const pl_model *model) {
    pl_ezpl_settings settings;
    for (size_t i = 0; i < PL_EZPL_SETTING_COUNT; i++) {
        settings.values[i] = rows[i].factory;
    }
    settings.values[PL_EZPL_ACTIVE_RESPONSE] =
        pl_props_flag(&model->firmware, "active_response", true) ? 1 : 0;
    return settings;
}

static void tell_mechanism(const pl_ezpl_config *config) {
    const pl_setup setup = pl_ezpl_setup(config->env->model, &config->current);
    pl_mech_set_idle_setup(config->env->mech, &setup,
                           pl_ezpl_label_size(config->env, &config->current).h);
}

void pl_ezpl_config_load(pl_ezpl_config *config, pl_env *env) {
    *config = (pl_ezpl_config){.env = env, .current = factory_settings(env->model)};
    const pl_props *saved = pl_store_settings(env->store, env->model->language);
    for (size_t i = 0; i < PL_EZPL_SETTING_COUNT; i++) {
        const int64_t value =
            rows[i].key != NULL ? pl_props_int(saved, rows[i].key, INT64_MAX) : INT64_MAX;
        if (rows[i].most > 0 ? value >= 0 && value <= rows[i].most
                             : value >= -INT32_MAX && value <= INT32_MAX) {
            config->current.values[i] = (int32_t)value;
        }
    }
    tell_mechanism(config);
}

void pl_ezpl_config_reset(pl_ezpl_config *config) {
    *config = (pl_ezpl_config){
        .env = config->env, .current = factory_settings(config->env->model), .unsaved = true};
    tell_mechanism(config);
}

void pl_ezpl_config_set(pl_ezpl_config *config, pl_ezpl_setting setting, int32_t value) {
    if (config->current.values[setting] != value) {
        config->current.values[setting] = value;
        config->unsaved = true;
        tell_mechanism(config);
    }
    config->left_by_labels &= ~bit(setting);
}

void pl_ezpl_config_flush(pl_ezpl_config *config) {
    if (!config->unsaved) {
        return;
    }
    config->unsaved = false;
    const pl_ezpl_settings factory = factory_settings(config->env->model);
    pl_props changed = {0};
    for (size_t i = 0; i < PL_EZPL_SETTING_COUNT; i++) {
        if (rows[i].key != NULL && config->current.values[i] != factory.values[i]) {
            pl_props_set_int(&changed, rows[i].key, config->current.values[i]);
        }
    }
    pl_store_save_settings(config->env->store, config->env->model->language, &changed);
    pl_props_close(&changed);
}

int32_t pl_ezpl_view_get(const pl_ezpl_view *view, pl_ezpl_setting setting) {
    return ((view->made & bit(setting)) != 0 ? &view->own : &view->config->current)
        ->values[setting];
}

pl_ezpl_settings pl_ezpl_view_all(const pl_ezpl_view *view) {
    pl_ezpl_settings settings;
    for (pl_ezpl_setting i = 0; i < PL_EZPL_SETTING_COUNT; i++) {
        settings.values[i] = pl_ezpl_view_get(view, i);
    }
    return settings;
}

void pl_ezpl_view_set(pl_ezpl_view *view, pl_ezpl_setting setting, int32_t value) {
    if (rows[setting].scope != SCOPE_DEVICE) {
        view->own.values[setting] = value;
        view->made |= bit(setting);
        view->unpublished |= bit(setting);
    }
    if (rows[setting].scope != SCOPE_FORM) {
        pl_ezpl_config_set(view->config, setting, value);
    }
}

void pl_ezpl_view_publish(pl_ezpl_view *view, bool by_label) {
    for (pl_ezpl_setting i = 0; i < PL_EZPL_SETTING_COUNT; i++) {
        if ((view->unpublished & bit(i)) != 0 && rows[i].scope == SCOPE_FORM) {
            pl_ezpl_config_set(view->config, i, view->own.values[i]);
        }
    }
    view->config->left_by_labels |= by_label ? view->unpublished : 0;
    view->unpublished = 0;
}

void pl_ezpl_view_yield(pl_ezpl_view *view) {
    pl_ezpl_view_publish(view, false);
    view->made &= ~(bit(PL_EZPL_LENGTH) | bit(PL_EZPL_GAP) | bit(PL_EZPL_SENSE));
}

bool pl_ezpl_view_inherits(const pl_ezpl_view *view, pl_ezpl_setting setting) {
    return (view->config->left_by_labels & ~view->made & bit(setting)) != 0;
}

int32_t pl_ezpl_dots(const pl_model *model, int32_t micrometres) {
    const int64_t scaled = (int64_t)micrometres * model->dots_per_mm;
    return pl_dots((scaled + (scaled < 0 ? -PL_EZPL_MM : PL_EZPL_MM) / 2) / PL_EZPL_MM);
}

pl_size pl_ezpl_label_size(const pl_env *env, const pl_ezpl_settings *settings) {
    const int32_t width = pl_ezpl_dots(env->model, settings->values[PL_EZPL_WIDTH]);
    int32_t length = settings->values[PL_EZPL_LENGTH];
    if (length <= 0) {
        const int32_t loaded = pl_mech_status(env->mech).media.length;
        length = loaded > 0 ? loaded : FACTORY_LENGTH;
    }
    return (pl_size){width > 0 ? PL_MIN(width, env->model->head_dots) : env->model->head_dots,
                     PL_MAX(pl_ezpl_dots(env->model, length), 1)};
}

pl_setup pl_ezpl_setup(const pl_model *model, const pl_ezpl_settings *settings) {
    static const pl_sensor sensors[] = {PL_SENSOR_REFLECTIVE, PL_SENSOR_SEE_THROUGH,
                                        PL_SENSOR_AUTO};
    const int32_t *values = settings->values;
    const int32_t stop =
        values[values[PL_EZPL_BACKFEED] > 0 ? PL_EZPL_BACKFEED : PL_EZPL_STOP_POSITION];
    return (pl_setup){
        .sense = (pl_sense)values[PL_EZPL_SENSE],
        .sensor = sensors[values[PL_EZPL_SENSOR]],
        .gap = pl_ezpl_dots(model, values[PL_EZPL_GAP]),
        .top_offset = pl_ezpl_dots(model, values[PL_EZPL_TOP_OFFSET]),
        .transfer = values[PL_EZPL_TRANSFER] != 0,
        .rewind = values[PL_EZPL_REWINDER] != 0,
        .speed =
            (values[PL_EZPL_INCHES_A_SECOND] * MICROMETRES_AN_INCH + PL_EZPL_MM / 2) / PL_EZPL_MM,
        .cut_every = PL_MAX(values[PL_EZPL_CUT_EVERY], 0),
        .cut_batch = values[PL_EZPL_CUT_EVERY] == PL_EZPL_CUT_BATCH,
        .cut_partial = values[PL_EZPL_CUT_PARTIAL] != 0,
        .double_cut = pl_ezpl_dots(model, values[PL_EZPL_DOUBLE_CUT]),
        .peel = values[PL_EZPL_PEELER] != 0,
        .stop_position = pl_ezpl_dots(model, stop),
        .smart_backfeed = values[PL_EZPL_SMART_BACKFEED] != 0,
    };
}

pl_serial_settings pl_ezpl_serial(const pl_model *model, const pl_ezpl_settings *settings) {
    const int32_t *values = settings->values;
    return (pl_serial_settings){.baud =
                                    values[PL_EZPL_BAUD] > 0 ? values[PL_EZPL_BAUD] : model->baud,
                                .parity = "NOE"[values[PL_EZPL_PARITY]],
                                .data_bits = (uint8_t)values[PL_EZPL_DATA_BITS],
                                .stop_bits = (uint8_t)values[PL_EZPL_STOP_BITS]};
}

int32_t pl_ezpl_inches_a_second(int32_t mm_a_second) {
    return (int32_t)(((int64_t)mm_a_second * PL_EZPL_MM + MICROMETRES_AN_INCH / 2) /
                     MICROMETRES_AN_INCH);
}

const char *pl_ezpl_code_page(int32_t number) {
    static const char *const names[PL_EZPL_CODE_PAGES] = {
        "CP850",  "CP852",  "CP437",  "CP860",  "CP863",  "CP865", "CP857",
        "CP861",  "CP862",  "CP855",  "CP866",  "CP737",  "CP851", "CP869",
        "CP1252", "CP1250", "CP1251", "CP1253", "CP1254", "CP1255"};
    return names[number];
}
