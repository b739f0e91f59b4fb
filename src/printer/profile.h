/* Reads a model's profile. */
#ifndef PL_PRINTER_PROFILE_H
#define PL_PRINTER_PROFILE_H

#include "printer/catalog.h"

/* The model is named after the source's stem, and `like` is looked up in the catalogue. NULL, with
 * "SOURCE:LINE: cause" in `error`, on a mistake. */
pl_model *pl_profile_read(pl_catalog *catalog, pl_span text, const char *source, pl_buf *error);
void pl_profile_free(pl_model *model);

#endif
