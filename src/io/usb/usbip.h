/* The server's side of one USB/IP connection, version 1.1.1, without any I/O. */
#ifndef PL_IO_USB_USBIP_H
#define PL_IO_USB_USBIP_H

#include "io/usb/device.h"

#include <sys/queue.h>

#define PL_USBIP_BUS_ID "1-1"

/* Whether a client can have the device. */
typedef enum pl_usbip_offer { PL_USBIP_FREE, PL_USBIP_TAKEN, PL_USBIP_ABSENT } pl_usbip_offer;

typedef enum pl_usbip_result {
    PL_USBIP_WAITING,  /* for more bytes */
    PL_USBIP_HANDLED,  /* a message */
    PL_USBIP_IMPORTED, /* the client has the device from now on */
    /* The rest end the connection, once the output is sent. */
    PL_USBIP_LISTED,
    PL_USBIP_REFUSED, /* `cause` says why */
    PL_USBIP_BROKEN,  /* by the client; `cause` says how */
} pl_usbip_result;

typedef TAILQ_HEAD(pl_usbip_transfers, pl_usbip_transfer) pl_usbip_transfers;

/* It does not move. Its owner takes `output` away, and reads `cause`. */
typedef struct pl_usbip {
    pl_buf output;
    pl_buf cause;

    pl_usb_device device;
    bool imported;
    pl_buf input;
    size_t parsed;
    pl_usbip_transfers outs, ins; /* that wait for room, and for replies */
    size_t held_transfers, held_bytes;
} pl_usbip;

void pl_usbip_init(pl_usbip *session, pl_usb_printer *printer);
void pl_usbip_close(pl_usbip *session);
void pl_usbip_add(pl_usbip *session, pl_span bytes);
/* Handles the next message, if it is all there. */
pl_usbip_result pl_usbip_step(pl_usbip *session, pl_usbip_offer offer);
/* Moves the bulk transfers on, as far as the printer's room and replies allow. */
void pl_usbip_pump(pl_usbip *session);

#endif
