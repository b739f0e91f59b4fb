/* The data field of a QR code in CPCL and CPL: a prefix such as `MA,` or `H0M,` with the level, the
 * mask and the input mode, then the data, which in manual mode is a list of segments. */
#ifndef PL_LANG_QR_DATA_H
#define PL_LANG_QR_DATA_H

#include "base/event.h"
#include "label/barcode.h"

/* Owns what a barcode that was read through it points to. {0} is empty; it can be used again. */
typedef struct pl_qr_data {
    pl_buf bytes;
    pl_qr_segment *segments;
    size_t segment_count, segment_capacity;
} pl_qr_data;

/* Sets the barcode's data, level, mask and segments. A field without a prefix is all data, at level
 * M, with a warning. False, after an error at `pos`, if the field cannot be read. */
bool pl_qr_data_read(pl_qr_data *qr, const pl_sink *sink, pl_pos pos, pl_span field,
                     pl_barcode *barcode);
/* How many more bytes a counted (Bnnnn) segment at the end of `field` still wants. */
size_t pl_qr_data_missing(pl_span field);
void pl_qr_data_close(pl_qr_data *qr);

#endif
