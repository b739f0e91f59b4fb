/* Files that the build puts into the program, through scripts/embed. */
#ifndef PL_BASE_EMBEDDED_H
#define PL_BASE_EMBEDDED_H

#include "base/span.h"

typedef struct pl_embedded {
    const char *path; /* from the project's root, such as "sims/models/godex-g500.ini" */
    pl_span bytes;    /* followed by a NUL */
} pl_embedded;

/* sims/, web/, the API description and the sample jobs, sorted by path. A NULL path ends it. */
extern const pl_embedded pl_embedded_files[];

const pl_embedded *pl_embedded_find(const char *path);

#endif
