/* The variables of DEFINE_VAR, and how they and the time are filled into a line. A variable is
 * stored as the parameters that would define it with its present value. */
#ifndef PL_LANG_CPL_VARIABLE_H
#define PL_LANG_CPL_VARIABLE_H

#include "lang/cpl/plot.h"

/* Owns its buffers. */
typedef struct cpl_variable {
    uint8_t name[CPL_NAME_MAX];
    size_t name_len;
    int32_t length;
    uint8_t type;  /* P, C, D or T */
    uint8_t range; /* A, N, X or # */
    uint8_t align; /* L, R, C or N */
    uint8_t pad;
    pl_buf low, high, prompt, value;
    /* Within one format. */
    bool answered;
    pl_buf step;
    size_t adjusted_lines; /* the live lines before ADJUST, which alone see the steps */
    pl_buf adjusted;       /* the value for those */
} cpl_variable;

/* The variables that a format uses. {0} is none. */
typedef struct cpl_variables {
    cpl_variable *items;
    size_t count, capacity;
} cpl_variables;

typedef enum cpl_expansion {
    CPL_UNCHANGED,
    CPL_EXPANDED, /* from the time and byte codes alone */
    CPL_USES_VARIABLES,
    CPL_TOO_LONG,
} cpl_expansion;

static inline pl_span pl_cpl_variable_name(const cpl_variable *variable) {
    return (pl_span){variable->name, variable->name_len};
}

void pl_cpl_variable_close(cpl_variable *variable);
/* Reads what follows the name in DEFINE_VAR. */
bool pl_cpl_variable_read(cpl_variable *variable, pl_args *args);
/* Appends the same. */
void pl_cpl_variable_write(const cpl_variable *variable, pl_span value, pl_buf *out);
/* False if there is none of that name. */
bool pl_cpl_variable_load(cpl_variable *variable, const pl_store *store, pl_span name);
/* Gives the stored variable another value. */
void pl_cpl_variable_save(const cpl_variable *variable, pl_env *checks, pl_pos pos, pl_span value);
/* NULL if the range allows the value; else what it lacks. */
const char *pl_cpl_variable_refuses(const cpl_variable *variable, pl_span value);

void pl_cpl_variables_close(cpl_variables *variables);
/* The format's copy of a variable, made at its first use; NULL if there is none. */
cpl_variable *pl_cpl_variables_use(cpl_variables *variables, const pl_store *store, pl_span name);
/* The first variable in `text` that is still to be prompted for, or NULL. */
cpl_variable *pl_cpl_unanswered(cpl_variables *variables, const cpl_plot *plot, pl_span text);
/* Puts `text` into `out` with all between delimiters filled in, unless it is unchanged. `line` is
 * its number among the format's live lines. */
cpl_expansion pl_cpl_expand(cpl_variables *variables, const cpl_plot *plot, size_t line,
                            pl_span text, pl_buf *out);

/* Appends the time in a format of % codes. */
void pl_cpl_format_time(pl_time time, pl_span format, pl_buf *out);

#endif
