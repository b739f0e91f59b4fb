/* A format's labels: its sheet, and the lines that are plotted again for each label because ADJUST
 * or a variable changes them. A batch owns both and has a reference count. */
#ifndef PL_LANG_CPL_BATCH_H
#define PL_LANG_CPL_BATCH_H

#include "lang/cpl/sheet.h"
#include "lang/cpl/variable.h"

/* A command as it came, with the data that followed it. It owns the two buffers. */
typedef struct cpl_statement {
    const pl_command *row;
    size_t name_len;
    pl_pos pos;
    pl_buf line;
    bool has_data;
    bool raw_data; /* it was counted, so no variables are filled in */
    pl_buf data;
} cpl_statement;

typedef struct cpl_live_line {
    cpl_statement statement;
    cpl_pen pen;
    size_t field; /* of the sheet, which it replaces */
    pl_buf step;  /* for the digits at its end */
} cpl_live_line;

typedef struct cpl_batch {
    uint32_t refs;
    pl_env *env;
    pl_label shape; /* the size and layout, with no fields */
    cpl_sheet *sheet;
    cpl_sheet *background;
    int32_t quantity;
    int32_t duplicates;
    int32_t across;
    int32_t across_dots;
    pl_setup setup;
    cpl_live_line *lines;
    size_t line_count, line_capacity;
    cpl_variables variables;
} cpl_batch;

void pl_cpl_statement_close(cpl_statement *statement);

/* The caller holds the one reference. */
cpl_batch *pl_cpl_batch_new(pl_env *env);
/* Makes `*holder` a reference to `batch` in place of the one that it has. Either may be NULL. */
void pl_cpl_batch_hold(cpl_batch **holder, cpl_batch *batch);
/* Keeps a copy of the statement that made a field, in place of any that it has for that field. */
cpl_live_line *pl_cpl_batch_keep(cpl_batch *batch, const cpl_statement *statement,
                                 const cpl_pen *pen, size_t field);
void pl_cpl_batch_submit(cpl_batch *batch);
/* Prints its latest label once more. */
void pl_cpl_batch_reprint(cpl_batch *batch);

typedef enum cpl_step_result { CPL_STEPPED, CPL_CARRY_LOST, CPL_NOT_A_NUMBER } cpl_step_result;
/* Adds a step of ADJUST to the end of a text, digit under digit. */
cpl_step_result pl_cpl_adjust_text(pl_buf *text, pl_span step);

#endif
