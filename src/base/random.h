/* Seeded random numbers (SplitMix64): the same sequence on every machine. The state is the seed. */
#ifndef PL_BASE_RANDOM_H
#define PL_BASE_RANDOM_H

#include <stdint.h>

static inline uint64_t pl_random_next(uint64_t *state) {
    *state += 0x9E3779B97F4A7C15U;
    uint64_t mixed = (*state ^ (*state >> 30)) * 0xBF58476D1CE4E5B9U;
    mixed = (mixed ^ (mixed >> 27)) * 0x94D049BB133111EBU;
    return mixed ^ (mixed >> 31);
}
/* From 0 up to, and without, `bound`. */
static inline uint32_t pl_random_below(uint64_t *state, uint32_t bound) {
    return (uint32_t)(pl_random_next(state) % bound);
}
/* From 0 up to, and without, 1. */
static inline double pl_random_fraction(uint64_t *state) {
    return (double)(pl_random_next(state) >> 11) * 0x1p-53;
}

#endif
