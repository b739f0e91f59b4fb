/* Barcodes to upright drawings. An encoder keeps its working memory and serves one thread. It owns
 * the drawing, which lasts until the next call. */
#ifndef PL_RENDER_BARCODE_BARCODE_H
#define PL_RENDER_BARCODE_BARCODE_H

#include "base/event.h"
#include "base/limits.h"
#include "label/barcode.h"

enum { PL_CAPTIONS_MAX = 6 };

/* A piece of the readable line. The point of the text's box that the two alignments name is put at
 * (x, y). */
typedef struct pl_caption {
    pl_text text;
    int32_t x, y;
    pl_align align_x, align_y;
} pl_caption;

/* Coordinates count from the top left corner of the bars' box, and may be negative. */
typedef struct pl_barcode_drawing {
    pl_size size;          /* the bars' box, by which the field is aligned */
    const pl_bitmap *dots; /* at (0, 0); long guard bars make it taller than the box */
    pl_caption captions[PL_CAPTIONS_MAX];
    size_t caption_count;
    pl_span data;       /* what a scanner reads, as valid UTF-8 */
    pl_rect quiet;      /* the bars with the white space that they need around them */
    int64_t black_dots; /* within the box */
} pl_barcode_drawing;

typedef struct pl_barcode_encoder pl_barcode_encoder;

pl_barcode_encoder *pl_barcode_encoder_new(const pl_limits *limits);
void pl_barcode_encoder_free(pl_barcode_encoder *encoder);

/* NULL if the barcode cannot be encoded. The cause, and whatever had to be corrected, is reported
 * at `pos` to `sink`, which may be NULL. */
const pl_barcode_drawing *pl_barcode_draw(pl_barcode_encoder *encoder, const pl_barcode *barcode,
                                          int32_t dpi, pl_pos pos, const pl_sink *sink);

/* Appends the versions of the libraries that decide the bars, a "name version" a line. */
void pl_barcode_versions(pl_buf *out);

#endif
