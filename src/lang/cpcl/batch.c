/* The copies of a label, and the numbers that COUNT changes from one to the next. */
#include "lang/counter.h"
#include "lang/cpcl/parser.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_DIGITS = 20, USUAL_COUNTERS = 3 };

typedef struct counter {
    size_t field;
    pl_pos pos;
    pl_span step;   /* in the arena of the batch's label */
    pl_buf text;    /* the whole field */
    size_t at, len; /* its digits */
    bool negative;
} counter;

typedef struct batch {
    pl_cpcl_firmware *firmware;
    pl_label label;
    pl_setup setup;
    uint64_t quantity;
    size_t counter_count;
    counter counters[];
} batch;

static pl_span field_text(const pl_field *field) {
    return field->kind == PL_FIELD_TEXT ? field->text.utf8 : field->barcode->data;
}

void pl_cpcl_count(void *context, const pl_command *command, pl_args *args) {
    pl_cpcl_parser *parser = context;
    pl_cpcl_page *page = &parser->page;
    const pl_span step = pl_args_word(args, command->syntax);
    const pl_span digits =
        pl_span_skip(step, pl_span_starts(step, "-") || pl_span_starts(step, "+"));
    if (!pl_span_is_digits(digits) || digits.len > MOST_DIGITS) {
        pl_args_fail(args, "step must be a whole number of up to %d digits, not '%s'", MOST_DIGITS,
                     pl_span_show(step).text);
    }
    if (!pl_args_end(args) || page->refused) {
        return;
    }
    const size_t field = page->label.field_count - 1;
    const int64_t most = pl_props_int(&parser->env->model->firmware, "counters", USUAL_COUNTERS);
    if (!page->countable) {
        pl_report(args->sink, PL_ERROR, PL_CODE_MISPLACED_COMMAND, args->line.pos,
                  "COUNT must follow the TEXT or BARCODE whose number it changes");
    } else if (pl_counter_digits(pl_span_trim_right(field_text(&page->label.fields[field]))) == 0) {
        pl_args_fail(args, "the field before it does not end in a number");
    } else if ((int64_t)page->counter_count >= most) {
        pl_args_fail(args, "a label on %s has at most %" PRId64 " counters, so this number stays",
                     parser->env->model->name, most);
    } else {
        page->counters = pl_grow(page->counters, &page->counter_capacity, page->counter_count + 1,
                                 sizeof *page->counters);
        page->counters[page->counter_count++] =
            (pl_cpcl_counter){field, args->line.pos, pl_arena_copy(&page->label.arena, step)};
    }
    page->countable = false;
}

static counter start_counter(const pl_label *label, const pl_cpcl_counter *from) {
    const pl_span whole = field_text(&label->fields[from->field]);
    const pl_span text = pl_span_trim_right(whole);
    counter made = {.field = from->field, .pos = from->pos, .step = from->step};
    pl_buf_add(&made.text, whole);
    made.len = PL_MIN(pl_counter_digits(text), MOST_DIGITS);
    made.at = text.len - made.len;
    /* The hyphen of "SN-001" is no sign. */
    made.negative = made.at > 0 && text.data[made.at - 1] == '-' &&
                    (made.at == 1 || text.data[made.at - 2] == ' ');
    return made;
}

static void step_counter(counter *number, const pl_sink *sink) {
    const bool minus = pl_span_starts(number->step, "-");
    const bool towards_zero = minus != number->negative;
    char step[MOST_DIGITS + 2] = {towards_zero ? '-' : '+'};
    const pl_span size = pl_span_skip(number->step, !pl_is_digit(number->step.data[0]));
    memcpy(step + 1, size.data, size.len);
    uint8_t digits[MOST_DIGITS];
    memcpy(digits, number->text.data + number->at, number->len);
    const bool wrapped = pl_counter_step(digits, number->len, 10, pl_span_of(step));
    if (wrapped) {
        pl_report(sink, PL_WARNING, PL_CODE_COUNT_OUT_OF_RANGE, number->pos, "%s",
                  towards_zero
                      ? "COUNT may not pass through 0, so the number stays as it is; start "
                        "further from 0 or print fewer labels"
                      : "the number has outgrown its digits and starts again from 0; give "
                        "it more leading zeros");
    }
    if (!wrapped || !towards_zero) {
        memcpy(number->text.data + number->at, digits, number->len);
    }
}

static void fill_in(pl_label *label, const counter *number) {
    pl_field *field = &label->fields[number->field];
    const pl_span text = pl_arena_copy(&label->arena, pl_buf_span(&number->text));
    if (field->kind == PL_FIELD_TEXT) {
        field->text.utf8 = text;
        return;
    }
    pl_barcode *barcode = pl_arena_alloc(&label->arena, sizeof *barcode);
    *barcode = *field->barcode;
    barcode->data = text;
    field->barcode = barcode;
}

static void swap_labels(pl_label *a, pl_label *b) {
    const pl_label held = *a;
    *a = *b;
    *b = held;
}

static bool make_label(void *context, uint64_t index, pl_label *label) {
    batch *work = context;
    for (size_t i = 0; i < work->counter_count && index > 0; i++) {
        step_counter(&work->counters[i], work->firmware->env->sink);
    }
    const bool last = index + 1 == work->quantity;
    pl_label_copy(label, &work->label);
    for (size_t i = 0; i < work->counter_count; i++) {
        fill_in(label, &work->counters[i]);
        if (last) {
            fill_in(&work->label, &work->counters[i]);
        }
    }
    if (last) {
        swap_labels(&work->label, &work->firmware->last_label);
        work->firmware->last_setup = work->setup;
    }
    return true;
}

static void release_batch(void *context) {
    batch *work = context;
    for (size_t i = 0; i < work->counter_count; i++) {
        pl_buf_close(&work->counters[i].text);
    }
    pl_label_close(&work->label);
    free(work);
}

void pl_cpcl_print(pl_cpcl_parser *parser, pl_label *label, int32_t quantity,
                   const pl_setup *setup) {
    const size_t counters = label == &parser->page.label ? parser->page.counter_count : 0;
    batch *work = pl_alloc(1, sizeof *work + counters * sizeof work->counters[0]);
    work->firmware = parser->firmware;
    work->setup = *setup;
    work->quantity = (uint64_t)quantity;
    swap_labels(&work->label, label);
    for (; work->counter_count < counters; work->counter_count++) {
        work->counters[work->counter_count] =
            start_counter(&work->label, &parser->page.counters[work->counter_count]);
    }
    const pl_pos pos = work->label.pos;
    pl_cpcl_report_if_stopped(parser->firmware, pos.job);
    pl_submit(parser->env, (pl_work){.type = PL_WORK_PRINT,
                                     .pos = pos,
                                     .setup = *setup,
                                     .batch = {work->quantity, make_label, release_batch, work}});
}

bool pl_cpcl_reprint(pl_cpcl_firmware *firmware, pl_pos pos) {
    if (firmware->last_label.height == 0) {
        return false;
    }
    if (pos.job != 0) {
        firmware->last_label.pos = pos;
    }
    pl_submit_label(firmware->env, &firmware->last_label, 1, &firmware->last_setup);
    return true;
}
