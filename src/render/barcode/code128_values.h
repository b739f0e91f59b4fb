/* Code 128's symbol values from bytes and function tokens. zint 2.11 can neither force a subset nor
 * place a function code, and both decide the width on paper. */
#ifndef PL_RENDER_BARCODE_CODE128_VALUES_H
#define PL_RENDER_BARCODE_CODE128_VALUES_H

#include "render/barcode/encoder.h"

/* Appends the start character and the data characters to `values`, and what a scanner reads in them
 * to the encoder's data. */
bool pl_code128_values(pl_encoder *encoder, const uint16_t *tokens, size_t count, pl_buf *values);

#endif
