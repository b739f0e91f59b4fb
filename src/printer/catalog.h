/* The printer models: those built in from sims/models, and users' profiles. A catalogue owns its
 * models, and reads each when it is first asked for. */
#ifndef PL_PRINTER_CATALOG_H
#define PL_PRINTER_CATALOG_H

#include "base/buf.h"
#include "mech/model.h"

typedef struct pl_catalog pl_catalog;

pl_catalog *pl_catalog_new(void);
void pl_catalog_free(pl_catalog *catalog);
/* A built-in model, or a language's first model; else NULL. */
const pl_model *pl_catalog_find(pl_catalog *catalog, const char *name);
/* The built-in models in order, then NULL. */
const pl_model *pl_catalog_at(pl_catalog *catalog, size_t index);
/* The text of a built-in model's profile. */
pl_span pl_catalog_profile(const pl_catalog *catalog, const pl_model *model);
/* Reads a user's profile. On failure `error` is "SOURCE:LINE: cause". */
const pl_model *pl_catalog_add(pl_catalog *catalog, pl_span profile, const char *source,
                               pl_buf *error);

#endif
