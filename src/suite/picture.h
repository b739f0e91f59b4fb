/* Expected pictures: PNG files that carry their fields, and the versions that drew them. */
#ifndef PL_SUITE_PICTURE_H
#define PL_SUITE_PICTURE_H

#include "suite/record.h"
#include "suite/result.h"
#include "suite/runner.h"

/* Compares a label with the file at `path`, or with runner->update writes the file if it differs.
 * On failure it fills the zeroed `finding`, without a headline, and returns false. */
bool pl_picture_check(pl_runner *runner, const char *path, const pl_printed *label,
                      pl_finding *finding, pl_buf *updates);

#endif
