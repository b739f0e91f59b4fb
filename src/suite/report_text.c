#include "suite/report.h"

static void add_indented(pl_buf *out, const char *indent, pl_span lines) {
    while (lines.len > 0) {
        pl_buf_add_text(out, indent);
        pl_buf_add(out, pl_span_cut(&lines, '\n'));
        pl_buf_add_byte(out, '\n');
    }
}

void pl_report_findings(const pl_case *test, const pl_result *result, pl_buf *out) {
    for (size_t i = 0; i < result->finding_count; i++) {
        const pl_finding *finding = &result->findings[i];
        pl_span text = pl_buf_span(&finding->text);
        pl_buf_add_text(out, "  ");
        if (finding->line > 0) {
            pl_buf_add_escaped(out, pl_span_of(test->file->path));
            pl_buf_printf(out, ":%u: ", finding->line);
        }
        pl_buf_add(out, pl_span_cut(&text, '\n'));
        pl_buf_add_byte(out, '\n');
        add_indented(out, "    ", text);
    }
    if (result->log.len > 0) {
        pl_buf_add_text(out, "  the printer's diagnostics\n");
        add_indented(out, "    ", pl_buf_span(&result->log));
    }
}

void pl_report_case(const pl_case *test, const pl_result *result, bool verbose, bool colour,
                    pl_buf *out) {
    add_indented(out, "", pl_buf_span(&result->updates));
    if (pl_result_failed(result)) {
        pl_buf_printf(out, "%s %s\n", colour ? "\033[1;31mFAIL\033[m" : "FAIL", test->name);
        pl_report_findings(test, result, out);
        pl_buf_add_byte(out, '\n');
    } else if (verbose || result->log.len > 0) {
        pl_buf_printf(out, "%s   %s\n", colour ? "\033[32mok\033[m" : "ok", test->name);
        pl_report_findings(test, result, out);
    }
}

size_t pl_failure_count(const pl_result *results, size_t count) {
    size_t failures = 0;
    for (size_t i = 0; i < count; i++) {
        failures += pl_result_failed(&results[i]) ? 1 : 0;
    }
    return failures;
}

void pl_report_totals(const pl_suite *suite, const pl_result *results, pl_buf *out) {
    size_t failures = pl_failure_count(results, suite->case_count);
    pl_buf_printf(out, "%zu passed, %zu failed", suite->case_count - failures, failures);
}
