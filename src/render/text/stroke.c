#include "render/text/stroke.h"

#include "render/vector.h"

#include <hersheyfont.h>
#include <math.h>
#include <stdlib.h>

/* In the font's units, which count up from the baseline. */
enum { EM = 29, CAP_HEIGHT = 21, ASCENT = 22, CORNER_DEPTH = 1 };
static const double SLANT = 0.2;

typedef struct pen_work {
    const struct hershey_glyph *lines;
    const pl_glyph_request *request;
    double x, y;           /* of the font's origin on the bitmap */
    double unit_x, unit_y; /* dots to a unit */
} pen_work;

/* Brackets and descenders are drawn in, so that capitals fill most of the line. */
static double height_of(struct hershey_vertex vertex) {
    return vertex.y > CAP_HEIGHT ? CAP_HEIGHT + (vertex.y - CAP_HEIGHT) / 4.0
           : vertex.y < 0        ? vertex.y * 0.75
                                 : vertex.y;
}

static double across(const pl_glyph_request *request, struct hershey_vertex vertex) {
    return vertex.x + (request->italic ? height_of(vertex) * SLANT : 0);
}

pl_proportions pl_stroke_proportions(struct hershey_font *font) {
    double descent = 0;
    for (const struct hershey_path *path = font->glyphs['p'].paths; path; path = path->next) {
        for (size_t i = 0; i < path->nverts; i++) {
            descent = fmax(descent, -height_of(path->verts[i]) / EM);
        }
    }
    double width = fmax((font->glyphs['0'].width + font->glyphs['H'].width) / 2.0, 1) / EM;
    double ascent = (double)ASCENT / EM;
    return (pl_proportions){ascent, descent, ascent, descent, width, width};
}

static void add_point(cairo_t *cairo, const pen_work *work, struct hershey_vertex vertex) {
    cairo_line_to(cairo, work->x + across(work->request, vertex) * work->unit_x,
                  work->y - height_of(vertex) * work->unit_y);
}

/* Keeps of a curve only the points that stand out from its chord, which cuts its corners. */
static void add_corners(cairo_t *cairo, const pen_work *work, const struct hershey_vertex *first,
                        const struct hershey_vertex *last) {
    double dx = last->x - first->x;
    double dy = last->y - first->y;
    double chord = sqrt(dx * dx + dy * dy);
    const struct hershey_vertex *corner = NULL;
    double deepest = CORNER_DEPTH * 1.5;
    for (const struct hershey_vertex *point = first + 1; point < last; point++) {
        double px = point->x - first->x;
        double py = point->y - first->y;
        double depth = chord > 0 ? fabs(px * dy - py * dx) / chord : 2 * sqrt(px * px + py * py);
        if (depth > deepest) {
            deepest = depth;
            corner = point;
        }
    }
    if (corner != NULL) {
        add_corners(cairo, work, first, corner);
        add_corners(cairo, work, corner, last);
    } else {
        add_point(cairo, work, *last);
    }
}

static void draw_lines(cairo_t *cairo, const void *context) {
    const pen_work *work = context;
    bool angular = work->request->angular;
    for (const struct hershey_path *path = work->lines->paths; path; path = path->next) {
        cairo_new_sub_path(cairo);
        for (size_t i = 0; i < (angular ? PL_MIN(path->nverts, 1U) : path->nverts); i++) {
            add_point(cairo, work, path->verts[i]);
        }
        if (angular && path->nverts > 1) {
            add_corners(cairo, work, path->verts, path->verts + path->nverts - 1);
        }
    }
    cairo_scale(cairo, work->request->pen_x, work->request->pen_y);
    cairo_set_line_width(cairo, 1);
    cairo_set_line_cap(cairo, angular ? CAIRO_LINE_CAP_SQUARE : CAIRO_LINE_CAP_ROUND);
    cairo_set_line_join(cairo, angular ? CAIRO_LINE_JOIN_BEVEL : CAIRO_LINE_JOIN_ROUND);
    cairo_stroke(cairo);
}

bool pl_stroke_glyph(const pl_typeface *typeface, const pl_glyph_request *request,
                     pl_glyph *glyph) {
    if (request->character < ' ' || request->character > '~') {
        return false;
    }
    const struct hershey_glyph *lines = &typeface->strokes->glyphs[request->character];
    const pl_proportions *proportions = &typeface->proportions;
    double left = lines->width / 2.0;
    double right = left;
    for (const struct hershey_path *path = lines->paths; path; path = path->next) {
        for (size_t i = 0; i < path->nverts; i++) {
            left = fmin(left, across(request, path->verts[i]));
            right = fmax(right, across(request, path->verts[i]));
        }
    }
    /* The pen's own width comes out of the letter, so a bolder one stays in the same box. */
    double line = (proportions->ascent + proportions->descent) * request->em_y;
    double advance = lines->width * request->em_x / EM;
    advance = request->cell > 0 ? fmin(advance, request->cell) : advance;
    double full_width = (right - left) * advance / PL_MAX(lines->width, 1);
    double room = fmax(advance - request->pen_x * 1.25 - 1, full_width / 2);
    bool joined = left <= 0 || right >= lines->width;
    double width = joined ? full_width : fmin(full_width, room);
    pen_work work = {
        .lines = lines,
        .request = request,
        .unit_x = right > left ? width / (right - left) : 0,
        .unit_y = request->em_y / EM * (1 - request->pen_y / fmax(line, request->pen_y)),
    };
    *glyph = (pl_glyph){
        .advance = (int32_t)lround(joined ? advance : fmax(advance, width + request->pen_x + 1))};
    if (request->advance_only || lines->paths == NULL) {
        return true;
    }
    int32_t margin_x = (int32_t)ceil(request->pen_x) + 1;
    int32_t margin_y = (int32_t)ceil(request->pen_y) + 1;
    double start = joined ? left * work.unit_x : (glyph->advance - width) / 2;
    glyph->left = (int32_t)lround(start - request->pen_x / 2) - margin_x;
    glyph->top = -margin_y;
    work.x = margin_x + request->pen_x / 2 - left * work.unit_x;
    work.y =
        margin_y + request->pen_y / 2 + round(request->baseline * work.unit_y * EM / request->em_y);
    glyph->dots = pl_bitmap_new((int32_t)width + 3 * margin_x, (int32_t)line + 3 * margin_y);
    pl_vector_draw(glyph->dots, pl_raster_bounds(glyph->dots), draw_lines, &work);
    pl_glyph_trim(glyph);
    return true;
}
