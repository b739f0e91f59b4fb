/* One case of a scenario while it runs, as the handlers of its steps see it. */
#ifndef PL_SUITE_PLAY_H
#define PL_SUITE_PLAY_H

#include "suite/result.h"
#include "suite/rig.h"
#include "suite/scenario.h"

typedef struct pl_play {
    pl_settings settings;
    pl_rig rig;
    char *folder; /* the scenario's, where its relative paths start */
    pl_result *result;
    const pl_step *step;              /* the one that is running */
    const pl_step **diagnostic_steps; /* each `expect diagnostic` so far */
    size_t diagnostic_step_count, diagnostic_step_capacity;
} pl_play;

void pl_play_case(pl_runner *runner, const pl_settings *settings, const char *path,
                  const pl_scenario *scenario, const pl_section *section, pl_result *result);

/* Fails the running step, with lines of detail. */
pl_finding *pl_play_fail(pl_play *play, const char *format, ...) PL_PRINTF(2, 3);
/* Appends a file, or the bytes that a string or block stands for. Both may fail the step. */
bool pl_play_read(pl_play *play, const char *name, pl_buf *bytes);
bool pl_play_bytes(pl_play *play, const pl_word *word, pl_buf *bytes);

typedef enum pl_matching {
    PL_MATCH_BYTES, /* a string is the whole; a pattern sees bytes */
    PL_MATCH_TEXT,  /* a string is the whole; a pattern sees characters */
    PL_MATCH_PART,  /* a string is anywhere in the text */
} pl_matching;

/* A pattern is found anywhere unless it is anchored. A bad one fails the step. */
bool pl_play_matches(pl_play *play, const pl_word *word, pl_span subject, pl_matching how);
/* Appends the word as it reads in a message. */
void pl_play_describe(pl_play *play, const pl_word *word, pl_buf *out);

/* Fails for the first diagnostic from `fail-on` up that no `expect diagnostic` has named. */
void pl_expect_no_other_errors(pl_play *play, uint32_t line);

#endif
