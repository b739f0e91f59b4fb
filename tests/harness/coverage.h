/* Which rows of the languages' command tables have run. The marks are shared with the processes
 * that are forked after it is made. */
#ifndef HARNESS_COVERAGE_H
#define HARNESS_COVERAGE_H

#include "lang/language.h"

typedef struct coverage coverage;

coverage *coverage_new(void);
void coverage_free(coverage *c);
/* Fits pl_probe.command. */
void coverage_mark(void *context, const pl_command *command);
/* Prints the rows that have not run, of one language or with NULL of all, and counts them. */
size_t coverage_report(const coverage *c, const pl_language *only);

#endif
