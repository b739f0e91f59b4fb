/* cairo, loaded when a label first has a curve or a slanted line, or goes into a PDF. It brings a
 * dozen more libraries, most of them X11's, which would slow every start. */
#ifndef PL_RENDER_CAIRO_LIBRARY_H
#define PL_RENDER_CAIRO_LIBRARY_H

#include <cairo-pdf.h>

/* The functions in use, without their prefix. */
// clang-format off
#define PL_CAIRO_FUNCTIONS(each) \
    each(arc) \
    each(close_path) \
    each(create) \
    each(destroy) \
    each(fill) \
    each(image_surface_create) \
    each(image_surface_create_for_data) \
    each(image_surface_get_data) \
    each(image_surface_get_stride) \
    each(line_to) \
    each(mask) \
    each(move_to) \
    each(new_sub_path) \
    each(pattern_create_for_surface) \
    each(pattern_destroy) \
    each(pattern_set_filter) \
    each(pdf_surface_create_for_stream) \
    each(pdf_surface_set_metadata) \
    each(pdf_surface_set_size) \
    each(rectangle) \
    each(rel_line_to) \
    each(restore) \
    each(save) \
    each(scale) \
    each(set_antialias) \
    each(set_fill_rule) \
    each(set_line_cap) \
    each(set_line_join) \
    each(set_line_width) \
    each(set_miter_limit) \
    each(show_page) \
    each(status) \
    each(stroke) \
    each(surface_destroy) \
    each(surface_finish) \
    each(surface_mark_dirty) \
    each(surface_status) \
    each(translate) \
    each(version_string)
// clang-format on

#define PL_CAIRO_MEMBER(name) __typeof__(cairo_##name) *(name);
typedef struct pl_cairo {
    cairo_t *context; /* for its user to create and destroy */
    PL_CAIRO_FUNCTIONS(PL_CAIRO_MEMBER)
} pl_cairo;

/* Without the library the process ends, as it does without one that is linked. */
pl_cairo pl_cairo_load(void);

#endif
