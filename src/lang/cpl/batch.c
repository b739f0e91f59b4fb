#include "lang/cpl/batch.h"

#include "lang/counter.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

void pl_cpl_statement_close(cpl_statement *statement) {
    pl_buf_close(&statement->line);
    pl_buf_close(&statement->data);
}

cpl_batch *pl_cpl_batch_new(pl_env *env) {
    cpl_batch *batch = pl_alloc(1, sizeof *batch);
    *batch = (cpl_batch){.refs = 1, .env = env, .duplicates = 1, .across = 1};
    return batch;
}

static void close_line(cpl_live_line *line) {
    pl_cpl_statement_close(&line->statement);
    pl_buf_close(&line->step);
}

void pl_cpl_batch_hold(cpl_batch **holder, cpl_batch *batch) {
    cpl_batch *old = *holder;
    if (batch != NULL) {
        batch->refs++;
    }
    *holder = batch;
    if (old == NULL || --old->refs > 0) {
        return;
    }
    for (size_t i = 0; i < old->line_count; i++) {
        close_line(&old->lines[i]);
    }
    free(old->lines);
    pl_cpl_variables_close(&old->variables);
    pl_cpl_sheet_hold(&old->sheet, NULL);
    pl_cpl_sheet_hold(&old->background, NULL);
    free(old);
}

cpl_live_line *pl_cpl_batch_keep(cpl_batch *batch, const cpl_statement *statement,
                                 const cpl_pen *pen, size_t field) {
    if (batch->line_count > 0 && batch->lines[batch->line_count - 1].field == field) {
        close_line(&batch->lines[--batch->line_count]);
    }
    batch->lines =
        pl_grow(batch->lines, &batch->line_capacity, batch->line_count + 1, sizeof *batch->lines);
    cpl_live_line *line = &batch->lines[batch->line_count++];
    *line = (cpl_live_line){.statement = *statement, .pen = *pen, .field = field};
    line->statement.line = line->statement.data = (pl_buf){0};
    pl_buf_add(&line->statement.line, pl_buf_span(&statement->line));
    pl_buf_add(&line->statement.data, pl_buf_span(&statement->data));
    return line;
}

/* Each zero at the end of the step passes over any character, and no carry goes further left than
 * the step is long. */
cpl_step_result pl_cpl_adjust_text(pl_buf *text, pl_span step) {
    const size_t sign = pl_is_digit(step.data[0]) ? 0 : 1;
    size_t end = pl_span_trim_right(pl_buf_span(text)).len;
    while (end > 0 && step.len > sign + 1 && step.data[step.len - 1] == '0') {
        step.len--;
        end--;
    }
    const size_t digits = pl_counter_digits(pl_span_head(pl_buf_span(text), end));
    const size_t width = PL_MIN(digits, step.len - sign);
    if (width == 0) {
        return CPL_NOT_A_NUMBER;
    }
    return pl_counter_step(text->data + end - width, width, 10, step) ? CPL_CARRY_LOST
                                                                      : CPL_STEPPED;
}

/* A number may grow to the variable's length. True if it has wrapped around. */
static bool step_value(const cpl_variable *variable, pl_buf *value) {
    const pl_span step = pl_buf_span(&variable->step);
    const size_t digits = pl_counter_digits(pl_buf_span(value));
    int64_t number = 0;
    int64_t by = 0;
    if (digits < value->len && pl_span_int(pl_buf_span(value), &number) && pl_span_int(step, &by)) {
        pl_buf_clear(value);
        pl_buf_printf(value, "%" PRId64, number + by);
        return false;
    }
    if (digits < value->len) {
        return pl_counter_step(value->data + value->len - digits, digits, 10, step);
    }
    const size_t length = PL_MAX((size_t)variable->length, digits);
    pl_buf_extend(value, length - digits);
    memmove(value->data + length - digits, value->data, digits);
    memset(value->data, '0', length - digits);
    const bool wrapped = pl_counter_step(value->data, length, 10, step);
    size_t zeros = 0;
    while (zeros < length - PL_MAX(digits, 1) && value->data[zeros] == '0') {
        zeros++;
    }
    pl_buf_drop(value, zeros);
    return wrapped;
}

static void step_variable(const cpl_batch *batch, const cpl_variable *variable, pl_buf *value) {
    if (step_value(variable, value)) {
        pl_report(batch->env->sink, PL_WARNING, PL_CODE_LOST_CARRY, batch->shape.pos,
                  "the variable %s wraps around to %s",
                  pl_span_show(pl_cpl_variable_name(variable)).text,
                  pl_span_show(pl_buf_span(value)).text);
    }
}

static void copy_text(pl_buf *to, const pl_buf *from) {
    pl_buf_clear(to);
    pl_buf_add(to, pl_buf_span(from));
}

/* A counter is read when its label's turn comes, so that waiting batches go on from each other. */
static void advance_counter(const cpl_batch *batch, cpl_variable *variable, bool first) {
    cpl_variable stored;
    if (!pl_cpl_variable_load(&stored, batch->env->store, pl_cpl_variable_name(variable))) {
        return;
    }
    copy_text(&variable->adjusted, &stored.value);
    if (first) {
        copy_text(&variable->value, &stored.value);
    }
    if (variable->step.len > 0) {
        step_variable(batch, variable, &stored.value);
        pl_cpl_variable_save(&stored, batch->env, batch->shape.pos, pl_buf_span(&stored.value));
    }
    pl_cpl_variable_close(&stored);
}

static void advance(cpl_batch *batch, bool first) {
    for (size_t i = 0; i < batch->variables.count; i++) {
        cpl_variable *variable = &batch->variables.items[i];
        if (first) {
            copy_text(&variable->adjusted, &variable->value);
        }
        if (variable->type == 'C') {
            advance_counter(batch, variable, first);
        } else if (!first && variable->step.len > 0) {
            step_variable(batch, variable, &variable->adjusted);
        }
    }
    for (size_t i = 0; i < batch->line_count && !first; i++) {
        cpl_statement *statement = &batch->lines[i].statement;
        const pl_span step = pl_buf_span(&batch->lines[i].step);
        if (step.len > 0 &&
            pl_cpl_adjust_text(statement->data.len > 0 ? &statement->data : &statement->line,
                               step) == CPL_CARRY_LOST) {
            pl_report(batch->env->sink, PL_WARNING, PL_CODE_LOST_CARRY, statement->pos,
                      "ADJUST %s wraps around within the batch; give both the number and the step "
                      "enough leading zeros",
                      pl_span_show(step).text);
        }
    }
}

static void replot(cpl_batch *batch, size_t index, pl_label *label) {
    const cpl_live_line *live = &batch->lines[index];
    const cpl_statement *statement = &live->statement;
    /* The first run has reported all that there is to say of the line. */
    pl_env quiet = *batch->env;
    quiet.sink = NULL;
    cpl_plot plot = {.env = batch->env,
                     .checks = &quiet,
                     .label = label,
                     .pen = live->pen,
                     .pos = statement->pos,
                     .has_data = statement->has_data,
                     .data = pl_buf_span(&statement->data)};
    pl_line line = {.text = pl_buf_span(&statement->line), .pos = statement->pos};
    pl_buf text = {0};
    pl_buf data = {0};
    if (pl_cpl_expand(&batch->variables, &plot, index, line.text, &text) != CPL_UNCHANGED) {
        line.text = pl_buf_span(&text);
    }
    if (!statement->raw_data &&
        pl_cpl_expand(&batch->variables, &plot, index, plot.data, &data) != CPL_UNCHANGED) {
        plot.data = pl_buf_span(&data);
    }
    const size_t before = label->field_count;
    pl_args args = pl_args_start(NULL, &line, statement->name_len, NULL);
    pl_command_run(batch->env, &plot, statement->row, &args);
    if (label->field_count == before && args.failed) {
        pl_report(batch->env->sink, PL_ERROR, PL_CODE_BAD_PARAMETER, statement->pos,
                  "within the batch the line becomes '%s', which is not valid",
                  pl_span_show(line.text).text);
    }
    pl_buf_close(&text);
    pl_buf_close(&data);
    pl_cpl_plot_close(&plot);
}

static void add_column(cpl_batch *batch, int32_t column, pl_label *label) {
    const size_t first = label->field_count;
    const pl_label *fields = &batch->sheet->label;
    size_t live = 0;
    for (size_t i = 0; i < fields->field_count; i++) {
        if (live < batch->line_count && batch->lines[live].field == i) {
            replot(batch, live++, label);
        } else {
            pl_add_field(batch->env, label, &fields->fields[i]);
        }
    }
    for (size_t i = first; i < label->field_count; i++) {
        label->fields[i].x += column * batch->across_dots;
    }
}

static void fill(cpl_batch *batch, int32_t columns, pl_label *label) {
    label->width = batch->shape.width;
    label->height = batch->shape.height;
    label->dpi = batch->shape.dpi;
    label->pos = batch->shape.pos;
    label->layout = batch->shape.layout;
    for (size_t i = 0; batch->background != NULL && i < batch->background->label.field_count; i++) {
        pl_add_field(batch->env, label, &batch->background->label.fields[i]);
    }
    for (int32_t column = 0; column < columns; column++) {
        add_column(batch, column, label);
    }
}

static bool make_label(void *context, uint64_t index, pl_label *label) {
    cpl_batch *batch = context;
    const int32_t row = (int32_t)(index / (uint64_t)batch->duplicates);
    if (index % (uint64_t)batch->duplicates == 0) {
        advance(batch, index == 0);
    }
    fill(batch, PL_MIN(batch->across, batch->quantity - row * batch->across), label);
    return true;
}

static bool make_again(void *context, uint64_t index, pl_label *label) {
    (void)index;
    cpl_batch *batch = context;
    fill(batch, PL_MIN(batch->across, batch->quantity), label);
    return true;
}

static void release(void *context) {
    cpl_batch *batch = context;
    pl_cpl_batch_hold(&batch, NULL);
}

/* Each row is printed `duplicates` times, and only the last may be short. */
static uint64_t labels_from(const void *context, uint64_t index) {
    const cpl_batch *batch = context;
    const int64_t row = (int64_t)index / batch->duplicates;
    const int64_t repeats = (int64_t)index % batch->duplicates;
    const int64_t left = PL_MAX(batch->quantity - row * batch->across, 0);
    return (uint64_t)(left * batch->duplicates - repeats * PL_MIN(left, batch->across));
}

static uint64_t reprinted_from(const void *context, uint64_t index) {
    const cpl_batch *batch = context;
    return index == 0 ? (uint64_t)PL_MIN(batch->across, batch->quantity) : 0;
}

static void submit(cpl_batch *batch, pl_work work) {
    batch->refs++;
    work.type = PL_WORK_PRINT;
    work.pos = batch->shape.pos;
    work.setup = batch->setup;
    pl_submit(batch->env, work);
}

void pl_cpl_batch_submit(cpl_batch *batch) {
    const int32_t rows = (batch->quantity + batch->across - 1) / batch->across;
    const uint64_t count = (uint64_t)rows * (uint64_t)batch->duplicates;
    submit(batch,
           (pl_work){.batch = {count, make_label, release, batch}, .pieces_from = labels_from});
}

void pl_cpl_batch_reprint(cpl_batch *batch) {
    submit(batch,
           (pl_work){.batch = {1, make_again, release, batch}, .pieces_from = reprinted_from});
}
