/* The image buffer: the fields of a format, kept for the `!+` format that may follow and shared
 * with the batches that print them. It has a reference count. */
#ifndef PL_LANG_CPL_SHEET_H
#define PL_LANG_CPL_SHEET_H

#include "label/label.h"

typedef struct cpl_sheet {
    pl_label label; /* only its fields count */
    int32_t width;  /* hundredths of an inch */
    bool coarse;    /* at half the head's pitch */
    uint32_t refs;
} cpl_sheet;

/* The caller holds the one reference. */
cpl_sheet *pl_cpl_sheet_new(int32_t width, bool coarse);
/* Makes `*holder` a reference to `sheet` in place of the one that it has. Either may be NULL. */
void pl_cpl_sheet_hold(cpl_sheet **holder, cpl_sheet *sheet);
/* Gives `*holder` a copy of its own if the sheet is shared, so that it may be changed. */
void pl_cpl_sheet_own(cpl_sheet **holder);

#endif
