#include "lang/cpl/sheet.h"

#include <stdlib.h>

cpl_sheet *pl_cpl_sheet_new(int32_t width, bool coarse) {
    cpl_sheet *sheet = pl_alloc(1, sizeof *sheet);
    *sheet = (cpl_sheet){.width = width, .coarse = coarse, .refs = 1};
    return sheet;
}

void pl_cpl_sheet_hold(cpl_sheet **holder, cpl_sheet *sheet) {
    cpl_sheet *old = *holder;
    if (sheet != NULL) {
        sheet->refs++;
    }
    *holder = sheet;
    if (old != NULL && --old->refs == 0) {
        pl_label_close(&old->label);
        free(old);
    }
}

void pl_cpl_sheet_own(cpl_sheet **holder) {
    cpl_sheet *shared = *holder;
    if (shared->refs > 1) {
        *holder = pl_cpl_sheet_new(shared->width, shared->coarse);
        pl_label_copy(&(*holder)->label, &shared->label);
        shared->refs--;
    }
}
