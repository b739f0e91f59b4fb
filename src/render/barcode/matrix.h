/* What the matrix symbologies share. */
#ifndef PL_RENDER_BARCODE_MATRIX_H
#define PL_RENDER_BARCODE_MATRIX_H

#include "render/barcode/library.h"

/* The barcode's data as zint is to take it. */
typedef struct pl_message {
    pl_span bytes;
    int input_mode;
} pl_message;

/* Data that starts with FNC1 is GS1 data. Also sets the encoder's data. */
pl_message pl_matrix_message(pl_encoder *encoder);

#endif
