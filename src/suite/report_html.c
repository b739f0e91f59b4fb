/* The page has no script, since CI systems that serve artefacts often forbid them. */
#include "base/base64.h"
#include "suite/difference.h"
#include "suite/markup.h"
#include "suite/report.h"

static const char head[] =
    "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n"
    "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
    "<meta http-equiv=\"Content-Security-Policy\"\n"
    " content=\"default-src 'none'; img-src data:; style-src 'unsafe-inline'\">\n"
    "<link rel=\"icon\" href=\"data:,\">\n"
    "<style>\n"
    ":root { color-scheme: light dark; --page: #f3f4f6; --card: #fff; --text: #1c2026;\n"
    "  --soft: #59616c; --rule: #d3d7dd; --bad: #b42318; --good: #1a7f37 }\n"
    "@media (prefers-color-scheme: dark) { :root { --page: #14171b; --card: #1f242a;\n"
    "  --text: #e6e9ed; --soft: #9ca5b0; --rule: #3a424c; --bad: #ff8a80; --good: #6fdd8b } }\n"
    "body { margin: 0 auto; padding: 1rem 1.5rem 3rem; max-width: 110rem; color: var(--text);\n"
    "  background: var(--page); font: 15px/1.5 system-ui, sans-serif; overflow-wrap: anywhere }\n"
    "h1 { font-size: 1.5rem; margin: .5rem 0 } h1.bad { color: var(--bad) }\n"
    "h1.good { color: var(--good) } a { color: inherit }\n"
    "h2 { font-size: 1.1rem; margin: 0 } h3 { font-size: 1rem; margin: 1.25rem 0 .25rem }\n"
    "section, details { margin-top: 1rem; padding: 1rem 1.25rem; background: var(--card);\n"
    "  border: 1px solid var(--rule); border-radius: 6px }\n"
    "section { border-left: 4px solid var(--bad) }\n"
    "pre { margin: 0; font: 14px/1.5 ui-monospace, monospace; white-space: pre-wrap }\n"
    "small, figcaption, p, label { color: var(--soft) } small { font: inherit; font-weight: 400 }\n"
    "summary, label { cursor: pointer } p { margin: .25rem 0 } ul { margin: .5rem 0 }\n"
    ".views { display: flex; gap: 1rem; margin-top: .75rem; overflow-x: auto }\n"
    "figure { margin: 0; flex: 0 1 auto; min-width: 0; max-width: calc((100% - 2rem) / 3) }\n"
    "figcaption { white-space: nowrap; font-size: 14px }\n"
    "img { display: block; max-width: 100%; box-sizing: border-box;\n"
    "  border: 1px solid var(--rule); background: #fff }\n"
    "@media (max-width: 45rem) { .views { flex-direction: column } figure { max-width: none } }\n"
    "#zoom:checked ~ section figure { flex: none; max-width: none }\n"
    "#zoom:checked ~ section img { max-width: none; zoom: 2; image-rendering: pixelated }\n"
    "#zoom:checked ~ section .views { flex-direction: column }\n"
    "i { display: inline-block; width: .75em; height: .75em; margin: 0 .3em 0 .8em }\n"
    ".lost { background: " PL_COLOUR_LOST " } .gained { background: " PL_COLOUR_GAINED " }\n"
    "</style>\n";

static void add_element(pl_buf *out, const char *tag, pl_span text) {
    pl_buf_printf(out, "<%s>", tag);
    pl_markup_add(out, text);
    pl_buf_printf(out, "</%s>\n", tag);
}

static void add_pictures(pl_buf *out, const pl_finding *finding) {
    static const char *const captions[PL_VIEW_COUNT] = {"Expected", "Actual", "Difference"};
    static const char legend[] = "<i class=\"lost\"></i>lost<i class=\"gained\"></i>gained";
    bool is_open = false;
    for (size_t view = 0; view < PL_VIEW_COUNT; view++) {
        if (finding->pictures[view].len > 0) {
            pl_buf_printf(out,
                          "%s<figure><figcaption>%s%s</figcaption>"
                          "<img alt=\"%s\" src=\"data:image/png;base64,",
                          is_open ? "" : "<div class=\"views\">\n", captions[view],
                          view == PL_VIEW_DIFFERENCE ? legend : "", captions[view]);
            pl_base64_add(out, pl_buf_span(&finding->pictures[view]));
            pl_buf_add_text(out, "\"></figure>\n");
            is_open = true;
        }
    }
    pl_buf_add_text(out, is_open ? "</div>\n" : "");
}

static void add_failure(pl_buf *out, size_t index, const pl_case *test, const pl_result *result) {
    pl_buf_printf(out, "<section id=\"case-%zu\">\n", index + 1);
    add_element(out, "h2", pl_span_of(test->name));
    for (size_t i = 0; i < result->finding_count; i++) {
        const pl_finding *finding = &result->findings[i];
        pl_span text = pl_buf_span(&finding->text);
        pl_buf_add_text(out, "<h3>");
        if (finding->line > 0) {
            pl_buf_printf(out, "<small>line %u:</small> ", finding->line);
        }
        pl_markup_add(out, pl_span_cut(&text, '\n'));
        pl_buf_add_text(out, "</h3>\n");
        add_element(out, "pre", text);
        add_pictures(out, finding);
    }
    if (result->log.len > 0) {
        pl_buf_add_text(out, "<h3><small>The printer's diagnostics</small></h3>\n");
        add_element(out, "pre", pl_buf_span(&result->log));
    }
    pl_buf_add_text(out, "</section>\n");
}

static void add_list(pl_buf *out, const pl_suite *suite, const pl_result *results, bool failed) {
    pl_buf_add_text(out, "<ul>\n");
    for (size_t i = 0; i < suite->case_count; i++) {
        if (pl_result_failed(&results[i]) != failed) {
            continue;
        }
        pl_buf_add_text(out, "<li>");
        if (failed) {
            pl_buf_printf(out, "<a href=\"#case-%zu\">", i + 1);
        }
        pl_markup_add(out, pl_span_of(suite->cases[i].name));
        pl_buf_add_text(out, failed ? "</a>\n" : "\n");
        if (!failed && results[i].log.len > 0) {
            add_element(out, "pre", pl_buf_span(&results[i].log));
        }
    }
    pl_buf_add_text(out, "</ul>\n");
}

void pl_report_html(const pl_suite *suite, const pl_result *results, pl_buf *out) {
    size_t failures = pl_failure_count(results, suite->case_count);
    pl_buf title = {0};
    pl_buf_add_text(&title, "Label tests: ");
    pl_report_totals(suite, results, &title);
    pl_buf_add_text(out, head);
    add_element(out, "title", pl_buf_span(&title));
    pl_buf_printf(out, "<main>\n<h1 class=\"%s\">%s</h1>\n", failures > 0 ? "bad" : "good",
                  pl_buf_text(&title));
    pl_buf_close(&title);
    if (failures > 1) {
        add_list(out, suite, results, true);
    }
    if (failures > 0) {
        pl_buf_add_text(out, "<p>If a label was meant to change, run <code>platen test "
                             "--update</code> and commit what it writes.</p>\n"
                             "<input type=\"checkbox\" id=\"zoom\"> "
                             "<label for=\"zoom\">Enlarge the pictures</label>\n");
    }
    for (size_t i = 0; i < suite->case_count; i++) {
        if (pl_result_failed(&results[i])) {
            add_failure(out, i, &suite->cases[i], &results[i]);
        }
    }
    if (failures < suite->case_count) {
        pl_buf_printf(out, "<details%s><summary>%zu passed</summary>\n",
                      failures == 0 ? " open" : "", suite->case_count - failures);
        add_list(out, suite, results, false);
        pl_buf_add_text(out, "</details>\n");
    }
    pl_buf_add_text(out, "</main>\n</html>\n");
}
