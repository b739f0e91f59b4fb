/* The entry for libFuzzer. FUZZ_TARGET names the target; scripts/fuzz sets it. */
#include "fuzz.h"

#include <stdio.h>
#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const char *target = getenv("FUZZ_TARGET");
    if (target == NULL || !fuzz_run(target, (pl_span){data, size})) {
        fputs("FUZZ_TARGET must name a row of tests/fuzz/targets.c\n", stderr);
        exit(2);
    }
    return 0;
}
