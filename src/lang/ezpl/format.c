#include "lang/ezpl/format.h"

#include "lang/ezpl/interpreter.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

pl_ezpl_format *pl_ezpl_format_new(pl_ezpl_firmware *firmware) {
    pl_ezpl_format *format = pl_alloc(1, sizeof *format);
    firmware->decodes_no_more = false;
    format->refs = 1;
    format->firmware = firmware;
    format->fixed.dpi = firmware->env->model->dpi;
    return format;
}

pl_blob *pl_ezpl_font_file(const pl_ezpl_field *field) {
    return field->field.kind == PL_FIELD_TEXT ? field->field.text.style.font.file : NULL;
}

static void free_format(pl_ezpl_format *format) {
    for (size_t i = 0; i < format->field_count; i++) {
        pl_blob_unref(pl_ezpl_font_file(&format->fields[i]));
        pl_blob_unref(format->fields[i].encoding.table);
    }
    for (size_t i = 0; i < format->variable_count; i++) {
        pl_buf_close(&format->variables[i].input);
        pl_buf_close(&format->variables[i].value);
    }
    for (size_t i = 0; i < PL_EZPL_COUNTERS; i++) {
        pl_buf_close(&format->counters[i].shown);
        pl_buf_close(&format->counters[i].next);
    }
    pl_blob_unref(format->cursor.file);
    pl_label_close(&format->fixed);
    free(format->fields);
    free(format->steps);
    free(format->variables);
    free(format);
}

void pl_ezpl_format_assign(pl_ezpl_format **holder, pl_ezpl_format *format) {
    if (format != NULL) {
        format->refs++;
    }
    if (*holder != NULL && --(*holder)->refs == 0) {
        free_format(*holder);
    }
    *holder = format;
}

pl_span pl_ezpl_format_keep(pl_ezpl_format *format, pl_span bytes) {
    return pl_arena_copy(&format->fixed.arena, bytes);
}

static bool has_room(const pl_ezpl_format *format, size_t count) {
    const pl_env *env = format->firmware->env;
    if (count >= (size_t)env->limits->fields) {
        pl_report(env->sink, PL_ERROR, PL_CODE_LIMIT_EXCEEDED, format->fixed.pos,
                  "the label has more than %" PRId64 " fields (fields); the rest are left out",
                  env->limits->fields);
    }
    return count < (size_t)env->limits->fields;
}

/* Moves the anchor along the line, to where the variable's width puts the text. */
static void justify(pl_field *field, const pl_ezpl_variable *variable) {
    static const int32_t along_x[] = {1, 0, -1, 0};
    static const int32_t along_y[] = {0, 1, 0, -1};
    const int32_t distance = variable->align == PL_ALIGN_END      ? variable->align_dots
                             : variable->align == PL_ALIGN_CENTER ? variable->align_dots / 2
                                                                  : 0;
    field->x = pl_dots(field->x + along_x[field->rotation] * distance);
    field->y = pl_dots(field->y + along_y[field->rotation] * distance);
    field->align_x = variable->align;
}

static void draw_field(pl_ezpl_format *format, const pl_ezpl_field *field, pl_label *label) {
    pl_buf *text = &format->firmware->text;
    pl_buf_clear(text);
    const pl_ezpl_variable *justified = pl_ezpl_expand(format, field, text);
    const size_t index = label->field_count;
    field->fill(format->firmware, field, pl_buf_span(text), label);
    if (justified != NULL && label->field_count > index && field->field.kind == PL_FIELD_TEXT) {
        justify(&label->fields[index], justified);
    }
}

void pl_ezpl_format_add_field(pl_ezpl_format *format, const pl_ezpl_field *field) {
    if (pl_span_find_byte(field->data, '^') == PL_NOT_FOUND) {
        draw_field(format, field, &format->fixed);
        return;
    }
    if (!has_room(format, format->field_count)) {
        return;
    }
    format->fields =
        pl_grow(format->fields, &format->field_capacity, format->field_count + 1, sizeof *field);
    pl_ezpl_field *copy = &format->fields[format->field_count++];
    *copy = *field;
    copy->data = pl_ezpl_format_keep(format, field->data);
    copy->fixed_before = format->fixed.field_count;
    pl_blob_ref(pl_ezpl_font_file(copy));
    pl_blob_ref(copy->encoding.table);
}

/* The manual links its variables before it chooses the record. What is calculated from them must
 * see that record too, so the label's first seek goes first, unless its own key is calculated. */
static bool goes_first(const pl_ezpl_format *format, const pl_ezpl_step *step) {
    if (!step->seeks) {
        return false;
    }
    const pl_span key = step->operands[step->operands[1].len > 0 ? 1 : 0];
    const pl_ezpl_variable *variable =
        pl_ezpl_variable_find(format, pl_span_skip(key, pl_span_starts(key, "^") ? 1 : 0));
    size_t i = 0;
    while (i < format->step_count && !format->steps[i].seeks &&
           &format->variables[format->steps[i].target] != variable) {
        i++;
    }
    return i == format->step_count;
}

void pl_ezpl_format_add_step(pl_ezpl_format *format, const pl_ezpl_step *step) {
    if (!has_room(format, format->step_count)) {
        return;
    }
    format->steps =
        pl_grow(format->steps, &format->step_capacity, format->step_count + 1, sizeof *step);
    const size_t at = goes_first(format, step) ? 0 : format->step_count;
    pl_ezpl_step *copy = &format->steps[at];
    memmove(copy + 1, copy, (format->step_count++ - at) * sizeof *copy);
    *copy = *step;
    copy->fields_before = format->field_count;
    for (size_t i = 0; i < PL_COUNT(copy->operands); i++) {
        copy->operands[i] = pl_ezpl_format_keep(format, step->operands[i]);
    }
}

static void begin_page(pl_ezpl_format *format) {
    format->now = pl_mech_clock(format->firmware->env->mech);
    pl_ezpl_counters_advance(format);
    if (!format->opens_database) {
        pl_ezpl_cursor_assign(&format->cursor, &format->firmware->cursor);
        format->opens_database = format->cursor.file != NULL;
    }
    format->first_record = format->cursor.record;
}

/* Runs the steps that field `index` needs, and returns the next. Those are all of them, wherever
 * they stand, unless the label goes on to another record after the field. */
static size_t run_steps(pl_ezpl_format *format, size_t next, size_t index, bool *sought) {
    for (; next < format->step_count; next++) {
        const pl_ezpl_step *step = &format->steps[next];
        if (step->seeks && *sought && step->fields_before > index) {
            break;
        }
        *sought = *sought || step->seeks;
        step->run(format, step);
    }
    return next;
}

static void draw_fixed(pl_ezpl_format *format, size_t *next, size_t end, pl_label *label) {
    for (; *next < end; (*next)++) {
        pl_add_field(format->firmware->env, label, &format->fixed.fields[*next]);
    }
}

void pl_ezpl_format_draw(pl_ezpl_format *format, bool repeat, pl_label *label) {
    if (!repeat) {
        begin_page(format);
    }
    format->firmware->decodes_no_more = false;
    format->cursor.record = format->first_record;
    for (size_t i = 0; i < format->variable_count; i++) {
        pl_ezpl_variable *variable = &format->variables[i];
        pl_buf_clear(&variable->value);
        pl_buf_add(&variable->value, pl_buf_span(&variable->input));
        variable->linked = false;
    }
    size_t step = 0;
    size_t fixed = 0;
    bool sought = false;
    for (size_t i = 0; i < format->field_count; i++) {
        step = run_steps(format, step, i, &sought);
        draw_fixed(format, &fixed, format->fields[i].fixed_before, label);
        draw_field(format, &format->fields[i], label);
    }
    run_steps(format, step, format->field_count, &sought);
    draw_fixed(format, &fixed, format->fixed.field_count, label);
    if (format->opens_database) {
        pl_ezpl_cursor_assign(&format->firmware->cursor, &format->cursor);
    }
}
