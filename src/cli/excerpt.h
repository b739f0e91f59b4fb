/* A line of a job as a compiler shows it, safe for a terminal. */
#ifndef PL_CLI_EXCERPT_H
#define PL_CLI_EXCERPT_H

#include "base/buf.h"
#include "base/diagnostic.h"

/* Appends the line of `job` that holds `pos`, cut short if it is long, and a caret under the place.
 * Appends nothing if the job has no such place. */
void pl_excerpt_add(pl_buf *out, pl_span job, pl_pos pos);

#endif
