/* Which of some names a misspelt word was meant to be. A guess borrows the word and the names. */
#ifndef PL_BASE_GUESS_H
#define PL_BASE_GUESS_H

#include "base/span.h"

typedef struct pl_guess {
    pl_span word;
    pl_span nearest; /* {0} while no name is near enough */
    size_t slips;    /* that a name must stay below to be the nearest */
} pl_guess;

pl_guess pl_guess_begin(pl_span word);
void pl_guess_offer(pl_guess *guess, pl_span name);

#endif
