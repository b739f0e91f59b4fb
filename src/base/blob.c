#include "base/blob.h"

#include "base/mem.h"

#include <stdlib.h>
#include <string.h>

struct pl_blob {
    size_t refs;
    size_t len;
    uint8_t bytes[];
};

pl_blob *pl_blob_new(pl_span bytes) {
    pl_blob *blob = pl_alloc(1, sizeof *blob + bytes.len + 1);
    blob->refs = 1;
    blob->len = bytes.len;
    if (bytes.len > 0) {
        memcpy(blob->bytes, bytes.data, bytes.len);
    }
    return blob;
}

pl_blob *pl_blob_ref(pl_blob *blob) {
    if (blob != NULL) {
        blob->refs++;
    }
    return blob;
}

void pl_blob_unref(pl_blob *blob) {
    if (blob != NULL && --blob->refs == 0) {
        free(blob);
    }
}

pl_span pl_blob_span(const pl_blob *blob) {
    return (pl_span){blob->bytes, blob->len};
}
