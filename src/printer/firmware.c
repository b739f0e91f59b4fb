/* The languages inside a printer: their power, their timers, and what they may ask of it. */
#include "printer/internal.h"

#include <stdlib.h>
#include <string.h>

static pl_printer *printer_of(pl_env *env) {
    return ((pl_firmware *)env)->printer;
}

static bool can_listen(const pl_link *link) {
    return link != NULL && !link->abandoned && !link->dropped;
}

static pl_link *listener(const pl_printer *printer, uint32_t job) {
    pl_link *newest = NULL;
    for (pl_link *link = printer->links; link != NULL; link = link->next) {
        if (can_listen(link) && job != 0 && (link->job.number == job || link->work_job == job)) {
            return link;
        }
        newest = can_listen(link) ? link : newest;
    }
    return can_listen(printer->latest) ? printer->latest : newest;
}

static void announce(pl_env *env, uint32_t job, pl_span bytes) {
    pl_printer *printer = printer_of(env);
    pl_link_reply(printer, listener(printer, job), job, bytes);
}

static void reply(pl_env *env, pl_span bytes) {
    pl_link *link = printer_of(env)->parsing;
    if (link == NULL || link->boot) {
        announce(env, 0, bytes);
    } else {
        pl_link_reply(link->printer, link->abandoned ? NULL : link, link->job.number, bytes);
    }
}

static void wake(pl_env *env, int64_t ms) {
    ((pl_firmware *)env)->tick_at = ms < 0 ? PL_NEVER : printer_of(env)->now + PL_MAX(ms, 1);
}

static void restart(pl_env *env) {
    pl_printer *printer = printer_of(env);
    if (printer->parsing != NULL && printer->parsing->boot) {
        pl_report(
            env->sink, PL_ERROR, PL_CODE_LIMIT_EXCEEDED, pl_input_pos(&printer->parsing->input),
            "what runs at power-on restarts the printer, which would never end; it is skipped");
        return;
    }
    printer->restart_due = true;
}

static void sleep_after(pl_env *env, int64_t ms) {
    printer_of(env)->sleep_after_ms = ms;
}

static void set_serial(pl_env *env, const pl_serial_settings *settings) {
    pl_serial_settings *serial = &printer_of(env)->serial;
    if (serial->baud != settings->baud || serial->parity != settings->parity ||
        serial->data_bits != settings->data_bits || serial->stop_bits != settings->stop_bits ||
        serial->flow != settings->flow) {
        *serial = *settings;
        pl_emit(env->sink, &(pl_event){.type = PL_EVENT_SERIAL, .serial = *settings});
    }
}

static void set_buffers(pl_env *env, pl_port_buffer serial, pl_port_buffer usb) {
    ((pl_firmware *)env)->serial_buffer = serial;
    ((pl_firmware *)env)->usb_buffer = usb;
}

static void set_tcp_idle(pl_env *env, int32_t seconds) {
    printer_of(env)->tcp_idle_seconds = seconds;
}

static void trace(pl_env *env, const pl_command *command) {
    const pl_printer_config *config = &printer_of(env)->config;
    if (config->trace != NULL) {
        config->trace(config->sink.context, command);
    }
}

static const pl_host HOST = {.reply = reply,
                             .announce = announce,
                             .wake = wake,
                             .restart = restart,
                             .sleep_after = sleep_after,
                             .set_serial = set_serial,
                             .set_buffers = set_buffers,
                             .set_tcp_idle = set_tcp_idle,
                             .submit = pl_work_submit,
                             .trace = trace};

pl_firmware *pl_firmware_find(const pl_printer *printer, const pl_model *model) {
    pl_firmware *firmware = printer->firmwares;
    while (firmware != NULL && firmware->env.model != (model != NULL ? model : printer->model)) {
        firmware = firmware->next;
    }
    return firmware != NULL && firmware->state != NULL ? firmware : NULL;
}

pl_firmware *pl_firmware_select(pl_printer *printer, const pl_language *language) {
    pl_shared *shared = printer->shared;
    if (strcmp(printer->model->language, language->name) != 0) {
        printer->model = pl_catalog_find(shared->catalog, language->name);
        pl_mech_set_model(printer->mech, printer->model);
    }
    pl_firmware *firmware = pl_firmware_find(printer, NULL);
    if (firmware == NULL) {
        firmware = pl_alloc(1, sizeof *firmware);
        *firmware = (pl_firmware){.env = {.model = printer->model,
                                          .limits = &shared->limits,
                                          .sink = &printer->sink,
                                          .mech = printer->mech,
                                          .store = pl_mech_store(printer->mech),
                                          .renderer = shared->renderer,
                                          .charsets = shared->charsets,
                                          .host = &HOST,
                                          .automatic = printer->config.model == NULL},
                                  .printer = printer,
                                  .language = language,
                                  .tick_at = PL_NEVER,
                                  .next = printer->firmwares};
        printer->firmwares = firmware;
        firmware->state = language->power_on(&firmware->env);
    }
    return firmware;
}

static void boot(pl_printer *printer, const pl_language *language) {
    const pl_firmware *firmware = pl_firmware_select(printer, language);
    pl_buf job = {0};
    if (language->boot != NULL) {
        language->boot(firmware->state, &job);
    }
    if (job.len > 0) {
        pl_link *link = pl_printer_connect(
            printer, &(pl_link_config){.kind = "boot", .source = "power-on", .one_job = true});
        link->boot = true;
        link->parser.firmware = pl_firmware_find(printer, NULL);
        link->parser.state = language->open(firmware->state);
        pl_link_write(link, pl_buf_span(&job));
        pl_link_abandon(link);
    }
    pl_buf_close(&job);
}

static bool has_objects(const pl_store *store, const pl_language *language) {
    for (size_t i = 0; i < pl_store_count(store); i++) {
        pl_span type = pl_span_of(pl_store_at(store, i)->type);
        if (pl_span_is(pl_span_cut(&type, '/'), language->name)) {
            return true;
        }
    }
    return false;
}

void pl_firmware_boot(pl_printer *printer) {
    if (printer->config.model != NULL) {
        boot(printer, pl_language_find(printer->model->language));
        return;
    }
    /* With `auto` a language sleeps until its first job, unless it may have something to run. */
    for (const pl_language *const *language = pl_languages; *language != NULL; language++) {
        if (has_objects(pl_mech_store(printer->mech), *language)) {
            boot(printer, *language);
        }
    }
}

void pl_firmware_stop_all(pl_printer *printer) {
    while (printer->firmwares != NULL) {
        pl_firmware *firmware = printer->firmwares;
        printer->firmwares = firmware->next;
        firmware->language->power_off(firmware->state);
        free(firmware);
    }
}

void pl_firmware_notice(void *context, const pl_notice *notice) {
    pl_printer *printer = context;
    const pl_firmware *firmware = pl_firmware_find(printer, notice->model);
    if (firmware != NULL && firmware->language->notice != NULL && !printer->silenced) {
        firmware->language->notice(firmware->state, notice);
    }
}

pl_time pl_firmware_tick(pl_printer *printer) {
    pl_time next = PL_NEVER;
    for (pl_firmware *firmware = printer->firmwares; firmware != NULL; firmware = firmware->next) {
        if (firmware->tick_at <= printer->now) {
            firmware->tick_at = PL_NEVER;
            firmware->language->tick(firmware->state);
        }
        next = PL_MIN(next, firmware->tick_at);
    }
    return next;
}
