#include "suite/job.h"

#include "io/file.h"
#include "suite/path.h"
#include "suite/picture.h"
#include "suite/rig.h"
#include "suite/words.h"

#include <unistd.h>

/* A change to a template shows on every label of a batch; the first few say it all. */
enum { EXPLAINED_LABELS_MAX = 3, EXAMINED_LABELS_MAX = 10 };

typedef struct job {
    pl_runner *runner;
    const pl_record *record;
    pl_result *result;
    pl_span stem;
    pl_buf path; /* of the expected file in hand */
} job;

static const char *picture_path(job *j, size_t number) {
    pl_buf_clear(&j->path);
    pl_buf_add(&j->path, j->stem);
    pl_buf_printf(&j->path, "-%04zu.png", number);
    return pl_buf_text(&j->path);
}

static const char *reply_path(job *j) {
    pl_buf_clear(&j->path);
    pl_buf_add(&j->path, j->stem);
    pl_buf_add_text(&j->path, ".reply");
    return pl_buf_text(&j->path);
}

static bool exists(const char *path) {
    return access(path, F_OK) == 0;
}

/* The number of the last expected picture. The search looks past short gaps only: to list the
 * folder for each job would take quadratic time, and would mistake logo-2026.png for a label. */
static size_t last_picture(job *j) {
    enum { LONGEST_GAP = 20 };
    size_t last = 0;
    for (size_t n = 1; n <= PL_MAX(last, j->record->label_count) + LONGEST_GAP; n++) {
        last = exists(picture_path(j, n)) ? n : last;
    }
    return last;
}

static void update_labels(job *j) {
    size_t printed = j->record->label_count;
    for (size_t n = 1; n <= printed && !pl_result_failed(j->result); n++) {
        pl_picture_update(j->runner, picture_path(j, n), &j->record->labels[n - 1], j->result);
    }
    for (size_t n = printed + 1, last = last_picture(j); n <= last; n++) {
        if (exists(picture_path(j, n))) {
            pl_expected_remove(picture_path(j, n), j->result);
        }
    }
}

static void compare_count(job *j, size_t expected) {
    size_t printed = j->record->label_count;
    if (printed == expected) {
        return;
    }
    const char *first = picture_path(j, PL_MIN(printed, expected) + 1);
    pl_finding *finding =
        pl_result_fail(j->result, 0, "%zu label%s printed, and %zu %s expected", printed,
                       printed == 1 ? "" : "s", expected, expected == 1 ? "was" : "were");
    if (printed > expected) {
        pl_finding_add(finding, "there is no %s; --update writes it", first);
        pl_buf_add(&finding->pictures[PL_VIEW_ACTUAL], j->record->labels[expected].png);
        return;
    }
    pl_buf error = {0};
    if (pl_file_read(first, &finding->pictures[PL_VIEW_EXPECTED], &error)) {
        pl_finding_add(finding, "the first that is missing is %s", first);
    }
    pl_buf_close(&error);
}

static pl_span details_of(const pl_finding *finding) {
    pl_span text = pl_buf_span(&finding->text);
    pl_span_cut(&text, '\n');
    return text;
}

/* False if it would only repeat what is said of the label before, of which there are `explained`.
 */
static bool explain_label(job *j, size_t n, size_t explained) {
    const char *path = picture_path(j, n);
    pl_finding *finding = pl_result_fail(j->result, 0, "label %zu differs from %s", n, path);
    pl_picture_matches(j->runner, path, &j->record->labels[n - 1], finding);
    if (explained > 0 && pl_span_equal(details_of(finding), details_of(finding - 1))) {
        pl_result_retract(j->result);
        return false;
    }
    return true;
}

static void compare_labels(job *j) {
    size_t expected = last_picture(j);
    compare_count(j, expected);
    size_t differing = 0;
    size_t examined = 0;
    size_t explained = 0;
    for (size_t n = 1; n <= PL_MIN(expected, j->record->label_count); n++) {
        if (pl_picture_matches(j->runner, picture_path(j, n), &j->record->labels[n - 1], NULL)) {
            continue;
        }
        differing++;
        if (explained < EXPLAINED_LABELS_MAX && examined < EXAMINED_LABELS_MAX) {
            examined++;
            explained += explain_label(j, n, explained) ? 1 : 0;
        }
    }
    if (differing > explained) {
        size_t more = differing - explained;
        pl_result_fail(j->result, 0, "%zu more %s%s", more,
                       more == 1 ? "label differs" : "labels differ",
                       differing == examined ? " in the same way" : "");
    }
}

static void fail_replies(job *j, const char *path, pl_span wanted, pl_span came) {
    enum { CONTEXT_BYTES = 40 };
    size_t same = 0;
    while (same < wanted.len && same < came.len && wanted.data[same] == came.data[same]) {
        same++;
    }
    size_t from = same - PL_MIN(same, CONTEXT_BYTES);
    pl_buf text = {0};
    pl_buf_add_text(&text, from > 0 ? "wanted ..." : "wanted ");
    pl_buf_add_quoted(&text, pl_span_skip(wanted, from));
    pl_buf_add_text(&text, from > 0 ? "\ncame   ..." : "\ncame   ");
    pl_buf_add_quoted(&text, pl_span_skip(came, from));
    pl_result_fail(j->result, 0, "the replies differ from %s%s\n%s", path,
                   exists(path) ? "" : ", which --update writes", pl_buf_text(&text));
    pl_buf_close(&text);
}

static void check_replies(job *j) {
    pl_buf came = {0};
    for (size_t i = 0; i < j->record->sent_count; i++) {
        if (!j->record->sent[i].is_write) {
            pl_buf_add(&came, j->record->sent[i].bytes);
        }
    }
    const char *path = reply_path(j);
    pl_buf wanted = {0};
    pl_buf error = {0};
    if (exists(path) && !pl_file_read(path, &wanted, &error)) {
        pl_result_fail(j->result, 0, "%s", pl_buf_text(&error));
    } else if (!pl_span_equal(pl_buf_span(&wanted), pl_buf_span(&came))) {
        if (!j->runner->update) {
            fail_replies(j, path, pl_buf_span(&wanted), pl_buf_span(&came));
        } else if (came.len > 0) {
            pl_expected_write(path, pl_buf_span(&came), j->result);
        } else {
            pl_expected_remove(path, j->result);
        }
    }
    pl_buf_close(&came);
    pl_buf_close(&wanted);
    pl_buf_close(&error);
}

static void check_diagnostics(job *j, int least) {
    for (size_t i = 0; i < j->record->diagnostic_count; i++) {
        const pl_diagnostic *diagnostic = &j->record->diagnostics[i];
        if ((int)diagnostic->severity >= least) {
            pl_result_fail(j->result, diagnostic->pos.line, "%s: %s [%s]",
                           pl_severity_name(diagnostic->severity), diagnostic->message,
                           pl_code_describe(diagnostic->code)->name);
            return;
        }
    }
}

/* A job that does nothing is a mistake, such as the wrong model, so its expected files stay. */
static void check(job *j) {
    const bool idle = j->record->label_count == 0 && j->record->sent_count == 0;
    if (!j->runner->update) {
        compare_labels(j);
        check_replies(j);
    } else if (!idle) {
        update_labels(j);
        check_replies(j);
    }
    if (idle && !pl_result_failed(j->result)) {
        pl_result_fail(j->result, 0,
                       "the job prints nothing and gets no reply, so it tests nothing\n"
                       "if it is a download or a part of a scenario, name it in a `preload` "
                       "setting or a `send-file` step");
    }
}

bool pl_job_has_expectations(const char *path) {
    job j = {.stem = pl_path_stem(path)};
    bool found = exists(picture_path(&j, 1)) || exists(reply_path(&j));
    pl_buf_close(&j.path);
    return found;
}

void pl_job_case(pl_runner *runner, const pl_settings *settings, const char *path,
                 pl_result *result) {
    pl_rig rig = {0};
    pl_buf bytes = {0};
    pl_buf error = {0};
    if (pl_file_read(path, &bytes, &error) && pl_rig_open(&rig, runner, settings, &error)) {
        pl_rig_print(&rig, path, pl_buf_span(&bytes));
        pl_rig_finish(&rig);
        job j = {.runner = runner, .record = &rig.record, .result = result};
        j.stem = pl_path_stem(path);
        check(&j);
        check_diagnostics(&j, settings->has_fail_on ? settings->fail_on : PL_FAIL_NEVER);
        pl_pictures_save(&rig.record, settings->setup.out, path, NULL, result);
        pl_buf_close(&j.path);
    } else {
        pl_result_fail(result, 0, "%s", pl_buf_text(&error));
    }
    pl_record_log(&rig.record, pl_result_failed(result) ? PL_NOTE : PL_ERROR, &result->log);
    pl_rig_close(&rig);
    pl_buf_close(&bytes);
    pl_buf_close(&error);
}
