#include "suite/runner.h"

#include <string.h>

void pl_runner_init(pl_runner *runner) {
    *runner = (pl_runner){.png = pl_png_writer_new()};
    pl_limits limits = pl_limits_default();
    pl_shared_init(&runner->shared, &limits);
}

void pl_runner_close(pl_runner *runner) {
    pl_shared_close(&runner->shared);
    pl_png_writer_free(runner->png);
    pl_buf_close(&runner->versions);
}

pl_shared *pl_runner_shared(pl_runner *runner, const pl_limits *limits) {
    if (memcmp(limits, &runner->shared.limits, sizeof *limits) != 0) {
        pl_shared_close(&runner->shared);
        pl_shared_init(&runner->shared, limits);
    }
    return &runner->shared;
}

const char *pl_runner_versions(pl_runner *runner) {
    if (runner->versions.len == 0) {
        pl_renderer_versions(runner->shared.renderer, &runner->versions);
    }
    return pl_buf_text(&runner->versions);
}
