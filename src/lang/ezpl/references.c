/* The references in a field's data: ^Cx, ^Vxx, ^{name}, ^D and ^T. */
#include "lang/ezpl/interpreter.h"

#include <string.h>

enum {
    VARIABLE_LEN = 3, /* Vnn */
    SECOND = 1000,
    MINUTE = 60 * SECOND,
    HOUR = 60 * MINUTE,
    DAY = 24 * HOUR,
    MOST_OFFSET = 99999,
};

typedef struct expansion {
    pl_ezpl_format *format;
    const pl_ezpl_field *field;
    pl_env *env;
    pl_buf *out;
    const pl_ezpl_variable *justified;
    bool is_utf8; /* the whole data; known only where it matters */
} expansion;

static size_t digits_len(pl_span text, size_t most) {
    size_t len = 0;
    while (len < PL_MIN(text.len, most) && pl_is_digit(text.data[len])) {
        len++;
    }
    return len;
}

static bool starts_with_variable(pl_span text) {
    return pl_span_starts(text, "V") && digits_len(pl_span_skip(text, 1), 2) == 2;
}

static size_t amount_len(pl_span text, size_t most_digits) {
    return starts_with_variable(text) ? VARIABLE_LEN : digits_len(text, most_digits);
}

size_t pl_ezpl_offset_len(pl_span text) {
    enum { WHOLE_DIGITS = 4, PART_DIGITS = 2 };
    const bool has_sign = pl_span_starts(text, "+") || pl_span_starts(text, "-");
    const size_t whole = has_sign ? amount_len(pl_span_skip(text, 1), WHOLE_DIGITS) : 0;
    const pl_span rest = pl_span_skip(text, 1 + whole);
    const size_t part =
        pl_span_starts(rest, ".") ? amount_len(pl_span_skip(rest, 1), PART_DIGITS) : 0;
    /* A hyphen and a number after a date is more often text than an offset. */
    if (whole == 0 || (part == 0 && text.data[0] == '-')) {
        return 0;
    }
    return 1 + whole + (part > 0 ? 1 + part : 0);
}

static const pl_ezpl_counter *find_counter(const pl_ezpl_format *format, pl_span name) {
    if (name.len != 2 || name.data[0] != 'C' || !pl_is_digit(name.data[1])) {
        return NULL;
    }
    const pl_ezpl_counter *counter = &format->counters[name.data[1] - '0'];
    return counter->defined ? counter : NULL;
}

static bool is_numbered(pl_span name) {
    return (name.len == VARIABLE_LEN && starts_with_variable(name)) ||
           (name.len == 2 && name.data[0] == 'C' && pl_is_digit(name.data[1]));
}

static void report_undefined(const pl_ezpl_format *format, pl_span name, pl_pos pos) {
    pl_report(format->firmware->env->sink, PL_WARNING, PL_CODE_UNDEFINED_VARIABLE, pos,
              "the label does not define %s, so its name is taken as it stands",
              pl_span_show(name).text);
}

pl_span pl_ezpl_operand(const pl_ezpl_format *format, pl_span word, pl_pos pos) {
    const pl_span name = pl_span_skip(word, pl_span_starts(word, "^") ? 1 : 0);
    const pl_ezpl_counter *counter = find_counter(format, name);
    const pl_ezpl_variable *variable = pl_ezpl_variable_find(format, name);
    if (counter != NULL || variable != NULL) {
        return pl_buf_span(counter != NULL ? &counter->shown : &variable->value);
    }
    if (is_numbered(name)) {
        report_undefined(format, name, pos);
    }
    return word;
}

static int64_t amount(const expansion *self, pl_span word) {
    const pl_pos pos = self->field->data_pos;
    const pl_span text = pl_span_trim(pl_ezpl_operand(self->format, word, pos));
    int64_t value = 0;
    if (text.len > 0 &&
        (!pl_span_int(text, &value) || value > MOST_OFFSET || value < -MOST_OFFSET)) {
        pl_report(self->env->sink, PL_ERROR, PL_CODE_BAD_VALUE, pos,
                  "'%s' is no offset for a date or time, and counts as 0", pl_span_show(text).text);
        return 0;
    }
    return value;
}

static size_t add_clock(const expansion *self, bool time, pl_span after) {
    const pl_ezpl_clock *clock = &self->field->clock;
    const pl_ezpl_clock_style *style = time ? &clock->time : &clock->date;
    const size_t len = pl_ezpl_offset_len(after);
    const pl_span offset = len > 0 ? pl_span_head(after, len) : pl_span_of(style->offset);
    pl_span parts = pl_span_skip(offset, 1);
    int64_t shift = amount(self, pl_span_cut(&parts, '.')) * (time ? HOUR : DAY);
    shift += amount(self, parts) * (time ? MINUTE : HOUR);
    const pl_date date =
        pl_date_from_time(self->format->now + (pl_span_starts(offset, "-") ? -shift : shift));
    pl_ezpl_layout_print(pl_span_of(style->layout), time, date, clock->calendar, self->out);
    return len;
}

static void add_variable(expansion *self, const pl_ezpl_variable *variable, pl_span name) {
    const pl_ezpl_field *field = self->field;
    /* V#STRSET, which fills no field, still sees an invisible variable. */
    if (variable->invisible && field->fill != NULL) {
        return;
    }
    if (!variable->given && !variable->computed) {
        pl_report(self->env->sink, PL_WARNING, PL_CODE_BAD_VALUE, field->data_pos,
                  "%s has no value, and prints as nothing; give it one after ^K",
                  pl_span_show(name).text);
    }
    pl_buf *shown = &self->format->firmware->data;
    pl_buf_clear(shown);
    pl_ezpl_variable_show(variable, shown);
    pl_ezpl_decode(self->env, &field->encoding, field->data_pos, pl_buf_span(shown), self->out);
    if (self->justified == NULL && variable->align_dots > 0) {
        self->justified = variable;
    }
}

/* The name at the start of `text`, which follows a caret, and how many bytes it takes; or 0. */
static size_t take_name(pl_span text, pl_span *name) {
    if (!pl_span_starts(text, "{")) {
        *name = pl_span_head(text, pl_span_starts(text, "C") ? 2 : VARIABLE_LEN);
        return is_numbered(*name) ? name->len : 0;
    }
    /* The manual closes the name with a parenthesis as well as with a brace. */
    const pl_span inside = pl_span_head(pl_span_skip(text, 1), PL_EZPL_VALUE_LEN);
    const size_t len = PL_MIN(pl_span_find_byte(inside, '}'), pl_span_find_byte(inside, ')'));
    *name = pl_span_head(inside, len);
    return len != PL_NOT_FOUND ? len + 2 : 0;
}

/* In counted data, only a ^D or ^T that stands apart from other letters is the clock. */
static bool is_clock(const expansion *self, pl_span text) {
    return (pl_span_starts(text, "D") || pl_span_starts(text, "T")) &&
           (!self->field->binary ||
            ((text.len == 1 || !pl_is_alpha(text.data[1])) && self->is_utf8));
}

/* Appends what `text`, which follows a caret, refers to. Returns its length, or 0 if it is none. */
static size_t add_reference(expansion *self, pl_span text) {
    if (is_clock(self, text)) {
        return 1 + add_clock(self, text.data[0] == 'T', pl_span_skip(text, 1));
    }
    pl_span name;
    const size_t len = take_name(text, &name);
    const pl_ezpl_counter *counter = len > 0 ? find_counter(self->format, name) : NULL;
    const pl_ezpl_variable *variable = len > 0 ? pl_ezpl_variable_find(self->format, name) : NULL;
    if (counter != NULL) {
        pl_buf_add(self->out, pl_buf_span(&counter->shown));
    } else if (variable != NULL) {
        add_variable(self, variable, name);
    } else if (len > 0 && !self->field->binary) {
        report_undefined(self->format, name, self->field->data_pos);
    }
    return counter != NULL || variable != NULL ? len : 0;
}

/* The second byte of an Asian character may be a caret. */
static size_t literal_len(const expansion *self, pl_span data) {
    enum { FIRST_LEAD = 0x81 };
    if (!self->field->encoding.maybe_utf8 || self->is_utf8) {
        return PL_MIN(pl_span_find_byte(data, '^'), data.len);
    }
    size_t len = 0;
    while (len < data.len && data.data[len] != '^') {
        len += data.data[len] >= FIRST_LEAD ? 2 : 1;
    }
    return PL_MIN(len, data.len);
}

const pl_ezpl_variable *pl_ezpl_expand(pl_ezpl_format *format, const pl_ezpl_field *field,
                                       pl_buf *out) {
    expansion self = {
        format, field, format->firmware->env,
        out,    NULL,  (field->binary || field->encoding.maybe_utf8) && pl_utf8_valid(field->data)};
    pl_span data = field->data;
    while (data.len > 0) {
        const size_t len = literal_len(&self, data);
        pl_ezpl_decode(self.env, &field->encoding, field->data_pos, pl_span_head(data, len), out);
        if (len == data.len) {
            break;
        }
        data = pl_span_skip(data, len + 1);
        const size_t taken = add_reference(&self, data);
        if (taken == 0) {
            pl_buf_add_byte(out, '^');
        }
        data = pl_span_skip(data, taken);
    }
    return self.justified;
}

static void set_layout(void *context, const pl_command *command, pl_args *args) {
    pl_ezpl_parser *parser = context;
    const bool time = command->value != 0;
    char *kept = time ? parser->time.layout : parser->date.layout;
    const pl_span layout = pl_span_trim(pl_args_text(args));
    const size_t good = pl_ezpl_layout_check(layout, time);
    if (good < layout.len || layout.len == 0 || layout.len >= PL_EZPL_LAYOUT_LEN) {
        args->last = pl_span_skip(layout, good < layout.len ? good : 0);
        pl_args_fail(args, "'%s' is no layout of up to %d characters; it is made of %s",
                     pl_span_show(layout).text, PL_EZPL_LAYOUT_LEN - 1,
                     time ? "h, m, s and separators"
                          : "separators and items such as y4, mn and dd");
        return;
    }
    for (size_t i = 1; time && i < layout.len; i++) {
        if (pl_is_alpha(layout.data[i]) && layout.data[i] == layout.data[i - 1]) {
            pl_args_warn(args, PL_CODE_BAD_PARAMETER,
                         "h, m and s each give two digits, so %c%c prints them twice",
                         layout.data[i], layout.data[i]);
            break;
        }
    }
    memcpy(kept, layout.data, layout.len);
    kept[layout.len] = '\0';
}

static const pl_command rows[] = {
    {"D", .syntax = "layout",
     .summary =
         "How later ^D are written: y2, y4; mn, mn1, me, m1, m2; dd, dd1; jj, jj1, jj2; wy1, "
         "wy2; wn, w1, w2; and separators from space to ?.",
     .run = set_layout, .flags = PL_EZPL_WORD | PL_EZPL_LAYOUT},
    {"T", .syntax = "layout", .summary = "How later ^T are written: h, m, s and separators.",
     .run = set_layout, .value = true, .flags = PL_EZPL_WORD | PL_EZPL_LAYOUT},
};

PL_EZPL_TABLE(pl_ezpl_clock_table, "Dates and times", rows);
