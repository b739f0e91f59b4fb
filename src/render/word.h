/* Sixty-four dots of a bitmap's row as a number, the leftmost in the high bit. */
#ifndef PL_RENDER_WORD_H
#define PL_RENDER_WORD_H

#include <endian.h>
#include <stdint.h>
#include <string.h>

enum { PL_WORD_DOTS = 64, PL_WORD_BYTES = 8 };

static inline uint64_t pl_word_load(const uint8_t *bytes) {
    uint64_t word;
    memcpy(&word, bytes, sizeof word);
    return be64toh(word);
}

static inline void pl_word_store(uint8_t *bytes, uint64_t word) {
    word = htobe64(word);
    memcpy(bytes, &word, sizeof word);
}

/* Exchanges the bits under `mask` with those `distance` places higher. */
static inline uint64_t pl_word_exchange(uint64_t word, uint64_t mask, int distance) {
    uint64_t difference = (word ^ word >> distance) & mask;
    return word ^ difference ^ difference << distance;
}

static inline uint64_t pl_word_reverse_each_byte(uint64_t word) {
    word = pl_word_exchange(word, 0x5555555555555555, 1);
    word = pl_word_exchange(word, 0x3333333333333333, 2);
    return pl_word_exchange(word, 0x0F0F0F0F0F0F0F0F, 4);
}

#endif
