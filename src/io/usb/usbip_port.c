/* --usbip: the printer as the one device of a USB/IP server. Any client may list it, and one at a
 * time is its host. */
#include "io/daemon/station.h"
#include "io/ports/listener.h"
#include "io/ports/stream.h"
#include "io/usb/port.h"
#include "io/usb/usbip.h"

#include <stdlib.h>

/* A client with this much still to take is not read. */
enum { PAUSE_BYTES = 256 << 10 };

typedef struct usbip_port {
    pl_usb_port usb;
    pl_listener listener;
    LIST_HEAD(, client) clients;
    size_t client_count;
    struct client *host;
} usbip_port;

typedef struct client {
    usbip_port *port; /* NULL once it is closing */
    LIST_ENTRY(client) siblings;
    uv_tcp_t *socket;
    char *peer;
    pl_usbip session;
    uv_write_t write;
    pl_buf writing;
    bool leaving; /* once its output is written */
} client;

static void on_client_closed(uv_handle_t *socket) {
    client *gone = socket->data;
    pl_usbip_close(&gone->session);
    pl_buf_close(&gone->writing);
    free(gone->peer);
    free(gone);
    free(socket);
}

static void detach(client *from) {
    if (from->port->host == from) {
        from->port->host = NULL;
        pl_usb_port_disconnect(&from->port->usb);
    }
}

static void close_client(client *going) {
    detach(going);
    LIST_REMOVE(going, siblings);
    going->port->client_count--;
    going->port = NULL;
    uv_close((uv_handle_t *)going->socket, on_client_closed);
}

static pl_usbip_offer offer_of(const usbip_port *port) {
    if (!port->usb.plugged) {
        return PL_USBIP_ABSENT;
    }
    return port->host != NULL ? PL_USBIP_TAKEN : PL_USBIP_FREE;
}

static void take_messages(client *from) {
    usbip_port *port = from->port;
    pl_usbip_result result = PL_USBIP_HANDLED;
    while (result == PL_USBIP_HANDLED || result == PL_USBIP_IMPORTED) {
        result = pl_usbip_step(&from->session, offer_of(port));
        if (result == PL_USBIP_IMPORTED) {
            port->host = from;
            pl_usb_port_connect(&port->usb, from->peer);
        }
    }
    from->leaving = result != PL_USBIP_WAITING;
    if (result == PL_USBIP_REFUSED) {
        pl_station_report(port->usb.station, PL_WARNING, PL_CODE_USBIP_REFUSED,
                          "%s cannot attach: %s", from->peer, pl_buf_text(&from->session.cause));
    } else if (result == PL_USBIP_BROKEN) {
        pl_station_report(port->usb.station, PL_ERROR, PL_CODE_USBIP_PROTOCOL,
                          "%s is disconnected: %s", from->peer, pl_buf_text(&from->session.cause));
    }
}

static void on_allocate(uv_handle_t *socket, size_t suggested, uv_buf_t *buffer) {
    (void)suggested;
    const client *from = socket->data;
    *buffer = uv_buf_init(from->port->usb.station->daemon->scratch, PL_SCRATCH_BYTES);
}

static void serve(client *to);

static void on_read(uv_stream_t *socket, ssize_t len, const uv_buf_t *buffer) {
    client *from = socket->data;
    if (len > 0) {
        pl_usbip_add(&from->session, (pl_span){(uint8_t *)buffer->base, (size_t)len});
        take_messages(from);
    } else if (len < 0) {
        from->leaving = true;
    }
    serve(from);
}

static void on_written(uv_write_t *write, int status) {
    client *to = write->data;
    pl_buf_close(&to->writing);
    if (to->port != NULL) {
        (status < 0 ? close_client : serve)(to);
    }
}

/* Writes what there is, and reads on, pauses or closes. */
static void serve(client *to) {
    uv_stream_t *socket = (uv_stream_t *)to->socket;
    pl_buf *output = &to->session.output;
    if (to->writing.len == 0 && output->len > 0) {
        to->writing = *output;
        *output = (pl_buf){0};
        const uv_buf_t buffer = uv_buf_init((char *)to->writing.data, (unsigned)to->writing.len);
        if (uv_write(&to->write, socket, &buffer, 1, on_written) != 0) {
            close_client(to);
            return;
        }
    }
    if (to->leaving) {
        detach(to);
    }
    if (to->leaving && to->writing.len == 0) {
        close_client(to);
    } else if (to->leaving || output->len >= PAUSE_BYTES) {
        uv_read_stop(socket);
    } else {
        uv_read_start(socket, on_allocate, on_read);
    }
}

static void accept_client(void *context, uv_tcp_t *socket, const char *peer) {
    usbip_port *port = context;
    client *added = pl_alloc(1, sizeof *added);
    *added = (client){.port = port, .socket = socket, .peer = pl_strdup(peer)};
    socket->data = added->write.data = added;
    pl_usbip_init(&added->session, &port->usb.printer);
    LIST_INSERT_HEAD(&port->clients, added, siblings);
    port->client_count++;
    serve(added);
}

static void pump(pl_usb_port *usb) {
    client *host = ((usbip_port *)usb)->host;
    pl_usbip_pump(&host->session);
    serve(host);
}

/* USB/IP has no message for an unplug: the connection ends, and the host must attach again. */
static void follow_cable(pl_usb_port *usb) {
    client *host = ((usbip_port *)usb)->host;
    if (!usb->plugged && host != NULL) {
        close_client(host);
    }
}

static pl_port *open_usbip(pl_station *station, const char *value, pl_buf *error) {
    static const pl_usb_bus bus = {pump, follow_cable};
    usbip_port *port = pl_alloc(1, sizeof *port);
    pl_usb_port_init(&port->usb, &bus, station);
    port->listener =
        (pl_listener){.accept = accept_client, .context = port, .clients = &port->client_count};
    if (!pl_listener_open(&port->listener, station, value, error)) {
        free(port);
        return NULL;
    }
    port->usb.port.address = port->listener.address.text;
    return &port->usb.port;
}

static void close_usbip(pl_port *base) {
    usbip_port *port = (usbip_port *)base;
    pl_listener_close(&port->listener);
    while (!LIST_EMPTY(&port->clients)) {
        close_client(LIST_FIRST(&port->clients));
    }
    free(port);
}

const pl_port_driver pl_usbip_driver = {.open = open_usbip,
                                        .observe = pl_usb_port_observe,
                                        .update = pl_usb_port_update,
                                        .close = close_usbip};
