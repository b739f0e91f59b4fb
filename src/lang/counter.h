/* Serial numbers as text of any length. */
#ifndef PL_LANG_COUNTER_H
#define PL_LANG_COUNTER_H

#include "base/span.h"

/* Adds `step`, a signed decimal of any length, to the `len` digits at `digits`, in a base from 2 to
 * 36 with capital letters. The width stays, and anything that is not a digit counts as 0. Returns
 * true if the number wrapped around. */
bool pl_counter_step(uint8_t *digits, size_t len, int32_t base, pl_span step);
/* How many decimal digits end the text. */
size_t pl_counter_digits(pl_span text);

#endif
