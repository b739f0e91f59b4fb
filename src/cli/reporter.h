/* Shows the diagnostics of a run over job files, and counts them. A reporter owns what it keeps. */
#ifndef PL_CLI_REPORTER_H
#define PL_CLI_REPORTER_H

#include "cli/cli.h"

typedef enum pl_report_style {
    PL_REPORT_SHORT,  /* a line each, on standard error */
    PL_REPORT_FULL,   /* the same, followed by the source line, a caret, the cause and the cure */
    PL_REPORT_JSON,   /* an object a line, on standard output */
    PL_REPORT_GITHUB, /* workflow commands, on standard output */
} pl_report_style;

typedef struct pl_reporter {
    pl_report_style style;
    int fail_on;      /* a severity, or PL_FAIL_NEVER */
    const char *file; /* that is being sent; borrowed */
    uint64_t counts[PL_ERROR + 1];
    bool explained[PL_CODE_COUNT];
    struct pl_job_source *jobs;
    size_t job_count, job_capacity;
    pl_buf out;
} pl_reporter;

#define PL_FAIL_ON_OPTION                                                                          \
    {                                                                                              \
        "fail-on", "SEVERITY",                                                                     \
            "Exit with 1 from this severity up: note, warning, error (default) or never"           \
    }

/* Reads --fail-on. False, with the cause on standard error and nothing to close, if it is bad. */
bool pl_reporter_init(pl_reporter *reporter, pl_report_style style, const pl_props *options);
void pl_reporter_close(pl_reporter *reporter);
/* Give it every event: it learns the files' names and lines from them. */
void pl_reporter_take(pl_reporter *reporter, const pl_event *event);
pl_exit pl_reporter_status(const pl_reporter *reporter);
/* Appends "2 errors, 1 warning" or "no problems". */
void pl_reporter_tally(const pl_reporter *reporter, pl_buf *out);

/* Flushes standard output. Returns `status`, or fails if the output could not be written. */
pl_exit pl_output_finish(pl_exit status);

#endif
