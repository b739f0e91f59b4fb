/* The cases under some paths, in a fixed order. A suite owns them. {0} is an empty one. */
#ifndef PL_SUITE_SUITE_H
#define PL_SUITE_SUITE_H

#include "suite/result.h"
#include "suite/runner.h"
#include "suite/scenario.h"
#include "suite/settings.h"

/* A job or a scenario. */
typedef struct pl_suite_file {
    struct pl_suite_file *next;
    char *path;
    pl_settings settings;
    bool is_job;
    bool is_named; /* by the user, and not found in a folder */
    pl_scenario scenario;
    pl_buf mistake; /* why it cannot run */
    uint32_t mistake_line;
} pl_suite_file;

typedef struct pl_case {
    const pl_suite_file *file;
    const pl_section *section; /* NULL for a job, or a file with a mistake */
    char *name;                /* "PATH" or "PATH: CASE", safe for a terminal */
} pl_case;

typedef struct pl_suite {
    pl_suite_file *files;
    pl_case *cases;
    size_t case_count, case_capacity;
} pl_suite;

void pl_suite_close(pl_suite *suite);
/* Adds a job, a scenario, or all that a folder and its subfolders hold. False if the path or a
 * settings file cannot be read; a mistake in a scenario is a case that fails. */
bool pl_suite_add(pl_suite *suite, const char *path, const pl_settings *options, pl_buf *error);
/* Drops the jobs that other cases preload or send, unless they have expected files of their own. */
void pl_suite_drop_parts(pl_suite *suite);
/* Keeps the cases whose names hold `pattern`, in which *, ? and [] work as in a shell. */
void pl_suite_filter(pl_suite *suite, const char *pattern);
/* Keeps every `count`th case, from the one at `index`, which counts from 0. */
void pl_suite_shard(pl_suite *suite, size_t index, size_t count);

/* Runs a case on a new printer, and fills the zeroed result. */
void pl_case_run(pl_runner *runner, const pl_case *test, pl_result *result);

#endif
