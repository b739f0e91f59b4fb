/* Compares Platen's replies on one connection with the mirrored printer's. Platen's come whole; the
 * printer's are a stream, which is cut up by the shape of Platen's. */
#ifndef PL_IO_MIRROR_LEDGER_H
#define PL_IO_MIRROR_LEDGER_H

#include "base/buf.h"

/* What has not been compared yet. {0} is empty. Others may read the lengths, and add to `theirs`.
 */
typedef struct pl_ledger {
    pl_buf own, theirs;
    pl_buf marks; /* the length and the job of each reply in `own` */
} pl_ledger;

typedef enum pl_ledger_reach {
    PL_LEDGER_EQUAL, /* up to the first difference */
    PL_LEDGER_PAIRS, /* the replies that both sides have given whole */
    PL_LEDGER_PAUSE, /* the same, and the printer has stopped at the end of a reply */
    PL_LEDGER_ALL,   /* nothing more is to come */
} pl_ledger_reach;

/* Either side may be empty. `job` is that of Platen's reply, or 0. */
typedef void pl_ledger_differs(void *context, uint32_t job, pl_span own, pl_span theirs);

void pl_ledger_close(pl_ledger *ledger);
void pl_ledger_add_own(pl_ledger *ledger, uint32_t job, pl_span reply);
void pl_ledger_compare(pl_ledger *ledger, pl_ledger_reach reach, pl_ledger_differs *differs,
                       void *context);
static inline size_t pl_ledger_size(const pl_ledger *ledger) {
    return ledger->own.len + ledger->theirs.len;
}

#endif
