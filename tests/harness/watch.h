/* The checks that the harness adds to a case's own. */
#ifndef HARNESS_WATCH_H
#define HARNESS_WATCH_H

#include "suite/suite.h"

/* Runs a case as written, reading its barcodes back, and then with its bytes split up in several
 * ways, which must change no event and no dot. */
void watch_case(pl_runner *runner, const pl_case *test, uint64_t seed, pl_result *result);

#endif
