/* The USB printers that are attached to this machine, through libusb. A target chooses among them:
 * [VENDOR:PRODUCT][?serial=TEXT&port=BUS-PORT]. */
#ifndef PL_IO_USB_ATTACHED_H
#define PL_IO_USB_ATTACHED_H

#include "io/remote/remote.h"

#include <libusb.h>

/* A printer whose interface is claimed. It owns the context and the handle. */
typedef struct pl_usb_claim {
    libusb_context *context;
    libusb_device_handle *handle;
    int interface;
    uint8_t out, in; /* endpoints; `in` is 0 if the printer cannot answer */
    int in_packet_bytes;
} pl_usb_claim;

bool pl_usb_target_check(const char *target, pl_buf *error);
void pl_usb_list(pl_remote_found *found, void *context);
/* Takes the one printer that the target names away from the kernel's driver. */
bool pl_usb_claim_open(pl_usb_claim *claim, const char *target, pl_buf *error);
/* Gives it back. No transfer may be under way. */
void pl_usb_claim_close(pl_usb_claim *claim);

#endif
