#include "lang/cpl/firmware.h"

#include "lang/cpl/objects.h"

#include <stdlib.h>

enum {
    /* Some clients see a message only at the start of a read. */
    FEEDBACK_GAP_MS = 40,
    SEARCH_INCHES = 12,
    HUNDREDTHS = 100,
    THOUSANDTHS = 1000,
    MICROMETRES_PER_INCH = 25400,
};

int32_t pl_cpl_speed(const pl_model *model, int32_t setting) {
    if (setting < 0) {
        return setting == CPL_LOW_SPEED    ? model->min_speed
               : setting == CPL_HIGH_SPEED ? model->max_speed
                                           : model->speed;
    }
    const int64_t speed = (int64_t)setting * MICROMETRES_PER_INCH / THOUSANDTHS / THOUSANDTHS;
    return (int32_t)PL_CLAMP(speed, 1, model->max_speed);
}

/* In dots, rounded up so that a gap of exactly so many inches passes. */
static int32_t longest_gap(const pl_model *model, int32_t inches) {
    const int32_t length = (inches > 0 ? inches : SEARCH_INCHES) * MICROMETRES_PER_INCH;
    return (length * model->dots_per_mm + THOUSANDTHS - 1) / THOUSANDTHS;
}

pl_setup pl_cpl_setup(const cpl_firmware *firmware, const cpl_config *config) {
    static const pl_sense senses[] = {PL_SENSE_GAP, PL_SENSE_MARK, PL_SENSE_NOTCH};
    const pl_model *model = firmware->env->model;
    const int32_t *of = config->of;
    const int32_t pitch = pl_cpl_full_pitch(model);
    const bool indexing = of[CPL_INDEX] != 0;
    const bool transfer = of[CPL_PRINT_MODE] == CPL_DETECT_RIBBON
                              ? firmware->ribbon_seen
                              : of[CPL_PRINT_MODE] == CPL_TRANSFER;
    const pl_sense sense = indexing ? senses[of[CPL_FEED_TYPE]] : PL_SENSE_NONE;
    const bool presents = of[CPL_PRESENT] != 0;
    const int32_t advance = presents ? of[CPL_PRESENT_ADVANCE] * pitch / HUNDREDTHS : 0;
    const int32_t retract = presents ? of[CPL_PRESENT_RETRACT] * pitch / HUNDREDTHS : 0;
    return (pl_setup){.sense = sense,
                      .longest_gap =
                          sense == PL_SENSE_GAP ? longest_gap(model, of[CPL_NO_MEDIA]) : 0,
                      .stay = !indexing,
                      .gap = indexing ? of[CPL_GAP_SIZE] * pitch / HUNDREDTHS : 0,
                      .top_offset = of[CPL_TOF + of[CPL_FEED_TYPE]] * pitch / THOUSANDTHS,
                      .search = SEARCH_INCHES * model->dpi,
                      .recalibrate = of[CPL_RECALIBRATE] != 0,
                      .transfer = transfer && model->ribbon,
                      .speed = pl_cpl_speed(model, of[CPL_PRINT_SPEED]),
                      .stop_position = advance,
                      .not_fed_back = advance - retract,
                      .present_ms = presents ? of[CPL_PRESENT_DELAY] * THOUSANDTHS : 0,
                      .min_label_ms = of[CPL_USER_FEEDBACK] != 0 ? FEEDBACK_GAP_MS : 0,
                      .recovery = of[CPL_REPRINT] != 0 ? PL_RECOVER_REPRINT : PL_RECOVER_SKIP};
}

static int32_t form_dots(const cpl_firmware *firmware) {
    return firmware->settings.config.of[CPL_LABEL_LENGTH] *
           pl_cpl_full_pitch(firmware->env->model) / HUNDREDTHS;
}

static pl_setup idle_setup(const cpl_firmware *firmware) {
    const cpl_config *config = &firmware->settings.config;
    pl_setup setup = pl_cpl_setup(firmware, config);
    if (config->of[CPL_FEED_SPEED] > 0) {
        /* After PRINTSPEED, the words are those of PRINT_SPEED. */
        setup.speed = pl_cpl_speed(firmware->env->model, -config->of[CPL_FEED_SPEED]);
    }
    return setup;
}

static void submit_motion(cpl_firmware *firmware, pl_work_type type, pl_pos pos) {
    pl_submit(firmware->env, (pl_work){.type = type,
                                       .pos = pos,
                                       .setup = idle_setup(firmware),
                                       .dots = form_dots(firmware)});
}

bool pl_cpl_wake(cpl_firmware *firmware) {
    const pl_env *env = firmware->env;
    const int32_t seconds = firmware->settings.config.of[CPL_SLEEP_AFTER];
    if (!firmware->sleeps) {
        return false;
    }
    const pl_time before = firmware->last_active;
    firmware->last_active = pl_mech_clock(env->mech);
    return seconds > 0 && firmware->last_active - before > (int64_t)seconds * THOUSANDTHS &&
           pl_mech_status(env->mech).labels_pending == 0;
}

void pl_cpl_calibrate(cpl_firmware *firmware, pl_pos pos) {
    submit_motion(firmware, PL_WORK_CALIBRATE, pos);
}

static void look_for_ribbon(cpl_firmware *firmware) {
    firmware->ribbon_seen =
        (pl_mech_status(firmware->env->mech).faults & PL_FAULT_BIT(PL_FAULT_RIBBON_OUT)) == 0;
}

static void apply_serial(cpl_firmware *firmware, const cpl_config *before) {
    const int32_t *of = firmware->settings.config.of;
    bool changed = false;
    for (int slot = CPL_BAUD; slot <= CPL_HANDSHAKE; slot++) {
        changed = changed || of[slot] != before->of[slot];
    }
    if (changed) {
        const pl_serial_settings serial = {
            .baud = of[CPL_BAUD],
            .parity = "NOE"[of[CPL_PARITY]],
            .data_bits = (uint8_t)of[CPL_DATA_BITS],
            .stop_bits = (uint8_t)of[CPL_STOP_BITS],
            .flow = of[CPL_HANDSHAKE] == CPL_HANDSHAKE_NONE ? PL_FLOW_NONE : PL_FLOW_XON_XOFF};
        firmware->env->host->set_serial(firmware->env, &serial);
    }
}

static bool starts_coarse(const cpl_firmware *firmware) {
    const int32_t *of = firmware->settings.config.of;
    return 2 * of[CPL_PITCH] == pl_cpl_full_pitch(firmware->env->model) || of[CPL_BLAZER_MODE] != 0;
}

void pl_cpl_apply(cpl_firmware *firmware, const cpl_config *before) {
    pl_env *env = firmware->env;
    const int32_t *of = firmware->settings.config.of;
    if (of[CPL_PRINT_MODE] != before->of[CPL_PRINT_MODE]) {
        look_for_ribbon(firmware);
    }
    if (of[CPL_TCP_TIMEOUT] != before->of[CPL_TCP_TIMEOUT]) {
        env->host->set_tcp_idle(env, of[CPL_TCP_TIMEOUT]);
    }
    if (of[CPL_BLAZER_MODE] != before->of[CPL_BLAZER_MODE]) {
        firmware->coarse = starts_coarse(firmware);
    }
    apply_serial(firmware, before);
    const pl_setup setup = idle_setup(firmware);
    pl_mech_set_idle_setup(env->mech, &setup, form_dots(firmware));
}

void pl_cpl_reload(cpl_firmware *firmware) {
    const cpl_config before = firmware->settings.config;
    pl_cpl_settings_load(&firmware->settings, pl_store_settings(firmware->env->store, CPL_GROUP));
    firmware->saved = firmware->settings.config;
    firmware->coarse = starts_coarse(firmware);
    firmware->coarse_left = false;
    look_for_ribbon(firmware);
    pl_cpl_apply(firmware, &before);
}

static void come_online(cpl_firmware *firmware, cpl_slot action) {
    static const pl_work_type works[] = {[CPL_DO_FEED] = PL_WORK_FORM_FEED,
                                         [CPL_DO_CALIBRATE] = PL_WORK_CALIBRATE,
                                         [CPL_DO_MEASURE] = PL_WORK_MEASURE};
    const int32_t *of = firmware->settings.config.of;
    if (of[action] != CPL_DO_NOTHING) {
        submit_motion(firmware, works[of[action]], (pl_pos){0});
    } else if (of[CPL_AUTO_TOF] != 0) {
        submit_motion(firmware, PL_WORK_FORM_FEED, (pl_pos){0});
    }
}

/* Until a size has been saved, the profile's holds. */
static pl_port_buffer port_buffer(const cpl_firmware *firmware, const char *name) {
    const int32_t *sizes = &firmware->saved.of[pl_cpl_setting_row(name)->value];
    if (pl_props_text(&firmware->settings.texts, name, NULL) == NULL) {
        return (pl_port_buffer){0};
    }
    return (pl_port_buffer){sizes[0], sizes[1] != CPL_LEFT_OUT ? sizes[0] - sizes[1] : 0};
}

void *pl_cpl_power_on(pl_env *env) {
    cpl_firmware *firmware = pl_alloc(1, sizeof *firmware);
    firmware->env = env;
    firmware->settings.model = env->model;
    firmware->sleeps = pl_props_flag(&env->model->firmware, "sleeps", false);
    firmware->erased_fonts =
        (uint32_t)pl_props_int(pl_store_settings(env->store, CPL_DEVICE_GROUP), "ERASED_FONTS", 0);
    /* The ports hear only of what differs from the factory's settings. */
    pl_cpl_settings_load(&firmware->settings, &(pl_props){0});
    pl_cpl_reload(firmware);
    env->host->set_buffers(env, port_buffer(firmware, "TXTBFR"),
                           port_buffer(firmware, "USB_TXTBFR"));
    come_online(firmware, CPL_AT_POWER_UP);
    return firmware;
}

static void empty_buffers(cpl_firmware *firmware) {
    pl_cpl_pack(firmware);
    pl_cpl_sheet_hold(&firmware->buffer, NULL);
    pl_cpl_sheet_hold(&firmware->background, NULL);
    pl_cpl_batch_hold(&firmware->last_batch, NULL);
    pl_buf_close(&firmware->trace.name);
    pl_buf_close(&firmware->trace.contents);
    firmware->trace = (cpl_trace){0};
}

void pl_cpl_start_afresh(cpl_firmware *firmware) {
    empty_buffers(firmware);
    pl_cpl_clear_ram(firmware, false);
    pl_cpl_reload(firmware);
    firmware->time = 0;
}

void pl_cpl_power_off(void *self) {
    cpl_firmware *firmware = self;
    empty_buffers(firmware);
    pl_props_close(&firmware->settings.texts);
    free(firmware);
}

void pl_cpl_boot(void *self, pl_buf *job) {
    const pl_env *env = ((cpl_firmware *)self)->env;
    if (pl_store_find(env->store, CPL_TYPE_MENU, PL_SPAN(CPL_BOOT_MENU)) != NULL &&
        (pl_mech_status(env->mech).faults & PL_FAULT_BIT(PL_FAULT_HEAD_UP)) == 0) {
        pl_buf_add_text(job, "!R M " CPL_BOOT_MENU "\r\n");
    }
}

void pl_cpl_save_device_key(cpl_firmware *firmware, const char *key, const char *value) {
    pl_props saved = {0};
    pl_props_merge(&saved, pl_store_settings(firmware->env->store, CPL_DEVICE_GROUP));
    pl_props_set(&saved, key, value);
    pl_store_save_settings(firmware->env->store, CPL_DEVICE_GROUP, &saved);
    pl_props_close(&saved);
}

void pl_cpl_beep(cpl_firmware *firmware, pl_pos pos, int32_t ms) {
    const int32_t *of = firmware->settings.config.of;
    if (of[CPL_BEEPER] != 0 && of[CPL_BEEPER_VOLUME] != 0) {
        pl_beep(firmware->env, pos, ms);
    }
}

static void keep_length(cpl_firmware *firmware, const char *name, int32_t micrometres,
                        pl_props *saved) {
    const pl_command *row = pl_cpl_setting_row(name);
    pl_buf text = {0};
    pl_buf_printf(&text, "%d",
                  (int32_t)(((int64_t)micrometres * HUNDREDTHS + MICROMETRES_PER_INCH / 2) /
                            MICROMETRES_PER_INCH));
    pl_cpl_setting_set(&firmware->settings, row, pl_buf_text(&text));
    pl_cpl_setting_save(&firmware->settings, row, saved);
    pl_buf_close(&text);
}

static void keep_measurements(cpl_firmware *firmware) {
    const pl_status status = pl_mech_status(firmware->env->mech);
    const cpl_config before = firmware->settings.config;
    const bool asked = before.of[CPL_MEASURE_LABEL] != 0 ||
                       before.of[CPL_AT_POWER_UP] == CPL_DO_MEASURE ||
                       before.of[CPL_AT_HEAD_CLOSE] == CPL_DO_MEASURE;
    if (asked && status.measured_length > 0) {
        pl_props saved = {0};
        pl_props_merge(&saved, pl_store_settings(firmware->env->store, CPL_GROUP));
        keep_length(firmware, "LABEL_LENGTH", status.measured_length + status.measured_gap, &saved);
        keep_length(firmware, "GAP_SIZE", status.measured_gap, &saved);
        pl_store_save_settings(firmware->env->store, CPL_GROUP, &saved);
        pl_props_close(&saved);
        pl_cpl_apply(firmware, &before);
    }
}

void pl_cpl_notice(void *self, const pl_notice *notice) {
    cpl_firmware *firmware = self;
    if (notice->type == PL_NOTICE_CALIBRATED) {
        keep_measurements(firmware);
    } else if (notice->type == PL_NOTICE_IDLE) {
        pl_cpl_wake(firmware);
    } else if (notice->type == PL_NOTICE_CLEARED && notice->fault == PL_FAULT_HEAD_UP) {
        look_for_ribbon(firmware);
        pl_cpl_apply(firmware, &firmware->settings.config);
        come_online(firmware, CPL_AT_HEAD_CLOSE);
    }
    pl_cpl_give_feedback(firmware, notice);
}

bool pl_cpl_button(void *self, pl_button button) {
    cpl_firmware *firmware = self;
    pl_env *env = firmware->env;
    const int32_t *of = firmware->settings.config.of;
    const pl_state state = pl_mech_status(env->mech).state;
    if (button == PL_BUTTON_TAKE_LABEL && state == PL_STATE_WAITING && env->model->cutter) {
        /* Taking the cut label does what FEED does. */
        pl_mech_press(env->mech, PL_BUTTON_FEED);
        return true;
    }
    if (button != PL_BUTTON_FEED || state != PL_STATE_READY) {
        return false;
    }
    if (of[CPL_BUTTON] == CPL_BUTTON_REPRINT && firmware->last_batch != NULL) {
        pl_cpl_batch_reprint(firmware->last_batch);
    } else if (of[CPL_BUTTON] == CPL_BUTTON_SERIAL && of[CPL_BUTTON_BYTE] != CPL_LEFT_OUT) {
        const uint8_t byte = (uint8_t)of[CPL_BUTTON_BYTE];
        pl_cpl_announce(firmware, 0, (pl_span){&byte, 1});
    }
    return of[CPL_BUTTON] != CPL_BUTTON_FEED;
}
