/* The entry for libFuzzer. FUZZ_TARGET names the target; scripts/fuzz sets it. */
#include "fuzz.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t room);

static const char *const EDGES[] = {
    "",
    "0",
    "1",
    "-1",
    "2",
    "9",
    "255",
    "256",
    "9999",
    "32767",
    "65535",
    "65536",
    "999999",
    "1000000",
    "-1000000",
    "2147483647",
    "-2147483648",
    "4294967295",
    "0.0001",
    "1e9",
    "9223372036854775807",
    "99999999999999999999",
};

/* Puts an edge case in place of the first number at or after `at`. */
static size_t replace_number(uint8_t *data, size_t size, size_t room, size_t at, pl_span edge) {
    while (at < size && !pl_is_digit(data[at])) {
        at++;
    }
    size_t end = at;
    while (end < size && pl_is_digit(data[end])) {
        end++;
    }
    if (end == at || size - (end - at) + edge.len > room) {
        return size;
    }
    memmove(data + at + edge.len, data + end, size - end);
    memcpy(data + at, edge.data, edge.len);
    return size - (end - at) + edge.len;
}

/* Mutating bytes seldom writes a large number in decimal, which is how jobs overflow. */
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t room, unsigned int seed) {
    if (size == 0 || rand_r(&seed) % 3 != 0) {
        return LLVMFuzzerMutate(data, size, room);
    }
    for (int count = 1 + rand_r(&seed) % 6; count > 0 && size > 0; count--) {
        const pl_span edge = pl_span_of(EDGES[(size_t)rand_r(&seed) % PL_COUNT(EDGES)]);
        size = replace_number(data, size, room, (size_t)rand_r(&seed) % size, edge);
    }
    return size;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const char *target = getenv("FUZZ_TARGET");
    if (target == NULL || !fuzz_run(target, (pl_span){data, size})) {
        fputs("FUZZ_TARGET must name a row of tests/fuzz/targets.c\n", stderr);
        exit(2);
    }
    return 0;
}
