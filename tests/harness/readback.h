/* Reads a label's barcodes from its dots, and compares them with what its event says. */
#ifndef HARNESS_READBACK_H
#define HARNESS_READBACK_H

#include "base/event.h"

typedef enum readback {
    READBACK_AGREES,
    READBACK_DIFFERS,
    READBACK_NO_DECODER,
} readback;

/* The field lies within the raster. On a difference `reading` has what a decoder read, if any. */
readback read_back(const pl_bitmap *raster, const pl_field_info *field, pl_buf *reading);

#endif
