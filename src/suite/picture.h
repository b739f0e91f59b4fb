/* Labels against their expected pictures. */
#ifndef PL_SUITE_PICTURE_H
#define PL_SUITE_PICTURE_H

#include "suite/record.h"
#include "suite/result.h"
#include "suite/runner.h"

/* Compares a label with the PNG at `path`. On a difference it adds the details and the pictures to
 * `finding`, unless that is NULL. */
bool pl_picture_matches(pl_runner *runner, const char *path, const pl_printed *label,
                        pl_finding *finding);
/* Writes the PNG, unless it already has the label's dots and fields. */
void pl_picture_update(pl_runner *runner, const char *path, const pl_printed *label,
                       pl_result *result);

/* Writes all of a case's labels into `folder`, unless that is NULL, under a name made of the case's
 * file and its own name, which may be NULL. */
void pl_pictures_save(const pl_record *record, const char *folder, const char *file,
                      const char *name, pl_result *result);

/* Both note what they did in the result, or fail it. */
void pl_expected_write(const char *path, pl_span bytes, pl_result *result);
void pl_expected_remove(const char *path, pl_result *result);

#endif
