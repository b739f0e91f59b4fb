/* A label format: all that stands between ^L and E, kept so that it can be printed any number of
 * times. It has a reference count, and owns all that it points to. Its counters and its place in
 * the database move on as labels are made, so a later ~P continues them. */
#ifndef PL_LANG_EZPL_FORMAT_H
#define PL_LANG_EZPL_FORMAT_H

#include "lang/command.h"
#include "lang/ezpl/dates.h"
#include "lang/ezpl/dbase.h"
#include "lang/ezpl/decimal.h"

typedef struct pl_ezpl_firmware pl_ezpl_firmware;
typedef struct pl_ezpl_format pl_ezpl_format;
typedef struct pl_ezpl_field pl_ezpl_field;
typedef struct pl_ezpl_step pl_ezpl_step;

enum {
    PL_EZPL_COUNTERS = 10,
    PL_EZPL_NUMBERED_VARIABLES = 100,
    PL_EZPL_VARIABLES = 2 * PL_EZPL_NUMBERED_VARIABLES, /* with the named ones */
    PL_EZPL_VALUE_LEN = PL_DECIMAL_DIGITS,              /* characters */
    PL_EZPL_LAYOUT_LEN = 40,
};

/* How ^D or ^T is written, and the offset of one that has none of its own. */
typedef struct pl_ezpl_clock_style {
    char layout[PL_EZPL_LAYOUT_LEN];
    char offset[PL_EZPL_LAYOUT_LEN];
} pl_ezpl_clock_style;

typedef struct pl_ezpl_clock {
    pl_ezpl_clock_style date, time;
    pl_ezpl_calendar calendar;
} pl_ezpl_clock;

/* How the bytes of a text become characters. {0} leaves them as they are. */
typedef struct pl_ezpl_encoding {
    const char *charset;
    pl_blob *table;  /* a Unicode table, in place of the character set */
    bool maybe_utf8; /* UTF-8 is taken for what it is, with a warning */
} pl_ezpl_encoding;

/* Adds a field to the label, given its data with all references filled in. */
typedef void (*pl_ezpl_fill)(pl_ezpl_firmware *firmware, const pl_ezpl_field *field, pl_span data,
                             pl_label *label);

/* A field before its data is known. */
struct pl_ezpl_field {
    pl_ezpl_fill fill;
    const pl_command *command;
    pl_field field;
    pl_barcode barcode;
    pl_span data;
    pl_pos data_pos;
    pl_ezpl_encoding encoding;
    bool binary; /* counted data, in which a caret may be no reference at all */
    pl_ezpl_clock clock;
    size_t fixed_before; /* how many of the format's fixed fields are drawn first */
};

typedef struct pl_ezpl_counter {
    bool defined, unprompted;
    int32_t base;
    bool spaces;  /* in place of leading zeros */
    pl_span step; /* a signed decimal */
    pl_span file; /* the serial file that holds its value, if any */
    pl_pos pos;
    size_t order; /* among the counters and variables */
    pl_buf shown, next;
} pl_ezpl_counter;

typedef struct pl_ezpl_variable {
    int32_t number; /* -1 if it has only a name */
    pl_span name;
    bool defined;
    bool computed, unprompted, invisible;
    bool given; /* `input` was recalled or is a default */
    size_t length;
    size_t order;
    pl_align align;
    int32_t align_dots; /* 0 if it is not justified */
    bool fixed_point;
    pl_precision precision;
    uint8_t thousands, point; /* a `point` of 0 shows the number as it is */
    pl_span suffix;
    bool linked; /* on the label in hand, to this column of the database */
    pl_dbase_column column;
    pl_buf input;
    pl_buf value; /* on the label in hand */
} pl_ezpl_variable;

/* A database and a place in it. */
typedef struct pl_ezpl_cursor {
    pl_blob *file;
    pl_dbase table;
    size_t record; /* at or past the table's count if there is none */
} pl_ezpl_cursor;

/* A calculation or a database command, which runs for every label. */
struct pl_ezpl_step {
    void (*run)(pl_ezpl_format *format, const pl_ezpl_step *step);
    const pl_command *command;
    pl_pos pos;
    size_t target; /* among the variables */
    pl_span operands[2];
    size_t first, length;
    bool seeks; /* it moves to another record */
    size_t fields_before;
    const pl_ezpl_clock *clock;
};

struct pl_ezpl_format {
    uint32_t refs;
    pl_ezpl_firmware *firmware;
    pl_label fixed; /* the fields that never change; its arena holds the format's spans */
    pl_ezpl_field *fields;
    size_t field_count, field_capacity;
    pl_ezpl_step *steps;
    size_t step_count, step_capacity;
    pl_ezpl_variable *variables;
    size_t variable_count, variable_capacity;
    pl_ezpl_counter counters[PL_EZPL_COUNTERS];
    size_t definitions;
    pl_ezpl_cursor cursor;
    bool opens_database;
    size_t first_record; /* before the label in hand moved */
    pl_time now;         /* of the label in hand */
};

pl_ezpl_format *pl_ezpl_format_new(pl_ezpl_firmware *firmware);
/* Puts a reference to `format`, which may be NULL, in place of the one in `holder`. */
void pl_ezpl_format_assign(pl_ezpl_format **holder, pl_ezpl_format *format);
pl_span pl_ezpl_format_keep(pl_ezpl_format *format, pl_span bytes);
/* The downloaded font of a text, or NULL. */
pl_blob *pl_ezpl_font_file(const pl_ezpl_field *field);
/* Both copy what they are given. */
void pl_ezpl_format_add_field(pl_ezpl_format *format, const pl_ezpl_field *field);
void pl_ezpl_format_add_step(pl_ezpl_format *format, const pl_ezpl_step *step);
/* Adds the fields of the next label. A repeat is a copy of the one before. */
void pl_ezpl_format_draw(pl_ezpl_format *format, bool repeat, pl_label *label);

/* counters.c */

/* Sets the value, in the counter's base. False if it is none. */
bool pl_ezpl_counter_start(pl_ezpl_counter *counter, pl_span value);
void pl_ezpl_counters_advance(pl_ezpl_format *format);

/* variables.c */

/* By Vnn or by name. NULL if it is not defined. */
pl_ezpl_variable *pl_ezpl_variable_find(const pl_ezpl_format *format, pl_span name);
/* Takes a parameter that names a variable, whose definition may follow. NULL if `args` has failed.
 * The pointer lasts until another variable is added. */
pl_ezpl_variable *pl_ezpl_variable_take(pl_ezpl_format *format, pl_args *args);
/* The first `count` characters, which are bytes unless the value is UTF-8. */
pl_span pl_ezpl_characters(pl_span value, size_t count);
/* Sets the input, cut to the variable's length with a warning. */
void pl_ezpl_variable_give(pl_env *env, pl_ezpl_variable *variable, pl_span value, pl_pos pos);
void pl_ezpl_variable_store(pl_env *env, pl_ezpl_variable *variable, pl_span value, pl_pos pos);
/* Appends the value in the variable's number format. */
void pl_ezpl_variable_show(const pl_ezpl_variable *variable, pl_buf *out);

/* references.c */

/* Appends the field's data with ^C, ^V, ^{name}, ^D and ^T filled in. Returns the first justified
 * variable among them, or NULL. */
const pl_ezpl_variable *pl_ezpl_expand(pl_ezpl_format *format, const pl_ezpl_field *field,
                                       pl_buf *out);
/* The value of the variable or counter that `word` names, or else the word itself. */
pl_span pl_ezpl_operand(const pl_ezpl_format *format, pl_span word, pl_pos pos);
/* The length of the +dddd.hh, or the like with variables, at the start of `text`; or 0. */
size_t pl_ezpl_offset_len(pl_span text);

/* encoding.c */

void pl_ezpl_decode(pl_env *env, const pl_ezpl_encoding *encoding, pl_pos pos, pl_span bytes,
                    pl_buf *utf8);

/* database.c */

void pl_ezpl_cursor_assign(pl_ezpl_cursor *holder, const pl_ezpl_cursor *cursor);

#endif
