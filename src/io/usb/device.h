/* The standard requests of USB 2.0, chapter 9, for a high-speed printer. USB/IP needs them; for the
 * gadget the kernel answers them. No I/O. */
#ifndef PL_IO_USB_DEVICE_H
#define PL_IO_USB_DEVICE_H

#include "io/usb/printer_class.h"

/* {printer} is one that has just been plugged in. */
typedef struct pl_usb_device {
    pl_usb_printer *printer;
    uint8_t configuration;
    bool out_halted, in_halted;
} pl_usb_device;

/* Carries out any request, the class's too. `answer` starts empty. False means a stall. */
bool pl_usb_device_control(pl_usb_device *device, const pl_usb_setup *setup, pl_buf *answer);

#endif
