/* What the printer says of its state, asked and unasked. */
#include "lang/ezpl/interpreter.h"

#include <inttypes.h>
#include <stdio.h>

enum { BEEP_MS = 100, ERROR_BEEP_MS = 300, MOST_STATUS = 99, MOST_REMAINING = 99999 };

static const int32_t *device_settings(const pl_ezpl_firmware *firmware) {
    return firmware->config.current.values;
}

static int32_t model_status(const pl_env *env, const char *key, pl_ezpl_status fallback) {
    const int64_t code = pl_props_int(&env->model->firmware, key, 0);
    return code > 0 && code <= MOST_STATUS ? (int32_t)code : (int32_t)fallback;
}

/* PL_EZPL_READY for a fault that the firmware has no code for. */
static int32_t fault_status(const pl_env *env, pl_fault fault) {
    switch (fault) {
    case PL_FAULT_PAPER_OUT:
        return PL_EZPL_PAPER_OUT;
    case PL_FAULT_HEAD_UP:
        return PL_EZPL_HEAD_UP;
    case PL_FAULT_RIBBON_OUT:
        return PL_EZPL_RIBBON_OUT;
    case PL_FAULT_PAPER_JAM:
    case PL_FAULT_MISSED_GAP:
    case PL_FAULT_OUTPUT_FAILED:
        return PL_EZPL_PAPER_JAM;
    case PL_FAULT_CUTTER_JAM:
        return model_status(env, "status_cutter_jam", PL_EZPL_CUTTER_JAM);
    case PL_FAULT_REWINDER_FULL:
        return PL_EZPL_REWINDER_FULL;
    case PL_FAULT_HEAD_HOT:
        return model_status(env, "status_head_hot", PL_EZPL_READY);
    default:
        return PL_EZPL_READY;
    }
}

static void announce_error(pl_ezpl_firmware *firmware, int32_t code, pl_pos pos) {
    pl_env *env = firmware->env;
    pl_beep(env, pos, ERROR_BEEP_MS);
    if (device_settings(firmware)[PL_EZPL_ACTIVE_RESPONSE] != 0) {
        char message[sizeof "ERROR-2147483648\r\n"];
        snprintf(message, sizeof message, "ERROR%02d\r\n", code);
        env->host->announce(env, pos.job, pl_span_of(message));
    }
}

void pl_ezpl_raise(pl_ezpl_firmware *firmware, pl_ezpl_status error, pl_pos pos) {
    if (firmware->error != error || firmware->error_job != pos.job) {
        announce_error(firmware, (int32_t)error, pos);
    }
    firmware->error = error;
    firmware->error_job = pos.job;
}

void pl_ezpl_beep(pl_ezpl_firmware *firmware, pl_pos pos) {
    if (device_settings(firmware)[PL_EZPL_BUZZER] != 0) {
        pl_beep(firmware->env, pos, BEEP_MS);
    }
}

static int32_t status_code(pl_ezpl_firmware *firmware, const pl_status *status) {
    const pl_env *env = firmware->env;
    if ((status->stopping & PL_FAULT_BIT(PL_FAULT_HEAD_UP)) != 0) {
        return PL_EZPL_HEAD_UP;
    }
    for (pl_fault fault = 0; fault < PL_FAULT_COUNT; fault++) {
        const int32_t code = (status->stopping & PL_FAULT_BIT(fault)) != 0
                                 ? fault_status(env, fault)
                                 : PL_EZPL_READY;
        if (code != PL_EZPL_READY) {
            return code;
        }
    }
    const pl_ezpl_status error = firmware->error;
    firmware->error = PL_EZPL_READY;
    if (error != PL_EZPL_READY) {
        return (int32_t)error;
    }
    if (status->paused) {
        return PL_EZPL_PAUSED;
    }
    const pl_ezpl_status busy = status->queue_length > 0  ? PL_EZPL_PRINTING
                                : firmware->downloads > 0 ? PL_EZPL_PROCESSING
                                                          : PL_EZPL_READY;
    return status->label_waiting ? model_status(env, "status_label_waiting", busy) : (int32_t)busy;
}

void pl_ezpl_answer_status(void *context, const pl_command *command, pl_args *args) {
    pl_ezpl_parser *parser = context;
    pl_env *env = parser->env;
    if (!pl_ezpl_has(env, "status_query")) {
        pl_report(env->sink, PL_ERROR, PL_CODE_UNSUPPORTED_COMMAND, args->line.pos,
                  "%s answers no status query", env->model->name);
        return;
    }
    if (device_settings(parser->firmware)[PL_EZPL_ANSWERS_STATUS] == 0) {
        pl_report(env->sink, PL_WARNING, PL_CODE_UNANSWERED_QUERY, args->line.pos,
                  "%s gets no answer while immediate response is off; send ^XSET,IMMEDIATE,1",
                  command->name);
        return;
    }

    const pl_status status = pl_mech_status(env->mech);
    const int32_t code = status_code(parser->firmware, &status);
    const int64_t most = pl_props_int(&env->model->firmware, "most_remaining", MOST_REMAINING);
    if (command->value == 0 && pl_ezpl_has(env, "short_check")) {
        pl_replyf(env, "%02d\r\n", code);
    } else {
        const uint64_t left =
            PL_MIN(status.labels_pending, (uint64_t)most) + status.labels_unstored;
        pl_replyf(env, "%02d,%05" PRIu64 "\r\n", code, PL_MIN(left, (uint64_t)most));
    }
}

static void adopt_measurement(pl_ezpl_firmware *firmware) {
    const pl_status status = pl_mech_status(firmware->env->mech);
    if (status.measured_length > 0) {
        pl_ezpl_config_set(&firmware->config, PL_EZPL_LENGTH, status.measured_length);
        pl_ezpl_config_set(&firmware->config, PL_EZPL_GAP, status.measured_gap);
        pl_ezpl_config_set(&firmware->config, PL_EZPL_SENSE, PL_SENSE_ANY);
        pl_ezpl_config_flush(&firmware->config);
    }
}

void pl_ezpl_notice(void *context, const pl_notice *notice) {
    pl_ezpl_firmware *firmware = context;
    pl_env *env = firmware->env;
    const int32_t *settings = device_settings(firmware);
    if (notice->type == PL_NOTICE_LABEL_DONE && settings[PL_EZPL_ACKNOWLEDGE] != 0) {
        env->host->announce(env, notice->job, PL_SPAN("Y\r\n"));
    } else if (notice->type == PL_NOTICE_STOPPED && fault_status(env, notice->fault) != 0) {
        announce_error(firmware, fault_status(env, notice->fault), (pl_pos){.job = notice->job});
    } else if (notice->type == PL_NOTICE_CLEARED && notice->fault == PL_FAULT_HEAD_UP &&
               settings[PL_EZPL_TOP_OF_FORM] != 0 && pl_mech_status(env->mech).queue_length == 0) {
        pl_ezpl_form_feed(env, &firmware->config.current, (pl_pos){0});
    } else if (notice->type == PL_NOTICE_CALIBRATED) {
        adopt_measurement(firmware);
    } else if (firmware->reset_when_idle &&
               (notice->type == PL_NOTICE_IDLE || notice->type == PL_NOTICE_BATCH_LOST)) {
        env->host->wake(env, 0);
    }
}
