#include "suite/play.h"

#include "io/file.h"
#include "suite/path.h"
#include "suite/picture.h"

#include <stdlib.h>

#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>

enum { PATTERN_MESSAGE_BYTES = 256 };

static bool step_has_failed(const pl_play *play) {
    const pl_result *result = play->result;
    return result->finding_count > 0 &&
           result->findings[result->finding_count - 1].line == play->step->line;
}

pl_finding *pl_play_fail(pl_play *play, const char *format, ...) {
    pl_result *result = play->result;
    if (step_has_failed(play)) {
        return &result->findings[result->finding_count - 1];
    }
    pl_buf detail = {0};
    va_list args;
    va_start(args, format);
    pl_buf_vprintf(&detail, format, args);
    va_end(args);
    pl_finding *finding =
        pl_result_fail(result, play->step->line, "%.*s\n%s", (int)play->step->source.len,
                       (const char *)play->step->source.data, pl_buf_text(&detail));
    pl_buf_close(&detail);
    return finding;
}

bool pl_play_read(pl_play *play, const char *name, pl_buf *bytes) {
    char *path = pl_path_join(play->folder, name);
    pl_buf error = {0};
    bool read = pl_file_read(path, bytes, &error);
    if (!read) {
        pl_play_fail(play, "%s", pl_buf_text(&error));
    }
    pl_buf_close(&error);
    free(path);
    return read;
}

/* `braces` is what stands between { and }. */
static bool expand_file(pl_play *play, pl_span braces, pl_buf *bytes) {
    bool size_only = pl_span_is(pl_span_cut(&braces, ':'), "size");
    char *name = pl_span_dup(braces);
    size_t before = bytes->len;
    bool read = pl_play_read(play, name, bytes);
    if (read && size_only) {
        size_t size = bytes->len - before;
        pl_buf_truncate(bytes, before);
        pl_buf_printf(bytes, "%zu", size);
    }
    free(name);
    return read;
}

static bool expand_line(pl_play *play, pl_span line, pl_buf *bytes) {
    while (line.len > 0) {
        const uint8_t *at = line.data;
        bool names_file = pl_span_starts(line, "{file:") || pl_span_starts(line, "{size:");
        if (names_file) {
            line = pl_span_skip(line, 1);
            if (!expand_file(play, pl_span_cut(&line, '}'), bytes)) {
                return false;
            }
        } else if (line.len >= 4 && at[0] == '{' && at[3] == '}' && pl_hex_value(at[1]) >= 0 &&
                   pl_hex_value(at[2]) >= 0) {
            pl_buf_add_byte(bytes, (uint8_t)(pl_hex_value(at[1]) << 4 | pl_hex_value(at[2])));
            line = pl_span_skip(line, 4);
        } else {
            pl_buf_add_byte(bytes, at[0]);
            line = pl_span_skip(line, 1);
        }
    }
    return true;
}

bool pl_play_bytes(pl_play *play, const pl_word *word, pl_buf *bytes) {
    if (word->kind != PL_WORD_BLOCK) {
        pl_buf_add(bytes, word->bytes);
        return true;
    }
    for (pl_span rest = word->bytes; rest.len > 0;) {
        if (!expand_line(play, pl_span_cut(&rest, '\n'), bytes)) {
            return false;
        }
        pl_buf_add_text(bytes, "\r\n");
    }
    return true;
}

static bool pattern_matches(pl_play *play, pl_span pattern, pl_span subject, bool is_text) {
    uint32_t options = PCRE2_DOTALL | (is_text ? PCRE2_UTF | PCRE2_MATCH_INVALID_UTF : 0U);
    int status = 0;
    PCRE2_SIZE offset = 0;
    pcre2_code *code = pcre2_compile(pattern.data, pattern.len, options, &status, &offset, NULL);
    bool usable = code != NULL;
    if (usable) {
        pcre2_match_data *match = pcre2_match_data_create(1, NULL);
        status = pcre2_match(code, subject.len > 0 ? subject.data : (PCRE2_SPTR) "", subject.len, 0,
                             0, match, NULL);
        usable = status >= PCRE2_ERROR_NOMATCH;
        pcre2_match_data_free(match);
        pcre2_code_free(code);
    }
    if (!usable) {
        PCRE2_UCHAR message[PATTERN_MESSAGE_BYTES] = "";
        pcre2_get_error_message(status, message, sizeof message);
        pl_play_fail(play, "the pattern cannot be used: %s", (const char *)message);
    }
    return usable && status >= 0;
}

bool pl_play_matches(pl_play *play, const pl_word *word, pl_span subject, pl_matching how) {
    if (word->kind == PL_WORD_PATTERN) {
        return pattern_matches(play, word->bytes, subject, how != PL_MATCH_BYTES);
    }
    pl_buf wanted = {0};
    bool matches =
        pl_play_bytes(play, word, &wanted) &&
        (how == PL_MATCH_PART ? pl_span_find(subject, pl_buf_span(&wanted)) != PL_NOT_FOUND
                              : pl_span_equal(subject, pl_buf_span(&wanted)));
    pl_buf_close(&wanted);
    return matches;
}

void pl_play_describe(pl_play *play, const pl_word *word, pl_buf *out) {
    pl_buf bytes = {0};
    if (word->kind == PL_WORD_PATTERN) {
        pl_buf_printf(out, "/%s/", pl_word_text(word));
    } else if (pl_play_bytes(play, word, &bytes)) {
        pl_buf_add_quoted(out, pl_buf_span(&bytes));
    }
    pl_buf_close(&bytes);
}

/* Runs either the setup steps or all the others. After a failure the expectations that follow are
 * still checked, but nothing more is done to the printer. False if it stopped short. */
static bool run_steps(pl_play *play, const pl_scenario *scenario, const pl_section *section,
                      bool setup) {
    for (size_t i = 0; i < section->count; i++) {
        const pl_step *step = &scenario->steps[section->first + i];
        if ((step->role == PL_STEP_SETUP) != setup) {
            continue;
        }
        if (step->role != PL_STEP_EXPECTATION && pl_result_failed(play->result)) {
            return false;
        }
        play->step = step;
        step->form->run(play, step);
        if (step->role != PL_STEP_EXPECTATION && pl_result_failed(play->result)) {
            return false;
        }
        if (step->role == PL_STEP_ACTION) {
            pl_rig_run(&play->rig);
        }
    }
    return true;
}

static bool expects_something(const pl_scenario *scenario, const pl_section *section) {
    for (size_t i = 0; i < section->count; i++) {
        if (scenario->steps[section->first + i].role == PL_STEP_EXPECTATION) {
            return true;
        }
    }
    return false;
}

void pl_play_case(pl_runner *runner, const pl_settings *settings, const char *path,
                  const pl_scenario *scenario, const pl_section *section, pl_result *result) {
    const pl_section *opening = &scenario->opening;
    if (!expects_something(scenario, section->name != NULL ? section : opening)) {
        pl_result_fail(result, section->line, "the case expects nothing; add an `expect` step");
        return;
    }
    pl_play play = {.folder = pl_path_folder(path), .result = result};
    pl_settings_copy(&play.settings, settings);
    pl_buf error = {0};
    if (run_steps(&play, scenario, opening, true) && run_steps(&play, scenario, section, true)) {
        if (!pl_rig_open(&play.rig, runner, &play.settings, &error)) {
            pl_result_fail(result, section->line, "%s", pl_buf_text(&error));
        } else if (run_steps(&play, scenario, opening, false) &&
                   run_steps(&play, scenario, section, false) && !pl_result_failed(result)) {
            pl_expect_no_other_errors(&play, section->line);
        }
    }
    pl_pictures_save(&play.rig.record, settings->setup.out, path, section->name, result);
    if (pl_result_failed(result)) {
        pl_record_log(&play.rig.record, PL_NOTE, &result->log);
    }
    pl_buf_close(&error);
    pl_rig_close(&play.rig);
    pl_settings_close(&play.settings);
    free(play.diagnostic_steps);
    free(play.folder);
}
