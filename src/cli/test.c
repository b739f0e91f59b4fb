#include "cli/cli.h"
#include "io/file.h"
#include "suite/path.h"
#include "suite/pool.h"
#include "suite/report.h"

#include <stdio.h>
#include <stdlib.h>

enum { WORKERS_MAX = 1024, TIMEOUT_MAX_MS = 86400000, MILLISECOND_PLACES = 3 };

typedef struct plan {
    pl_pool pool;
    int64_t shard, shard_count;
    bool verbose;
} plan;

static pl_span option(const pl_invocation *invocation, const char *name, const char *fallback) {
    return pl_span_of(pl_props_text(&invocation->options, name, fallback));
}

static void print_case(void *context, const pl_case *test, const pl_result *result) {
    const plan *p = context;
    pl_report_print_case(test, result, p->verbose);
}

static bool read_options(const pl_invocation *invocation, plan *p, pl_buf *error) {
    p->verbose = pl_props_flag(&invocation->options, "verbose", false);
    p->pool = (pl_pool){.done = print_case, .context = p};
    p->pool.update = pl_props_flag(&invocation->options, "update", false);
    pl_span shard = option(invocation, "shard", "1/1");
    int64_t workers = 0;
    if (invocation->operand_count == 0) {
        pl_buf_add_text(error, "name a folder, a job or a scenario to test");
    } else if (!pl_span_int(pl_span_cut(&shard, '/'), &p->shard) ||
               !pl_span_int(shard, &p->shard_count) || p->shard < 1 || p->shard > p->shard_count) {
        pl_buf_add_text(error, "--shard takes I/N with I from 1 to N, such as 2/4");
    } else if (!pl_span_int(option(invocation, "jobs", "0"), &workers) || workers < 0 ||
               workers > WORKERS_MAX) {
        pl_buf_printf(error, "--jobs takes a number up to %d", WORKERS_MAX);
    } else if (!pl_span_fixed(option(invocation, "timeout", "300"), MILLISECOND_PLACES,
                              &p->pool.timeout_ms) ||
               p->pool.timeout_ms < 0 || p->pool.timeout_ms > TIMEOUT_MAX_MS) {
        pl_buf_add_text(error, "--timeout takes seconds up to a day, or 0 for no limit");
    }
    p->pool.workers = (size_t)workers;
    return error->len == 0;
}

static bool read_fail_on(const pl_invocation *invocation, pl_settings *settings, pl_buf *error) {
    const char *value = pl_props_text(&invocation->options, "fail-on", NULL);
    pl_buf_add_text(error, "--fail-on: ");
    if (value != NULL && !pl_settings_set(settings, "fail-on", value, NULL, error)) {
        return false;
    }
    pl_buf_clear(error);
    return true;
}

static bool write_report(const char *path, const pl_buf *text, pl_buf *error) {
    char *folder = pl_path_folder(path);
    bool written = pl_folder_make(folder, error) && pl_file_write(path, pl_buf_span(text), error);
    free(folder);
    return written;
}

static bool write_reports(const pl_invocation *invocation, const pl_suite *suite,
                          const pl_result *results, pl_buf *error) {
    const char *junit = pl_props_text(&invocation->options, "junit", NULL);
    const char *folder = pl_props_text(&invocation->options, "report", NULL);
    pl_buf text = {0};
    bool written = true;
    if (junit != NULL) {
        pl_report_junit(suite, results, &text);
        written = write_report(junit, &text, error);
    }
    if (folder != NULL && written) {
        char *page = pl_path_join(folder, "index.html");
        pl_buf_clear(&text);
        pl_report_html(suite, results, &text);
        written = write_report(page, &text, error);
        if (written) {
            printf("report: %s\n", page);
        }
        free(page);
    }
    pl_buf_close(&text);
    return written;
}

static pl_exit run_suite(const pl_invocation *invocation, const plan *p, const pl_suite *suite,
                         pl_buf *error) {
    pl_result *results = pl_alloc(suite->case_count + 1, sizeof *results);
    pl_exit status = PL_EXIT_USAGE;
    if (pl_pool_run(&p->pool, suite, results, error)) {
        pl_report_print_totals(suite, results);
        if (write_reports(invocation, suite, results, error)) {
            status = pl_failure_count(results, suite->case_count) > 0 ? PL_EXIT_FAILED : PL_EXIT_OK;
        }
    }
    pl_results_free(results, suite->case_count);
    return status;
}

static pl_exit select_and_run(const pl_invocation *invocation, const plan *p, pl_suite *suite,
                              pl_buf *error) {
    pl_suite_drop_parts(suite);
    size_t found = suite->case_count;
    pl_suite_filter(suite, pl_props_text(&invocation->options, "filter", ""));
    if (suite->case_count == 0) {
        pl_buf_printf(error, "nothing to run: %s",
                      found > 0 ? "no case matches --filter"
                                : "found no job (*.prn) and no scenario (*.sim)");
        return PL_EXIT_FAILED;
    }
    /* A shard may be left empty: a pipeline can have more runners than the suite has cases. */
    pl_suite_shard(suite, (size_t)p->shard - 1, (size_t)p->shard_count);
    if (!pl_props_flag(&invocation->options, "list", false)) {
        return run_suite(invocation, p, suite, error);
    }
    for (size_t i = 0; i < suite->case_count; i++) {
        puts(suite->cases[i].name);
    }
    return PL_EXIT_OK;
}

static pl_exit run(const pl_invocation *invocation) {
    plan p = {0};
    pl_suite suite = {0};
    pl_buf error = {0};
    pl_settings settings;
    pl_settings_init(&settings, &invocation->setup);
    bool ready =
        read_options(invocation, &p, &error) && read_fail_on(invocation, &settings, &error);
    for (size_t i = 0; ready && i < invocation->operand_count; i++) {
        ready = pl_suite_add(&suite, invocation->operands[i], &settings, &error);
    }
    pl_settings_close(&settings);
    pl_exit status = ready ? select_and_run(invocation, &p, &suite, &error) : PL_EXIT_USAGE;
    if (error.len > 0) {
        pl_cli_fail("%s", pl_buf_text(&error));
    }
    pl_buf_close(&error);
    pl_suite_close(&suite);
    return status;
}

static const pl_option options[] = {
    {"update", NULL, "Write the expected pictures and replies, and remove stale ones"},
    {"filter", "TEXT", "Run the cases whose names hold TEXT, in which * and ? are wildcards"},
    {"shard", "I/N", "Run every Nth case, starting with the Ith"},
    {"jobs", "N", "Run N cases at once (default: one for each core)"},
    {"timeout", "SECONDS", "Fail a case that takes longer (default: 300)"},
    {"fail-on", "SEVERITY",
     "Fail a case on a note, warning or error, or never (default: never for a job, error for a "
     "scenario)"},
    {"junit", "FILE", "Write a JUnit XML report"},
    {"report", "DIR", "Write DIR/index.html, with the pictures of each failure"},
    {"list", NULL, "Name the cases without running them"},
    {"verbose", NULL, "Name the cases that pass too"},
    {0},
};

const pl_subcommand pl_test_command = {
    .name = "test",
    .operands = "PATH...",
    .summary = "Run regression suites of jobs and scenarios",
    .details =
        "Finds jobs (*.prn) and scenarios (*.sim) under each PATH, and runs each case on a new "
        "printer with a fixed clock, in virtual time. A job's labels are compared dot for dot "
        "with STEM-0001.png and so on beside it, and its replies with STEM.reply. A scenario is a "
        "script that sends bytes, injects faults and states what it expects.\n"
        "\n"
        "A file " PL_SETTINGS_FILE " sets the printer for its folder and those below, and "
        "overrides the options given here. With --out, the labels of each case are written there "
        "too.\n"
        "\n"
        "The exit status is 1 if a case fails or there is none, and 2 for bad usage or a path or "
        "settings file that cannot be read.\n",
    .shared_options = true,
    .options = options,
    .run = run,
};
