/* Texts that print on top of each other. */
#include "render/paper/inspection.h"

#include <stdlib.h>

/* Glyph shapes differ from the printer's, so the boxes must share a good part of a line's height,
 * both across and along it. */
enum { SHARED_PARTS = 3, DOUBLE_STRIKE_DOTS = 3 };

static int compare_tops(const void *left, const void *right) {
    const pl_imprint *a = *(const pl_imprint *const *)left;
    const pl_imprint *b = *(const pl_imprint *const *)right;
    return a->ink.y != b->ink.y ? (a->ink.y > b->ink.y) - (a->ink.y < b->ink.y) : (a > b) - (a < b);
}

/* Watermarks, knock-outs and texts that clear their ground are meant to lie on others. */
static bool is_plain_text(const pl_inspection *inspection, const pl_imprint *imprint) {
    const pl_field *field = imprint->field;
    return field->kind == PL_FIELD_TEXT && field->ink != PL_INK_WHITE &&
           field->text.style.grey == 0 &&
           !pl_rect_empty(pl_rect_intersect(imprint->ink, inspection->printable));
}

static int32_t line_height(const pl_inspection *inspection, const pl_imprint *text) {
    return pl_field_turn(inspection, text->field) % 2 == 0 ? text->ink.h : text->ink.w;
}

/* The same text again, a dot or two away, is how a job makes it bold. */
static bool is_double_strike(const pl_imprint *a, const pl_imprint *b) {
    return abs(a->ink.x - b->ink.x) <= DOUBLE_STRIKE_DOTS &&
           abs(a->ink.y - b->ink.y) <= DOUBLE_STRIKE_DOTS &&
           pl_span_equal(a->field->text.utf8, b->field->text.utf8);
}

/* True if it reports. */
static bool compare(const pl_inspection *inspection, const pl_imprint *a, const pl_imprint *b) {
    pl_rect shared = pl_rect_intersect(a->ink, b->ink);
    if (pl_rect_empty(shared)) {
        return false;
    }
    int32_t height = PL_MIN(line_height(inspection, a), line_height(inspection, b));
    if (PL_MIN(shared.w, shared.h) > height / SHARED_PARTS && !is_double_strike(a, b)) {
        const pl_field *earlier = (a < b ? a : b)->field;
        const pl_field *later = (a < b ? b : a)->field;
        pl_report(inspection->sink, PL_WARNING, PL_CODE_OVERLAPPING_TEXT, later->pos,
                  "the %s overlaps the %s on line %u by %d x %d dots",
                  pl_field_describe(later).text, pl_field_describe(earlier).text, earlier->pos.line,
                  shared.w, shared.h);
        return true;
    }
    return false;
}

void pl_check_overlaps(const pl_inspection *inspection) {
    /* A text meets only those that start before it ends, and never very many of them. */
    enum { MOST_NEIGHBOURS = 200 };
    const pl_imprint **texts = pl_alloc(inspection->count, sizeof *texts);
    size_t count = 0;
    for (size_t i = 0; i < inspection->count; i++) {
        if (is_plain_text(inspection, &inspection->imprints[i])) {
            texts[count++] = &inspection->imprints[i];
        }
    }
    qsort(texts, count, sizeof *texts, compare_tops);
    size_t findings = 0;
    for (size_t i = 0; i < count && findings < PL_MOST_FINDINGS; i++) {
        int32_t bottom = texts[i]->ink.y + texts[i]->ink.h;
        size_t end = PL_MIN(count, i + MOST_NEIGHBOURS);
        for (size_t k = i + 1; k < end && texts[k]->ink.y < bottom && findings < PL_MOST_FINDINGS;
             k++) {
            findings += compare(inspection, texts[i], texts[k]);
        }
    }
    free(texts);
}
