/* File names in a suite. The caller frees each result. */
#ifndef PL_SUITE_PATH_H
#define PL_SUITE_PATH_H

#include <stdbool.h>

/* "." for a bare name. */
char *pl_path_folder(const char *path);
/* In either case, as Windows programs write it. `extension` includes the dot. */
bool pl_path_has_extension(const char *path, const char *extension);

#endif
