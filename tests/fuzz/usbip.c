/* A USB/IP client's bytes, against a printer that echoes. Any split must give the same answers. */
#include "fuzz.h"

#include "io/usb/usbip.h"

#include <stdlib.h>

/* It is full while this much of the echo is unread, so that transfers wait in both directions. */
enum { CAPACITY = 600 };

static pl_status status(void *context) {
    (void)context;
    return (pl_status){.state = PL_STATE_READY};
}

static size_t room(void *context) {
    const pl_usb_printer *printer = context;
    return CAPACITY - PL_MIN(printer->replies.len, CAPACITY);
}

static void echo(void *context, pl_span bytes) {
    pl_usb_printer *printer = context;
    pl_buf_add(&printer->replies, bytes);
}

static void flush(void *context) {
    const pl_usb_printer *printer = context;
    if (printer->replies.len > 0) {
        abort();
    }
}

static pl_buf converse(const pl_model *model, pl_span input, size_t piece) {
    static const pl_usb_printer_hooks hooks = {status, room, echo, flush};
    pl_usb_printer printer = {.model = model, .hooks = &hooks, .context = &printer};
    pl_usbip session;
    pl_usbip_init(&session, &printer);
    pl_usbip_result result = PL_USBIP_WAITING;
    for (; input.len > 0 && result == PL_USBIP_WAITING; input = pl_span_skip(input, piece)) {
        pl_usbip_add(&session, pl_span_head(input, piece));
        do {
            result = pl_usbip_step(&session, PL_USBIP_FREE);
        } while (result == PL_USBIP_HANDLED || result == PL_USBIP_IMPORTED);
    }
    pl_buf said = {0};
    pl_buf_add(&said, pl_buf_span(&session.output));
    pl_buf_add(&said, pl_buf_span(&session.cause));
    pl_usbip_close(&session);
    pl_buf_close(&printer.replies);
    return said;
}

void fuzz_usbip(pl_shared *shared, const char *model_name, pl_span input) {
    const pl_model *model = pl_catalog_find(shared->catalog, model_name);
    pl_buf whole = converse(model, input, SIZE_MAX);
    pl_buf split = converse(model, input, 1 + input.len % 7);
    if (!pl_span_equal(pl_buf_span(&whole), pl_buf_span(&split))) {
        abort();
    }
    pl_buf_close(&whole);
    pl_buf_close(&split);
}
