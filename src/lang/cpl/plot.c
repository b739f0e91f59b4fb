#include "lang/cpl/plot.h"

#include <stdlib.h>

enum { QUARTER_TURN = 90 };

void pl_cpl_plot_close(cpl_plot *plot) {
    pl_buf_close(&plot->text);
    pl_buf_close(&plot->readable);
    pl_qr_data_close(&plot->qr);
    free(plot->tokens);
}

void pl_cpl_add(cpl_plot *plot, pl_field field) {
    field.pos = plot->pos;
    field.x += plot->pen.x_offset;
    pl_add_field(plot->checks, plot->label, &field);
}

/* The manual's "lower left corner" is the field's own, as one reads it. Every rotation but 180
 * degrees therefore lies to the right of x, and every one but 270 below y. */
void pl_cpl_turn(pl_field *field, pl_rotation rotation) {
    field->rotation = rotation;
    field->align_y =
        rotation == PL_ROTATE_90 || rotation == PL_ROTATE_180 ? PL_ALIGN_END : PL_ALIGN_START;
}

pl_span pl_cpl_token(pl_args *args, const char *name) {
    const pl_span before = pl_span_trim_left(args->rest);
    const pl_span word = pl_args_word(args, name);
    args->last = pl_span_head(word, pl_span_find_byte(word, '('));
    args->rest = pl_span_skip(before, args->last.len);
    return args->last;
}

size_t pl_cpl_brackets(pl_args *args, pl_args *list) {
    const pl_span rest = pl_span_trim_left(args->rest);
    *list = *args;
    list->separators = ",";
    list->rest = pl_span_head(rest, 0);
    if (!pl_span_starts(rest, "(")) {
        return 0;
    }
    const size_t close = pl_span_find_byte(rest, ')');
    if (close == PL_NOT_FOUND) {
        args->last = rest;
        pl_args_fail(args, "the bracket is never closed");
        return 0;
    }
    list->rest = pl_span_skip(pl_span_head(rest, close), 1);
    args->rest = pl_span_skip(rest, close + 1);
    size_t count = pl_args_more(list) ? 1 : 0;
    for (size_t i = 0; i < list->rest.len; i++) {
        count += list->rest.data[i] == ',';
    }
    return count;
}

void pl_cpl_brackets_end(pl_args *args, pl_args *list) {
    args->failed |= !pl_args_end(list);
}

int32_t pl_cpl_coordinate(pl_args *args, const char *name) {
    return pl_args_int(args, name, -CPL_COORDINATE_MAX, CPL_COORDINATE_MAX);
}

pl_rotation pl_cpl_degrees(pl_args *args) {
    const int32_t degrees = pl_args_optional(args, "the rotation", INT32_MIN, INT32_MAX, 0);
    if (degrees < 0 || degrees > PL_ROTATE_270 * QUARTER_TURN || degrees % QUARTER_TURN != 0) {
        pl_args_fail(args, "the rotation must be 0, 90, 180 or 270, not %d", degrees);
        return PL_ROTATE_0;
    }
    return (pl_rotation)(degrees / QUARTER_TURN);
}

pl_span pl_cpl_name(pl_args *args) {
    const pl_span word = pl_args_word(args, "the name");
    const pl_span name = pl_span_head(word, CPL_NAME_MAX);
    if (name.len < word.len) {
        pl_args_warn(args, PL_CODE_BAD_PARAMETER, "a name has at most %d characters; using '%s'",
                     CPL_NAME_MAX, pl_span_show(name).text);
    }
    return name;
}

void pl_cpl_quoted(pl_args *args, const char *name, pl_buf *out) {
    const pl_span rest = args->last = pl_span_trim_left(args->rest);
    if (!pl_span_starts(rest, "\"")) {
        pl_args_fail(args, "%s must stand in double quotes", name);
        return;
    }
    size_t at = 1;
    for (; at < rest.len && rest.data[at] != '"'; at++) {
        const uint8_t next = at + 1 < rest.len ? rest.data[at + 1] : 0;
        const bool escape =
            rest.data[at] == '\\' && (next == 'n' || next == 'r' || next == '"' || next == '\\');
        at += escape;
        pl_buf_add_byte(out, escape && next == 'n'   ? '\n'
                             : escape && next == 'r' ? '\r'
                                                     : rest.data[at]);
    }
    if (at == rest.len) {
        pl_args_warn(args, PL_CODE_SLOPPY_SYNTAX, "%s has no closing quote", name);
    }
    args->rest = pl_span_skip(rest, at + 1);
}
