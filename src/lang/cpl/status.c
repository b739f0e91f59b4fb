/* The status message, asked for or not. */
#include "lang/cpl/firmware.h"

enum { COUNT_MAX = 99999, REPEAT_MS = 125 };

/* The first that is in force is the one reported. Any other stop counts as missing paper. */
static const struct {
    pl_fault fault;
    char letter;
} FAULT_LETTERS[] = {{PL_FAULT_HEAD_UP, 'U'},    {PL_FAULT_PAPER_OUT, 'O'},
                     {PL_FAULT_RIBBON_OUT, 'o'}, {PL_FAULT_HEAD_HOT, 'H'},
                     {PL_FAULT_CUTTER_JAM, 'c'}, {PL_FAULT_BATTERY_LOW, 'L'}};

void pl_cpl_reply(cpl_firmware *firmware, pl_span bytes) {
    if (firmware->trace.messages) {
        pl_cpl_trace_add(firmware, bytes);
    }
    pl_reply(firmware->env, bytes);
}

void pl_cpl_announce(cpl_firmware *firmware, uint32_t job, pl_span bytes) {
    if (firmware->trace.messages) {
        pl_cpl_trace_add(firmware, bytes);
    }
    firmware->env->host->announce(firmware->env, job, bytes);
}

static bool has(const cpl_firmware *firmware, const char *key) {
    return pl_props_flag(&firmware->env->model->firmware, key, false);
}

static char letter_of(const cpl_firmware *firmware, const pl_status *status) {
    const pl_faults battery =
        firmware->env->model->battery ? PL_FAULT_BIT(PL_FAULT_BATTERY_LOW) : 0;
    const pl_faults faults = status->stopping | (status->faults & battery);
    for (size_t i = 0; i < PL_COUNT(FAULT_LETTERS); i++) {
        if ((faults & PL_FAULT_BIT(FAULT_LETTERS[i].fault)) != 0) {
            return FAULT_LETTERS[i].letter;
        }
    }
    if (faults != 0) {
        return 'O';
    }
    if (status->state == PL_STATE_WAITING || status->state == PL_STATE_PAUSED) {
        return 'W';
    }
    if (status->labels_pending > 0) {
        return 'P';
    }
    return firmware->background != NULL && has(firmware, "background_status") ? 'B' : 'R';
}

static void add_message(char letter, const pl_status *status, pl_buf *out) {
    const uint64_t left =
        status->batch_pending > 0 ? status->batch_pending : status->labels_pending;
    pl_buf_printf(out, "%c%05d\r\n", letter,
                  (int)PL_MIN(PL_MIN(left, COUNT_MAX) + status->labels_unstored, COUNT_MAX));
}

bool pl_cpl_status(const cpl_firmware *firmware, pl_buf *out) {
    const pl_status status = pl_mech_status(firmware->env->mech);
    add_message(letter_of(firmware, &status), &status, out);
    return status.stopping == 0 || has(firmware, "status_in_fault");
}

bool pl_cpl_acknowledges(const void *self) {
    return ((const cpl_firmware *)self)->settings.config.of[CPL_USER_FEEDBACK] != 0;
}

static bool is_repeated(char letter) {
    return letter == 'O' || letter == 'o' || letter == 'L';
}

static void tell(cpl_firmware *firmware, char letter, const pl_status *status) {
    pl_buf message = {0};
    add_message(letter, status, &message);
    pl_cpl_announce(firmware, firmware->job, pl_buf_span(&message));
    pl_buf_close(&message);
    firmware->busy_told = letter != 'R' && letter != 'B';
    firmware->env->host->wake(firmware->env, is_repeated(letter) ? REPEAT_MS : -1);
}

void pl_cpl_give_feedback(cpl_firmware *firmware, const pl_notice *notice) {
    if (!pl_cpl_acknowledges(firmware)) {
        return;
    }
    const pl_status status = pl_mech_status(firmware->env->mech);
    const char letter = letter_of(firmware, &status);
    const bool at_rest = letter == 'R' || letter == 'B';
    firmware->job = notice->job != 0 ? notice->job : firmware->job;
    if (notice->type == PL_NOTICE_LABEL_START) {
        tell(firmware, 'P', &status);
    } else if (notice->type == PL_NOTICE_STOPPED || notice->type == PL_NOTICE_WAITING ||
               (at_rest && firmware->busy_told &&
                (notice->type == PL_NOTICE_IDLE || notice->type == PL_NOTICE_CLEARED))) {
        tell(firmware, letter, &status);
    }
}

void pl_cpl_tick(void *self) {
    cpl_firmware *firmware = self;
    const pl_status status = pl_mech_status(firmware->env->mech);
    const char letter = letter_of(firmware, &status);
    if (firmware->parsers > 0 && pl_cpl_acknowledges(firmware) && is_repeated(letter)) {
        tell(firmware, letter, &status);
    }
}

void pl_cpl_listener_came(cpl_firmware *firmware) {
    if (pl_cpl_acknowledges(firmware)) {
        firmware->env->host->wake(firmware->env, REPEAT_MS);
    }
}
