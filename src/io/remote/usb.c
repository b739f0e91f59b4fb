/* usb://[VENDOR:PRODUCT][?KEY=VALUE&...]: a printer on USB, through libusb's transfers. */
#include "io/usb/attached.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/epoll.h>
#include <unistd.h>

/* Some printers answer every read at once, with nothing or with a stall. */
enum { EMPTY_READ_PAUSE_MS = 50 };

typedef enum transfer_state { IDLE, BUSY, DONE } transfer_state;

/* libusb's callback only notes the end, so that a hook is free to close it. */
typedef struct bulk_transfer {
    struct libusb_transfer *transfer;
    transfer_state state;
    uint8_t bytes[PL_REMOTE_PIECE_BYTES];
} bulk_transfer;

typedef struct usb_remote {
    pl_remote remote;
    pl_usb_claim claim;
    int epoll; /* of all libusb's descriptors */
    uv_poll_t poll;
    uv_timer_t turn, pause;
    int open_handles;
    bulk_transfer out, in;
    bool greeted, closed;
} usb_remote;

static void on_transfer(struct libusb_transfer *transfer) {
    bulk_transfer *bulk = transfer->user_data;
    bulk->state = DONE;
}

static void on_turn(uv_timer_t *timer);

static void submit(usb_remote *usb, bulk_transfer *bulk, uint8_t endpoint, size_t len) {
    libusb_fill_bulk_transfer(bulk->transfer, usb->claim.handle, endpoint, bulk->bytes, (int)len,
                              on_transfer, bulk, 0);
    const int result = libusb_submit_transfer(bulk->transfer);
    bulk->state = result == 0 ? BUSY : DONE;
    if (result != 0) {
        bulk->transfer->actual_length = 0;
        bulk->transfer->status =
            result == LIBUSB_ERROR_NO_DEVICE ? LIBUSB_TRANSFER_NO_DEVICE : LIBUSB_TRANSFER_ERROR;
        uv_timer_start(&usb->turn, on_turn, 0, 0);
    }
}

/* A longer read would hold back a reply that ends with a full packet. */
static void read_packet(usb_remote *usb) {
    submit(usb, &usb->in, usb->claim.in,
           (size_t)PL_CLAMP(usb->claim.in_packet_bytes, 1, PL_REMOTE_PIECE_BYTES));
}

static void on_pause_over(uv_timer_t *timer) {
    read_packet(timer->data);
}

static void end(usb_remote *usb, enum libusb_transfer_status status) {
    uv_poll_stop(&usb->poll);
    uv_timer_stop(&usb->turn);
    uv_timer_stop(&usb->pause);
    usb->remote.hooks->ended(usb->remote.context,
                             status == LIBUSB_TRANSFER_STALL
                                 ? "it refused the data with a stall"
                                 : "it was unplugged or switched off, or the cable is bad");
}

/* False if no more hooks may be called. */
static bool take_reply(usb_remote *usb) {
    const enum libusb_transfer_status status = usb->in.transfer->status;
    const size_t len = (size_t)usb->in.transfer->actual_length;
    usb->in.state = IDLE;
    if (status == LIBUSB_TRANSFER_STALL) {
        libusb_clear_halt(usb->claim.handle, usb->claim.in);
    } else if (status != LIBUSB_TRANSFER_COMPLETED) {
        end(usb, status);
        return false;
    }
    if (len == 0) {
        uv_timer_start(&usb->pause, on_pause_over, EMPTY_READ_PAUSE_MS, 0);
        return true;
    }
    usb->remote.hooks->replied(usb->remote.context, (pl_span){usb->in.bytes, len});
    if (!usb->closed) {
        read_packet(usb);
    }
    return !usb->closed;
}

static void serve(usb_remote *usb) {
    libusb_handle_events_timeout(usb->claim.context, &(struct timeval){0});
    if (!usb->greeted) {
        usb->greeted = true;
        uv_timer_start(&usb->turn, on_turn, 0, 0);
        usb->remote.hooks->ready(usb->remote.context);
        return;
    }
    if (usb->in.state == DONE && !take_reply(usb)) {
        return;
    }
    if (usb->out.state == DONE) {
        usb->out.state = IDLE;
        if (usb->out.transfer->status == LIBUSB_TRANSFER_COMPLETED) {
            usb->remote.hooks->ready(usb->remote.context);
        } else {
            end(usb, usb->out.transfer->status);
        }
    }
}

static void on_turn(uv_timer_t *timer) {
    serve(timer->data);
}

static void on_poll(uv_poll_t *poll, int status, int events) {
    (void)status;
    (void)events;
    serve(poll->data);
}

/* libusb's set does not change while one device is open, and it needs no timer on Linux. */
static int gather_descriptors(libusb_context *context) {
    const int epoll = epoll_create1(EPOLL_CLOEXEC);
    const struct libusb_pollfd **all = epoll >= 0 ? libusb_get_pollfds(context) : NULL;
    for (size_t i = 0; all != NULL && all[i] != NULL; i++) {
        epoll_ctl(epoll, EPOLL_CTL_ADD, all[i]->fd,
                  &(struct epoll_event){.events = (uint32_t)all[i]->events});
    }
    libusb_free_pollfds(all);
    return epoll;
}

static bool resolve(const char *target, pl_buf *resolved, pl_buf *error) {
    pl_buf_add_text(resolved, target);
    return pl_usb_target_check(target, error);
}

static pl_remote *open_usb(uv_loop_t *loop, const char *target, const pl_remote_hooks *hooks,
                           void *context, pl_buf *error) {
    pl_usb_claim claim;
    if (!pl_usb_claim_open(&claim, target, error)) {
        return NULL;
    }
    const int epoll = gather_descriptors(claim.context);
    if (epoll < 0) {
        pl_buf_add_text(error, strerror(errno));
        pl_usb_claim_close(&claim);
        return NULL;
    }
    usb_remote *usb = pl_alloc(1, sizeof *usb);
    *usb = (usb_remote){.remote = {hooks, context},
                        .claim = claim,
                        .epoll = epoll,
                        .out.transfer = libusb_alloc_transfer(0),
                        .in.transfer = libusb_alloc_transfer(0)};
    if (usb->out.transfer == NULL || usb->in.transfer == NULL) {
        abort();
    }
    uv_poll_init(loop, &usb->poll, epoll);
    uv_timer_init(loop, &usb->turn);
    uv_timer_init(loop, &usb->pause);
    usb->poll.data = usb->turn.data = usb->pause.data = usb;
    uv_poll_start(&usb->poll, UV_READABLE, on_poll);
    uv_timer_start(&usb->turn, on_turn, 0, 0);
    if (claim.in != 0) {
        read_packet(usb);
    }
    return &usb->remote;
}

static void write_usb(pl_remote *remote, pl_span bytes) {
    usb_remote *usb = (usb_remote *)remote;
    memcpy(usb->out.bytes, bytes.data, bytes.len);
    submit(usb, &usb->out, usb->claim.out, bytes.len);
}

static void take_back(const usb_remote *usb, bulk_transfer *bulk) {
    if (bulk->state == BUSY) {
        libusb_cancel_transfer(bulk->transfer);
    }
    while (bulk->state == BUSY) {
        libusb_handle_events(usb->claim.context);
    }
    libusb_free_transfer(bulk->transfer);
}

static void on_handle_closed(uv_handle_t *handle) {
    usb_remote *usb = handle->data;
    if (--usb->open_handles == 0) {
        free(usb);
    }
}

/* The printer is released at once, so that it can be opened again. */
static void close_usb(pl_remote *remote) {
    usb_remote *usb = (usb_remote *)remote;
    usb->closed = true;
    usb->open_handles = 3;
    uv_close((uv_handle_t *)&usb->poll, on_handle_closed);
    uv_close((uv_handle_t *)&usb->turn, on_handle_closed);
    uv_close((uv_handle_t *)&usb->pause, on_handle_closed);
    close(usb->epoll);
    take_back(usb, &usb->out);
    take_back(usb, &usb->in);
    pl_usb_claim_close(&usb->claim);
}

const pl_transport pl_usb_transport = {.scheme = "usb",
                                       .form = "[VENDOR:PRODUCT][?serial=TEXT]",
                                       .cable = true,
                                       .resolve = resolve,
                                       .open = open_usb,
                                       .write = write_usb,
                                       .close = close_usb,
                                       .list = pl_usb_list};
