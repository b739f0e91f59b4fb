/* The printer that a case starts with. Settings own their strings. */
#ifndef PL_SUITE_SETTINGS_H
#define PL_SUITE_SETTINGS_H

#include "io/setup.h"

#define PL_SETTINGS_FILE "platen-test.ini"
#define PL_SUITE_CLOCK "2026-01-15T10:20:30"

typedef struct pl_settings {
    pl_printer_setup setup;
    char **preloads; /* jobs that are sent first, in order */
    size_t preload_count;
    bool has_fail_on;
    int fail_on; /* a diagnostic of this severity fails a case; may be PL_FAIL_NEVER */
} pl_settings;

/* From the command line's options. The clock is fixed even if they give none. */
void pl_settings_init(pl_settings *settings, const pl_printer_setup *options);
void pl_settings_copy(pl_settings *settings, const pl_settings *from);
void pl_settings_close(pl_settings *settings);
/* Takes the keys of a printer's setup, `fail-on`, and `preload`, which adds a job or, if empty,
 * drops them all. Relative paths start at `folder`. */
bool pl_settings_set(pl_settings *settings, const char *key, const char *value, const char *folder,
                     pl_buf *error);
/* Applies a folder's settings file, if it has one. */
bool pl_settings_read(pl_settings *settings, const char *folder, pl_buf *error);

#endif
