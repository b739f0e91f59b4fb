#include "io/remote/remote.h"

#include <string.h>

extern const pl_transport pl_tcp_transport, pl_serial_transport, pl_usb_transport;

const pl_transport *const pl_transports[] = {&pl_tcp_transport, &pl_serial_transport,
                                             &pl_usb_transport, NULL};

const pl_transport *pl_transport_find(const char *uri, pl_buf *target, pl_buf *error) {
    const char *mark = strstr(uri, "://");
    for (const pl_transport *const *row = pl_transports; mark != NULL && *row != NULL; row++) {
        if (pl_span_is_nocase(pl_span_head(pl_span_of(uri), (size_t)(mark - uri)),
                              (*row)->scheme)) {
            return (*row)->resolve(mark + strlen("://"), target, error) ? *row : NULL;
        }
    }
    pl_buf_printf(error, "'%s' is not a printer's URI; the forms are",
                  pl_span_show(pl_span_of(uri)).text);
    for (const pl_transport *const *row = pl_transports; *row != NULL; row++) {
        pl_buf_printf(error, "%s %s://%s", row == pl_transports ? "" : ",", (*row)->scheme,
                      (*row)->form);
    }
    return NULL;
}
