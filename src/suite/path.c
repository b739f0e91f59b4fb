#include "suite/path.h"

#include "base/buf.h"

#include <string.h>

char *pl_path_folder(const char *path) {
    const char *slash = strrchr(path, '/');
    if (slash == NULL) {
        return pl_strdup(".");
    }
    return pl_span_dup(pl_span_head(pl_span_of(path), slash == path ? 1 : (size_t)(slash - path)));
}

pl_span pl_path_stem(const char *path) {
    const char *dot = strrchr(path, '.');
    bool has_extension = dot != NULL && strchr(dot, '/') == NULL;
    return pl_span_head(pl_span_of(path), has_extension ? (size_t)(dot - path) : SIZE_MAX);
}

bool pl_path_has_extension(const char *path, const char *extension) {
    const char *dot = strrchr(path, '.');
    return dot != NULL && pl_span_is_nocase(pl_span_of(dot), extension);
}
