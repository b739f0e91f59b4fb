#include "render/text/stroke.h"

#include "render/vector.h"

#include <hersheyfont.h>
#include <math.h>
#include <stdlib.h>

/* In the font's units, which count up from the baseline. */
enum { EM = 29, CAP_HEIGHT = 21, ASCENT = 22, LONGEST_STEP = 5 };
static const double SLANT = 0.2;
static const double RIGHT_ANGLE_MITRE = 1.5; /* sharper corners are bevelled */

typedef struct point {
    double x, y;
} point;

/* A straight line without ends. */
typedef struct side {
    point through, heading;
} side;

typedef struct pen_work {
    const struct hershey_glyph *lines;
    const pl_glyph_request *request;
    double x, y;           /* of the font's origin on the bitmap */
    double unit_x, unit_y; /* dots to a unit */
} pen_work;

static point point_of(struct hershey_vertex vertex) {
    return (point){vertex.x, vertex.y};
}

/* Brackets and descenders are drawn in, so that capitals fill most of the line. */
static double height_of(point vertex) {
    return vertex.y > CAP_HEIGHT ? CAP_HEIGHT + (vertex.y - CAP_HEIGHT) / 4.0
           : vertex.y < 0        ? vertex.y * 0.75
                                 : vertex.y;
}

static double across(const pl_glyph_request *request, point vertex) {
    return vertex.x + (request->italic ? height_of(vertex) * SLANT : 0);
}

pl_proportions pl_stroke_proportions(struct hershey_font *font) {
    double descent = 0;
    for (const struct hershey_path *path = font->glyphs['p'].paths; path; path = path->next) {
        for (size_t i = 0; i < path->nverts; i++) {
            descent = fmax(descent, -height_of(point_of(path->verts[i])) / EM);
        }
    }
    double width = fmax((font->glyphs['0'].width + font->glyphs['H'].width) / 2.0, 1) / EM;
    double ascent = (double)ASCENT / EM;
    return (pl_proportions){ascent, descent, ascent, descent, width, width};
}

static void add_point(const pl_cairo *cairo, const pen_work *work, point at) {
    cairo->line_to(cairo->context, work->x + across(work->request, at) * work->unit_x,
                   work->y - height_of(at) * work->unit_y);
}

/* The short steps of a curve go straight, upright or at 45 degrees. A long stroke keeps its slope.
 */
static point heading_of(const struct hershey_vertex *from) {
    int dx = from[1].x - from->x;
    int dy = from[1].y - from->y;
    if (PL_MAX(abs(dx), abs(dy)) > LONGEST_STEP) {
        int length = PL_MAX(abs(dx), abs(dy));
        return (point){(double)dx / length, (double)dy / length};
    }
    return (point){2 * abs(dx) > abs(dy) ? copysign(1, dx) : 0,
                   2 * abs(dy) > abs(dx) ? copysign(1, dy) : 0};
}

/* Takes the steps that share a heading, and gives the line through their middle. */
static side take_side(const struct hershey_vertex **at, const struct hershey_vertex *last) {
    side found = {.heading = heading_of(*at)};
    double total = 0;
    for (; *at < last; (*at)++) {
        point heading = heading_of(*at);
        if (heading.x != found.heading.x || heading.y != found.heading.y) {
            break;
        }
        point from = point_of(**at);
        point to = point_of((*at)[1]);
        double weight = fmax(fabs(to.x - from.x) + fabs(to.y - from.y), 1);
        found.through.x += weight * (from.x + to.x) / 2;
        found.through.y += weight * (from.y + to.y) / 2;
        total += weight;
    }
    found.through = (point){found.through.x / total, found.through.y / total};
    return found;
}

/* Where two sides cross, or `near` if that is far from it or nowhere. */
static point crossing(side a, side b, point near) {
    double turn = a.heading.x * b.heading.y - a.heading.y * b.heading.x;
    if (turn == 0) {
        return near;
    }
    double along =
        ((b.through.x - a.through.x) * b.heading.y - (b.through.y - a.through.y) * b.heading.x) /
        turn;
    point at = {a.through.x + along * a.heading.x, a.through.y + along * a.heading.y};
    return fabs(at.x - near.x) + fabs(at.y - near.y) <= LONGEST_STEP ? at : near;
}

static point end_of(side line, point near) {
    return crossing(line, (side){near, {line.heading.y, -line.heading.x}}, near);
}

/* Straightens a path's curves into the sides of an octagon. */
static void add_angular(const pl_cairo *cairo, const pen_work *work,
                        const struct hershey_path *path) {
    const struct hershey_vertex *at = path->verts;
    const struct hershey_vertex *last = at + path->nverts - 1;
    side current = take_side(&at, last);
    add_point(cairo, work, end_of(current, point_of(path->verts[0])));
    while (at < last) {
        point corner = point_of(*at);
        side next = take_side(&at, last);
        add_point(cairo, work, crossing(current, next, corner));
        current = next;
    }
    add_point(cairo, work, end_of(current, point_of(*last)));
}

static void draw_lines(const pl_cairo *cairo, const void *context) {
    const pen_work *work = context;
    bool angular = work->request->angular;
    /* The two crossing curves of the font's 8 do not straighten well. */
    static const point EIGHT[] = {{7, 12},  {4, 15},  {4, 18}, {7, 21}, {13, 21}, {16, 18},
                                  {16, 15}, {13, 12}, {7, 12}, {3, 8},  {3, 3},   {6, 0},
                                  {14, 0},  {17, 3},  {17, 8}, {13, 12}};
    bool own_shape = angular && work->request->character == '8';
    for (size_t i = 0; own_shape && i < PL_COUNT(EIGHT); i++) {
        add_point(cairo, work, EIGHT[i]);
    }
    const struct hershey_path *path = own_shape ? NULL : work->lines->paths;
    for (; path != NULL; path = path->next) {
        cairo->new_sub_path(cairo->context);
        if (angular && path->nverts > 2) {
            add_angular(cairo, work, path);
            continue;
        }
        for (size_t i = 0; i < path->nverts; i++) {
            add_point(cairo, work, point_of(path->verts[i]));
        }
    }
    cairo->scale(cairo->context, work->request->pen_x, work->request->pen_y);
    cairo->set_line_width(cairo->context, 1);
    cairo->set_line_cap(cairo->context, CAIRO_LINE_CAP_ROUND);
    cairo->set_line_join(cairo->context, angular ? CAIRO_LINE_JOIN_MITER : CAIRO_LINE_JOIN_ROUND);
    cairo->set_miter_limit(cairo->context, RIGHT_ANGLE_MITRE);
    cairo->stroke(cairo->context);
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
            left = fmin(left, across(request, point_of(path->verts[i])));
            right = fmax(right, across(request, point_of(path->verts[i])));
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
