/* The diagnostics that a printer has raised lately, so that a batch reports a problem once. {0} is
 * an empty set. */
#ifndef PL_PRINTER_REPEATS_H
#define PL_PRINTER_REPEATS_H

#include "base/event.h"

typedef struct pl_repeats {
    uint64_t *keys;
    size_t count, capacity;
} pl_repeats;

/* Adds a diagnostic, and says whether it was there. The message counts only if `by_message`. */
bool pl_repeats_seen(pl_repeats *repeats, uint32_t job, const pl_diagnostic *diagnostic,
                     bool by_message);
void pl_repeats_close(pl_repeats *repeats);

#endif
