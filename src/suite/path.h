/* File names in a suite. */
#ifndef PL_SUITE_PATH_H
#define PL_SUITE_PATH_H

#include "base/span.h"

/* "." for a bare name. The caller frees it. */
char *pl_path_folder(const char *path);
/* The path without its extension. */
pl_span pl_path_stem(const char *path);
/* In either case, as Windows programs write it. `extension` includes the dot. */
bool pl_path_has_extension(const char *path, const char *extension);

#endif
