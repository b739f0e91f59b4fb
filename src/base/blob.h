/* Unchanging bytes with a reference count, such as a downloaded font. Not shared across threads. */
#ifndef PL_BASE_BLOB_H
#define PL_BASE_BLOB_H

#include "base/span.h"

typedef struct pl_blob pl_blob;

/* Copies the bytes. The caller holds the one reference. */
pl_blob *pl_blob_new(pl_span bytes);
/* Both accept NULL. */
pl_blob *pl_blob_ref(pl_blob *blob);
void pl_blob_unref(pl_blob *blob);
pl_span pl_blob_span(const pl_blob *blob);

#endif
