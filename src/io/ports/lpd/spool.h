/* The LPD port's queue: whole jobs, which go to the printer in order, each file as a connection of
 * its own. A job leaves it once the printer has read it. */
#ifndef PL_IO_PORTS_LPD_SPOOL_H
#define PL_IO_PORTS_LPD_SPOOL_H

#include "io/daemon/connection.h"
#include "io/ports/lpd/job.h"

/* Others may read `count` and `bytes`. */
typedef struct pl_spool {
    pl_connection connection; /* of the first job */
    pl_station *station;
    TAILQ_HEAD(, pl_spooled) jobs;
    size_t count, bytes;
    pl_span prints; /* the first job's control lines that are still to do */
    pl_span unsent; /* of the file in hand */
} pl_spool;

void pl_spool_init(pl_spool *spool, pl_station *station);
/* Reports the jobs that it still holds. */
void pl_spool_close(pl_spool *spool);
/* Takes over the job. */
void pl_spool_add(pl_spool *spool, const pl_lpd_job *job, const char *peer);
/* The answers to lpq and lprm; see pl_lpd_hooks. */
void pl_spool_describe(const pl_spool *spool, pl_span list, pl_buf *reply);
void pl_spool_remove(pl_spool *spool, pl_span agent, pl_span list, pl_buf *reply);

#endif
