/* What the cases of one process share. It does not move once it is initialised. */
#ifndef PL_SUITE_RUNNER_H
#define PL_SUITE_RUNNER_H

#include "printer/printer.h"
#include "render/png.h"

/* A way to watch and vary a case from outside. Each function may be NULL. */
typedef struct pl_probe {
    void (*event)(void *context, const pl_event *event);
    void (*command)(void *context, const struct pl_command *command);
    /* How many of the `left` bytes of a send go into the next write. */
    size_t (*piece)(void *context, size_t left);
    void *context;
} pl_probe;

typedef struct pl_runner {
    bool update; /* expected files are written instead of compared */
    pl_probe probe;
    pl_shared shared;
    pl_png_writer *png;
    pl_buf versions;
} pl_runner;

void pl_runner_init(pl_runner *runner);
void pl_runner_close(pl_runner *runner);
/* Fonts and caches are kept from case to case, unless the limits change. */
pl_shared *pl_runner_shared(pl_runner *runner, const pl_limits *limits);
/* Those of the fonts and libraries that decide the dots, a "name version" a line. */
const char *pl_runner_versions(pl_runner *runner);

#endif
