#include "render/pdf.h"

#include "base/mem.h"
#include "render/vector.h"

#include <stdlib.h>

enum { POINTS_PER_INCH = 72, PIECE_DOTS = 16384 /* a cairo surface has at most 32767 */ };

struct pl_pdf {
    pl_pdf_write write;
    void *context;
    pl_cairo cairo;
    cairo_surface_t *surface;
    bool failed;
};

static cairo_status_t forward(void *context, const unsigned char *data, unsigned int len) {
    pl_pdf *pdf = context;
    pdf->failed = pdf->failed || !pdf->write(pdf->context, (pl_span){data, len});
    return pdf->failed ? CAIRO_STATUS_WRITE_ERROR : CAIRO_STATUS_SUCCESS;
}

pl_pdf *pl_pdf_new(pl_pdf_write write, void *context) {
    pl_pdf *pdf = pl_alloc(1, sizeof *pdf);
    pdf->write = write;
    pdf->context = context;
    pdf->cairo = pl_cairo_load();
    const pl_cairo *cairo = &pdf->cairo;
    pdf->surface =
        cairo->pdf_surface_create_for_stream(forward, pdf, POINTS_PER_INCH, POINTS_PER_INCH);
    cairo->pdf_surface_set_metadata(pdf->surface, CAIRO_PDF_METADATA_CREATOR, "Platen");
    /* Else cairo writes the time of day, and no two runs give the same file. */
    cairo->pdf_surface_set_metadata(pdf->surface, CAIRO_PDF_METADATA_CREATE_DATE, "");
    return pdf;
}

/* As a stencil, which stays one bit a dot in the file. */
static void add_piece(const pl_cairo *cairo, const pl_bitmap *raster, int32_t x, int32_t y) {
    int32_t width = PL_MIN(PIECE_DOTS, raster->width - x);
    int32_t height = PL_MIN(PIECE_DOTS, raster->height - y);
    cairo_surface_t *stencil = cairo->image_surface_create(CAIRO_FORMAT_A1, width, height);
    uint8_t *row = cairo->image_surface_get_data(stencil);
    for (int32_t line = 0; row != NULL && line < height; line++) {
        pl_vector_reorder(row, pl_bitmap_row(raster, y + line) + x / 8, ((size_t)width + 7) / 8);
        row += cairo->image_surface_get_stride(stencil);
    }
    cairo->surface_mark_dirty(stencil);
    cairo_pattern_t *pattern = cairo->pattern_create_for_surface(stencil);
    cairo->pattern_set_filter(pattern, CAIRO_FILTER_NEAREST);
    cairo->save(cairo->context);
    cairo->translate(cairo->context, x, y);
    cairo->mask(cairo->context, pattern);
    cairo->restore(cairo->context);
    cairo->pattern_destroy(pattern);
    cairo->surface_destroy(stencil);
}

void pl_pdf_add_page(pl_pdf *pdf, const pl_bitmap *raster, int32_t dpi) {
    pl_cairo *cairo = &pdf->cairo;
    double points_per_dot = (double)POINTS_PER_INCH / dpi;
    cairo->pdf_surface_set_size(pdf->surface, raster->width * points_per_dot,
                                raster->height * points_per_dot);
    cairo->context = cairo->create(pdf->surface);
    cairo->scale(cairo->context, points_per_dot, points_per_dot);
    for (int32_t y = 0; y < raster->height; y += PIECE_DOTS) {
        for (int32_t x = 0; x < raster->width; x += PIECE_DOTS) {
            add_piece(cairo, raster, x, y);
        }
    }
    cairo->show_page(cairo->context);
    pdf->failed = pdf->failed || cairo->status(cairo->context) != CAIRO_STATUS_SUCCESS;
    cairo->destroy(cairo->context);
}

bool pl_pdf_finish(pl_pdf *pdf) {
    const pl_cairo *cairo = &pdf->cairo;
    cairo->surface_finish(pdf->surface);
    bool written = !pdf->failed && cairo->surface_status(pdf->surface) == CAIRO_STATUS_SUCCESS;
    cairo->surface_destroy(pdf->surface);
    free(pdf);
    return written;
}
