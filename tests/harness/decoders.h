/* Barcode decoders that share no code with Platen's encoders: ZBar, and ZXing's command-line tool.
 */
#ifndef HARNESS_DECODERS_H
#define HARNESS_DECODERS_H

#include "base/buf.h"

#include <zbar.h>

enum { GREY_BLACK = 0, GREY_WHITE = 255 };

/* A byte for each pixel. */
typedef struct grey_image {
    int32_t width, height;
    uint8_t *pixels;
} grey_image;

/* Each appends what it reads, or nothing. An EAN add-on follows its number. */
void read_with_zbar(const grey_image *image, zbar_symbol_type_t type, pl_buf *reading);
/* With `pure` the image is taken to hold the upright symbol and nothing else. */
void read_with_zxing(const grey_image *image, const char *format, bool pure, pl_buf *reading);

#endif
