/* An interpreter, with the mechanism and the renderer behind it. Beside not crashing, it must give
 * the same events and dots when the bytes come in pieces. */
#include "fuzz.h"

#include <isa-l/crc.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct record {
    pl_buf events;
    bool closed;
} record;

static void keep(void *context, const pl_event *event) {
    record *log = context;
    log->closed = log->closed || event->type == PL_EVENT_CLOSE;
    if (!pl_event_is_logged(event)) {
        return;
    }
    pl_event_json(event, &log->events);
    if (event->type == PL_EVENT_LABEL) {
        const pl_bitmap *raster = event->label.raster;
        pl_buf_printf(&log->events, " %08x",
                      crc32_gzip_refl(0, raster->bits, raster->stride * (size_t)raster->height));
    }
    pl_buf_add_byte(&log->events, '\n');
}

/* The input's length picks the model, so that the input itself stays a plain job. */
static const pl_model *pick_model(pl_catalog *catalog, const char *language, size_t choice) {
    const pl_model *models[16];
    size_t count = 0;
    const pl_model *model;
    for (size_t i = 0; (model = pl_catalog_at(catalog, i)) != NULL; i++) {
        if (strcmp(model->language, language) == 0 && count < PL_COUNT(models)) {
            models[count++] = model;
        }
    }
    return count > 0 ? models[choice % count] : NULL;
}

static void print(pl_shared *shared, pl_printer_config config, pl_span job, size_t piece,
                  record *log) {
    config.sink = (pl_sink){keep, log};
    pl_printer *printer = pl_printer_new(shared, &config, 0);
    pl_printer_run_until(printer, 0);
    pl_link *link = pl_printer_connect(printer, &(pl_link_config){.kind = "file", .one_job = true});
    for (; job.len > 0 && !log->closed; job = pl_span_skip(job, piece)) {
        pl_link_write(link, pl_span_head(job, piece));
        pl_printer_run_until(printer, 0);
    }
    if (!log->closed) {
        pl_link_finish(link);
    }
    pl_printer_settle(printer);
    /* What the job has stored runs at power-on. */
    pl_printer_press(printer, PL_BUTTON_FEED);
    pl_printer_power(printer, false);
    pl_printer_power(printer, true);
    pl_printer_settle(printer);
    pl_printer_finish(printer);
    pl_printer_free(printer);
}

void fuzz_job(pl_shared *shared, const char *language, pl_span input) {
    enum { ONE_IN = 5 };
    pl_printer_config config = {.model = pick_model(shared->catalog, language, input.len)};
    if (input.len % 7 == 0) {
        config.media = (pl_media){
            .type = PL_MEDIA_GAP, .width = 50000, .length = 25000, .gap = 3000, .labels = 6};
    }
    record whole = {0};
    record pieces = {0};
    print(shared, config, input, SIZE_MAX, &whole);
    if (input.len % ONE_IN == 0) {
        print(shared, config, input, 1 + input.len / ONE_IN % 3, &pieces);
        if (!pl_span_equal(pl_buf_span(&whole.events), pl_buf_span(&pieces.events))) {
            fprintf(stderr, "Whole:\n%s\nIn pieces:\n%s\n", pl_buf_text(&whole.events),
                    pl_buf_text(&pieces.events));
            abort();
        }
    }
    pl_buf_close(&whole.events);
    pl_buf_close(&pieces.events);
}
