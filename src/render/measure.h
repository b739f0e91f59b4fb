/* The sizes of fields, for languages that lay out. Nothing is drawn and nothing is reported. */
#ifndef PL_RENDER_MEASURE_H
#define PL_RENDER_MEASURE_H

#include "label/label.h"

typedef struct pl_renderer pl_renderer;

/* The upright box: all the advances by the line's height. */
pl_size pl_measure_text(pl_renderer *renderer, const pl_text *text);
/* The upright box of the bars alone. False if the data cannot be encoded. */
bool pl_measure_barcode(pl_renderer *renderer, const pl_barcode *barcode, int32_t dpi,
                        pl_size *size);
/* What a field covers on the label, turned and with its readable line, before the layout. */
pl_rect pl_measure_field(pl_renderer *renderer, const pl_field *field, int32_t dpi);
/* Whether a download is a usable PL_FACE_TRUETYPE or PL_FACE_PCL font; if not, `why` says why. */
bool pl_font_file_check(pl_renderer *renderer, pl_face face, pl_span file, pl_buf *why);

#endif
