/* One CPL printer from power-on to power-off: its settings and buffers, and what it does and says
 * of its own accord. */
#ifndef PL_LANG_CPL_FIRMWARE_H
#define PL_LANG_CPL_FIRMWARE_H

#include "lang/cpl/batch.h"
#include "lang/cpl/settings.h"

/* The groups of saved settings: the VARIABLE values, and what VARIABLE RESET leaves alone. */
#define CPL_GROUP "cpl"
#define CPL_DEVICE_GROUP "cpl-device"
#define CPL_BOOT_MENU "__BOOT__"

/* The one file that can be open on the USB stick. */
typedef struct cpl_trace {
    bool messages, input;
    bool overflowed;
    pl_buf name, contents;
} cpl_trace;

/* What is to be deleted: the names of objects as numbers, in order, and a bit for each font. */
typedef struct cpl_marks {
    uint64_t *keys;
    size_t count, capacity;
    uint32_t fonts;
} cpl_marks;

typedef struct cpl_firmware {
    pl_env *env;
    cpl_settings settings;
    cpl_config saved;
    bool coarse;      /* the pitch that the last PITCH has left */
    bool coarse_left; /* by PITCH, and not by the settings */
    bool sleeps;
    bool ribbon_seen;
    bool bluetooth_open;
    pl_time time; /* the variable TIME */
    pl_time last_active;
    uint32_t erased_fonts;
    cpl_marks marks;
    cpl_sheet *buffer, *background;
    cpl_batch *last_batch;
    cpl_trace trace;
    size_t parsers;
    uint32_t job;   /* of the label that was begun last */
    bool busy_told; /* the host has had a message other than "ready" */
} cpl_firmware;

void *pl_cpl_power_on(pl_env *env);
void pl_cpl_power_off(void *self);
void pl_cpl_boot(void *self, pl_buf *job);
void pl_cpl_notice(void *self, const pl_notice *notice);
bool pl_cpl_button(void *self, pl_button button);
void pl_cpl_tick(void *self);
bool pl_cpl_acknowledges(const void *self);

/* Takes up the saved settings, as at power-on. */
void pl_cpl_reload(cpl_firmware *firmware);
/* Passes the settings on to the mechanism and the ports, after a change from `before`. */
void pl_cpl_apply(cpl_firmware *firmware, const cpl_config *before);
/* Empties the image buffers and RAM, and takes up the saved settings. */
void pl_cpl_start_afresh(cpl_firmware *firmware);
void pl_cpl_save_device_key(cpl_firmware *firmware, const char *key, const char *value);
pl_setup pl_cpl_setup(const cpl_firmware *firmware, const cpl_config *config);
/* From thousandths of an inch a second to millimetres, within the model's speeds. */
int32_t pl_cpl_speed(const pl_model *model, int32_t setting);
/* Notes that the printer is in use. True if it had gone to sleep. */
bool pl_cpl_wake(cpl_firmware *firmware);
void pl_cpl_calibrate(cpl_firmware *firmware, pl_pos pos);
void pl_cpl_beep(cpl_firmware *firmware, pl_pos pos, int32_t ms);

/* Both also copy the bytes into an open message trace. */
void pl_cpl_reply(cpl_firmware *firmware, pl_span bytes);
void pl_cpl_announce(cpl_firmware *firmware, uint32_t job, pl_span bytes);
/* Sends what USER_FEEDBACK asks for. */
void pl_cpl_give_feedback(cpl_firmware *firmware, const pl_notice *notice);
/* Appends a letter and five digits. False if this model is silent in its present state. */
bool pl_cpl_status(const cpl_firmware *firmware, pl_buf *out);
/* Goes on with the repeated fault message, now that there may be someone to hear it. */
void pl_cpl_listener_came(cpl_firmware *firmware);
void pl_cpl_trace_add(cpl_firmware *firmware, pl_span bytes);

#endif
