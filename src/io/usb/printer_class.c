#include "io/usb/printer_class.h"

#include <linux/usb/ch9.h>

enum { CLASS_READ = USB_DIR_IN | USB_TYPE_CLASS | USB_RECIP_INTERFACE };

pl_usb_setup pl_usb_setup_read(const uint8_t bytes[PL_USB_SETUP_BYTES]) {
    return (pl_usb_setup){.type = bytes[0],
                          .request = bytes[1],
                          .value = (uint16_t)(bytes[2] | bytes[3] << 8),
                          .index = (uint16_t)(bytes[4] | bytes[5] << 8),
                          .length = (uint16_t)(bytes[6] | bytes[7] << 8)};
}

void pl_usb_add_number(pl_buf *out, uint32_t value, size_t len) {
    for (size_t i = 0; i < len; i++) {
        pl_buf_add_byte(out, (uint8_t)(value >> 8 * i));
    }
}

static void add_endpoint(pl_buf *out, uint8_t address, uint16_t packet_bytes) {
    const uint8_t head[] = {USB_DT_ENDPOINT_SIZE, USB_DT_ENDPOINT, address, USB_ENDPOINT_XFER_BULK};
    pl_buf_add(out, (pl_span){head, sizeof head});
    pl_usb_add_number(out, packet_bytes, 2);
    pl_buf_add_byte(out, 0);
}

void pl_usb_add_interface(pl_buf *out, uint16_t packet_bytes) {
    static const struct usb_interface_descriptor interface = {
        .bLength = USB_DT_INTERFACE_SIZE,
        .bDescriptorType = USB_DT_INTERFACE,
        .bNumEndpoints = 2,
        .bInterfaceClass = USB_CLASS_PRINTER,
        .bInterfaceSubClass = PL_USB_PRINTER_SUBCLASS,
        .bInterfaceProtocol = PL_USB_TWO_WAY,
    };
    pl_buf_add(out, (pl_span){(const uint8_t *)&interface, sizeof interface});
    add_endpoint(out, PL_USB_OUT_ENDPOINT, packet_bytes);
    add_endpoint(out, PL_USB_IN_ENDPOINT, packet_bytes);
}

/* IEEE 1284's length comes first, high byte first, and counts itself. */
static void add_device_id(const pl_model *model, pl_buf *answer) {
    const pl_span id = pl_span_head(pl_span_of(model->ieee1284), UINT16_MAX - 2);
    pl_buf_add_byte(answer, (uint8_t)((id.len + 2) >> 8));
    pl_buf_add_byte(answer, (uint8_t)(id.len + 2));
    pl_buf_add(answer, id);
}

static uint8_t port_status(const pl_status *status) {
    const bool empty = (status->stopping & PL_FAULT_BIT(PL_FAULT_PAPER_OUT)) != 0;
    return (uint8_t)((empty ? PL_USB_PAPER_EMPTY : 0) |
                     (status->state != PL_STATE_PAUSED ? PL_USB_SELECTED : 0) |
                     (status->state != PL_STATE_ERROR ? PL_USB_NO_ERROR : 0));
}

/* Version 1.0 of the class sends it to "other", as Linux still does, and 1.1 to the interface. */
bool pl_usb_is_soft_reset(const pl_usb_setup *setup) {
    return setup->request == PL_USB_SOFT_RESET && setup->length == 0 &&
           (setup->type == (USB_TYPE_CLASS | USB_RECIP_INTERFACE) ||
            setup->type == (USB_TYPE_CLASS | USB_RECIP_OTHER));
}

bool pl_usb_printer_control(pl_usb_printer *printer, const pl_usb_setup *setup, pl_buf *answer) {
    if (pl_usb_is_soft_reset(setup)) {
        pl_buf_close(&printer->replies);
        printer->hooks->flush(printer->context);
    } else if (setup->type == CLASS_READ && setup->request == PL_USB_GET_DEVICE_ID) {
        add_device_id(printer->model, answer);
    } else if (setup->type == CLASS_READ && setup->request == PL_USB_GET_PORT_STATUS) {
        const pl_status status = printer->hooks->status(printer->context);
        pl_buf_add_byte(answer, port_status(&status));
    } else {
        return false;
    }
    pl_buf_truncate(answer, PL_MIN(answer->len, setup->length));
    return true;
}
