/* What stands between two delimiters in a line: a variable, the time, or a byte in hexadecimal. */
#include "lang/cpl/variable.h"

#include <inttypes.h>
#include <string.h>

enum { DAYS_PER_WEEK = 7, NOON = 12, CENTURY = 100, SHORT_NAME = 3 };

static void add_name(pl_buf *out, const char *name, bool whole) {
    pl_buf_add(out, pl_span_head(pl_span_of(name), whole ? SIZE_MAX : SHORT_NAME));
}

/* Days before the year's first `first_day` of a week are in week 0. */
static int32_t week_number(pl_date date, int32_t first_day) {
    const int32_t into_week = (pl_date_weekday(date) - first_day + DAYS_PER_WEEK) % DAYS_PER_WEEK;
    return (pl_date_yearday(date) - 1 + DAYS_PER_WEEK - into_week) / DAYS_PER_WEEK;
}

static int32_t two_digit_part(pl_date date, uint8_t code) {
    switch (code) {
    case 'd':
        return date.day;
    case 'H':
        return date.hour;
    case 'I':
        return (date.hour + NOON - 1) % NOON + 1;
    case 'm':
        return date.month;
    case 'M':
        return date.minute;
    case 'S':
        return date.second;
    case 'U':
        return week_number(date, 0);
    case 'W':
        return week_number(date, 1);
    case 'y':
        return date.year % CENTURY;
    default:
        return -1;
    }
}

static void add_time_part(pl_time time, uint8_t code, pl_buf *out) {
    static const char *const days[] = {"Sunday",   "Monday", "Tuesday", "Wednesday",
                                       "Thursday", "Friday", "Saturday"};
    static const char *const months[] = {"January",   "February", "March",    "April",
                                         "May",       "June",     "July",     "August",
                                         "September", "October",  "November", "December"};
    const pl_date date = pl_date_from_time(time);
    const int32_t part = two_digit_part(date, code);
    if (part >= 0) {
        pl_buf_printf(out, "%02d", part);
    } else if (code == 'a' || code == 'A') {
        add_name(out, days[pl_date_weekday(date)], code == 'A');
    } else if (code == 'b' || code == 'B') {
        add_name(out, months[date.month - 1], code == 'B');
    } else if (code == 'c' || code == 'x' || code == 'X') {
        pl_cpl_format_time(time,
                           pl_span_of(code == 'c'   ? "%x %X"
                                      : code == 'x' ? "%m/%d/%y"
                                                    : "%H:%M:%S"),
                           out);
    } else if (code == 'C') {
        pl_buf_printf(out, "%d ", pl_date_weekday(date) + 1);
        pl_cpl_format_time(time, PL_SPAN("%m/%d/%Y %X"), out);
    } else if (code == 'j') {
        pl_buf_printf(out, "%03d", pl_date_yearday(date));
    } else if (code == 'w' || code == 'Y') {
        pl_buf_printf(out, "%d", code == 'w' ? pl_date_weekday(date) : date.year);
    } else if (code == 'p') {
        pl_buf_add_text(out, date.hour < NOON ? "AM" : "PM");
    } else {
        pl_buf_add_text(out, code == '%' ? "" : "%");
        pl_buf_add_byte(out, code);
    }
}

void pl_cpl_format_time(pl_time time, pl_span format, pl_buf *out) {
    for (size_t i = 0; i < format.len; i++) {
        if (format.data[i] == '%' && i + 1 < format.len) {
            add_time_part(time, format.data[++i], out);
        } else {
            pl_buf_add_byte(out, format.data[i]);
        }
    }
}

/* Finds the next pair of delimiters: what is before it, and what is inside. */
static bool next_pair(pl_span text, uint8_t delimiter, pl_span *before, pl_span *inside) {
    const size_t open = delimiter != 0 ? pl_span_find_byte(text, delimiter) : PL_NOT_FOUND;
    if (open == PL_NOT_FOUND) {
        return false;
    }
    const pl_span rest = pl_span_skip(text, open + 1);
    const size_t close = pl_span_find_byte(rest, delimiter);
    *before = pl_span_head(text, open);
    *inside = pl_span_head(rest, close);
    return close != PL_NOT_FOUND;
}

static bool looks_like_name(pl_span text) {
    size_t len = 0;
    while (len < text.len &&
           (pl_is_alpha(text.data[len]) || pl_is_digit(text.data[len]) || text.data[len] == '_')) {
        len++;
    }
    return len > 0 && len == text.len && !pl_is_digit(text.data[0]);
}

static bool is_time(pl_span inside) {
    return pl_span_is(inside, "TIME") || pl_span_starts(inside, "TIME ");
}

static bool is_byte_code(pl_span inside) {
    return inside.len == strlen("0x0D") && pl_span_starts_nocase(inside, "0x") &&
           pl_hex_value(inside.data[2]) >= 0 && pl_hex_value(inside.data[3]) >= 0;
}

/* A delimiter that opens nothing is text, and the next one may open a pair. */
static bool next_reference(pl_span *text, uint8_t delimiter, pl_span *inside, pl_buf *out) {
    pl_span before;
    while (next_pair(*text, delimiter, &before, inside)) {
        const bool found = is_time(*inside) || is_byte_code(*inside) || looks_like_name(*inside);
        if (out != NULL) {
            pl_buf_add(out, pl_span_head(*text, before.len + (found ? 0 : 1)));
        }
        *text = pl_span_skip(*text, before.len + 1 + (found ? inside->len + 1 : 0));
        if (found) {
            return true;
        }
    }
    return false;
}

static cpl_variable *variable_at(cpl_variables *variables, const cpl_plot *plot, pl_span inside) {
    return pl_cpl_variables_use(variables, plot->env->store, pl_span_head(inside, CPL_NAME_MAX));
}

cpl_variable *pl_cpl_unanswered(cpl_variables *variables, const cpl_plot *plot, pl_span text) {
    pl_span inside;
    while (next_reference(&text, plot->pen.delimiter, &inside, NULL)) {
        cpl_variable *variable = is_time(inside) ? NULL : variable_at(variables, plot, inside);
        if (variable != NULL && !variable->answered &&
            (variable->type == 'D' || variable->type == 'T')) {
            return variable;
        }
    }
    return NULL;
}

static void add_padded(const cpl_variable *variable, pl_span value, pl_buf *out) {
    const size_t length = variable->align == 'N' ? 0 : (size_t)variable->length;
    const size_t room = length - PL_MIN(value.len, length);
    const size_t left = variable->align == 'R' ? room : variable->align == 'C' ? room / 2 : 0;
    memset(pl_buf_extend(out, left), variable->pad, left);
    pl_buf_add(out, value);
    memset(pl_buf_extend(out, room - left), variable->pad, room - left);
}

static void add_time(const cpl_plot *plot, pl_span inside, pl_buf *out) {
    if (!plot->pen.time_read) {
        pl_report(plot->checks->sink, PL_WARNING, PL_CODE_STALE_TIME, plot->pos,
                  "TIME still holds an old value; put TIME GET before this line");
    }
    pl_cpl_format_time(plot->pen.time, pl_span_skip(inside, strlen("TIME ")), out);
}

cpl_expansion pl_cpl_expand(cpl_variables *variables, const cpl_plot *plot, size_t line,
                            pl_span text, pl_buf *out) {
    const int64_t most = plot->env->limits->line_bytes;
    cpl_expansion result = CPL_UNCHANGED;
    pl_span inside;
    pl_buf_clear(out);
    while (next_reference(&text, plot->pen.delimiter, &inside, out)) {
        const cpl_variable *variable = NULL;
        result = PL_MAX(result, CPL_EXPANDED);
        if (is_time(inside)) {
            add_time(plot, inside, out);
        } else if (is_byte_code(inside)) {
            pl_buf_add_byte(
                out, (uint8_t)(pl_hex_value(inside.data[2]) * 16 + pl_hex_value(inside.data[3])));
        } else if ((variable = variable_at(variables, plot, inside)) != NULL) {
            const bool stepped = line < variable->adjusted_lines;
            add_padded(variable, pl_buf_span(stepped ? &variable->adjusted : &variable->value),
                       out);
            result = CPL_USES_VARIABLES;
        } else {
            pl_report(plot->checks->sink, PL_ERROR, PL_CODE_MISSING_OBJECT, plot->pos,
                      "there is no variable '%s'; define it with DEFINE_VAR",
                      pl_span_show(inside).text);
        }
        if (out->len > (size_t)most) {
            pl_report(plot->checks->sink, PL_ERROR, PL_CODE_LIMIT_EXCEEDED, plot->pos,
                      "with its variables the line is longer than %" PRId64
                      " bytes (line-bytes), and is skipped",
                      most);
            return CPL_TOO_LONG;
        }
    }
    if (result != CPL_UNCHANGED) {
        pl_buf_add(out, text);
    }
    return result;
}
