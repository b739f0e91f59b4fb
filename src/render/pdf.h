/* Rasters as the pages of a PDF, at their true size. */
#ifndef PL_RENDER_PDF_H
#define PL_RENDER_PDF_H

#include "base/bitmap.h"

typedef struct pl_pdf pl_pdf;
/* Takes the next bytes of the file; false if they could not be written. */
typedef bool (*pl_pdf_write)(void *context, pl_span bytes);

pl_pdf *pl_pdf_new(pl_pdf_write write, void *context);
void pl_pdf_add_page(pl_pdf *pdf, const pl_bitmap *raster, int32_t dpi);
/* Ends the file and frees `pdf`. False if any write failed. */
bool pl_pdf_finish(pl_pdf *pdf);

#endif
