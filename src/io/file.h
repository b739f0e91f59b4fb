/* Whole files. On failure each function says why in `error`, naming the path, and keeps errno. */
#ifndef PL_IO_FILE_H
#define PL_IO_FILE_H

#include "base/buf.h"

/* Appends the file to `bytes`. "-" is standard input. */
bool pl_file_read(const char *path, pl_buf *bytes, pl_buf *error);
bool pl_file_write(const char *path, pl_span bytes, pl_buf *error);
/* Through a temporary file beside it, so that a kill leaves the old file or the new. With `durable`
 * that holds for a power cut too. */
bool pl_file_replace(const char *path, pl_span bytes, bool durable, pl_buf *error);
/* With its parents. */
bool pl_folder_make(const char *path, pl_buf *error);

#endif
