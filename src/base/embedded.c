#include "base/embedded.h"

#include <string.h>

const pl_embedded *pl_embedded_find(const char *path) {
    for (const pl_embedded *file = pl_embedded_files; file->path != NULL; file++) {
        if (strcmp(file->path, path) == 0) {
            return file;
        }
    }
    return NULL;
}
