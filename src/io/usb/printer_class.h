/* The USB printer class, 7/1/2, without any I/O: its interface, its requests and its two pipes. A
 * bus, which is the gadget or USB/IP, stands in front of it, and the printer behind it. */
#ifndef PL_IO_USB_PRINTER_CLASS_H
#define PL_IO_USB_PRINTER_CLASS_H

#include "mech/mech.h"

enum {
    PL_USB_PRINTER_SUBCLASS = 1,
    PL_USB_ONE_WAY = 1, /* the protocols */
    PL_USB_TWO_WAY = 2,
    PL_USB_GET_DEVICE_ID = 0,
    PL_USB_GET_PORT_STATUS = 1,
    PL_USB_SOFT_RESET = 2,
    PL_USB_NO_ERROR = 0x08, /* the bits of the port status */
    PL_USB_SELECTED = 0x10,
    PL_USB_PAPER_EMPTY = 0x20,
};

enum {
    PL_USB_VERSION = 0x0200,
    PL_USB_RELEASE = 0x0100,
    PL_USB_ATTRIBUTES = 0xC0, /* of the configuration: self-powered */
    PL_USB_MILLIAMPS = 2,
    PL_USB_LANGUAGE = 0x0409,
    PL_USB_OUT_ENDPOINT = 0x01,
    PL_USB_IN_ENDPOINT = 0x82,
    PL_USB_FULL_SPEED_PACKET = 64,
    PL_USB_HIGH_SPEED_PACKET = 512,
    PL_USB_INTERFACE_DESCRIPTORS = 3,
    PL_USB_SETUP_BYTES = 8,
};

/* The setup packet of a control transfer. */
typedef struct pl_usb_setup {
    uint8_t type, request;
    uint16_t value, index, length;
} pl_usb_setup;

typedef struct pl_usb_printer_hooks {
    pl_status (*status)(void *context);
    size_t (*room)(void *context);
    /* Takes all the bytes, whatever the room. */
    void (*write)(void *context, pl_span bytes);
    /* Drops unread bytes and the unfinished job. */
    void (*flush)(void *context);
} pl_usb_printer_hooks;

/* Whoever stands behind it fills it in, and closes `replies`. */
typedef struct pl_usb_printer {
    const pl_model *model;
    const pl_usb_printer_hooks *hooks;
    void *context;
    pl_buf replies; /* for bulk in; the bus drops what it has passed on */
} pl_usb_printer;

pl_usb_setup pl_usb_setup_read(const uint8_t bytes[PL_USB_SETUP_BYTES]);
/* Appends a number of `len` bytes, the least significant first. */
void pl_usb_add_number(pl_buf *out, uint32_t value, size_t len);
/* Appends the descriptors of the interface, of bulk out and of bulk in. */
void pl_usb_add_interface(pl_buf *out, uint16_t packet_bytes);

bool pl_usb_is_soft_reset(const pl_usb_setup *setup);
/* Carries out a request of the class. `answer` starts empty. False means a stall. */
bool pl_usb_printer_control(pl_usb_printer *printer, const pl_usb_setup *setup, pl_buf *answer);

#endif
