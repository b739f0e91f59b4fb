/* Whole files. On failure each function says why in `error`, naming the path, and keeps errno. */
#ifndef PL_IO_FILE_H
#define PL_IO_FILE_H

#include "base/buf.h"

/* pl_file_replace() adds this to the name of the file that it is still writing. */
#define PL_TEMPORARY_SUFFIX ".tmp"

/* Appends the file to `bytes`. "-" is standard input. */
bool pl_file_read(const char *path, pl_buf *bytes, pl_buf *error);
bool pl_file_write(const char *path, pl_span bytes, pl_buf *error);
/* Through a temporary file beside it, so that a kill leaves the old file or the new. With `durable`
 * that holds for a power cut too. */
bool pl_file_replace(const char *path, pl_span bytes, bool durable, pl_buf *error);
/* With its parents. */
bool pl_folder_make(const char *path, pl_buf *error);

/* Writes all the bytes to a blocking descriptor, or sets errno. */
bool pl_write_all(int fd, pl_span bytes);
/* `path` as seen from `base`, which may be NULL. The caller frees it. */
char *pl_path_join(const char *base, const char *path);

#endif
