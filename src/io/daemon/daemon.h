/* The daemon: one libuv loop that gives its printers their turns. */
#ifndef PL_IO_DAEMON_DAEMON_H
#define PL_IO_DAEMON_DAEMON_H

#include "io/daemon/config.h"
#include "io/daemon/log.h"
#include "io/output/output.h"

#include <sys/queue.h>

typedef struct pl_station pl_station;
typedef TAILQ_HEAD(pl_station_queue, pl_station) pl_station_queue;

enum { PL_SCRATCH_BYTES = 64 << 10, PL_STOP_SIGNALS = 3 };

typedef struct pl_daemon {
    uv_loop_t loop;
    pl_shared shared;
    pl_output_pool pool;
    pl_log *log;
    pl_station *stations;
    size_t station_count;
    char scratch[PL_SCRATCH_BYTES]; /* for a read whose bytes are used at once */

    /* Called once, when the printers have stopped, to close what else is on the loop. May be NULL.
     */
    void (*stopped)(void *context);
    void *context;

    pl_station_queue urgent; /* woken by a client or the operator */
    pl_station_queue busy;   /* with more work due */
    uv_idle_t turn;
    uv_signal_t signals[PL_STOP_SIGNALS];
    int signal_count;
    pl_time signalled_at;
    bool stopping;
    size_t stations_running;
} pl_daemon;

/* Opens every printer with its folders and ports. `config` outlives the daemon. Run and close it
 * even if this fails. */
bool pl_daemon_open(pl_daemon *daemon, const pl_daemon_config *config, pl_buf *error);
/* Runs until a signal or pl_daemon_stop(), and then until the labels in hand are stored. */
void pl_daemon_run(pl_daemon *daemon);
/* The second call does not wait for the labels in hand. */
void pl_daemon_stop(pl_daemon *daemon);
/* False, with the cause, if labels could not be stored. */
bool pl_daemon_close(pl_daemon *daemon, pl_buf *error);

pl_time pl_daemon_now(pl_daemon *daemon);
/* Whether a client may keep this new descriptor, and leave enough for labels and fonts. A client of
 * the API may use half of the reserve, so that those of the ports cannot lock the operator out. */
bool pl_daemon_can_spare(int descriptor, bool for_api);
/* NULL if there is none of this name. */
pl_station *pl_daemon_find(const pl_daemon *daemon, pl_span name);

/* For stations. */

void pl_daemon_schedule(pl_station *station, bool urgent);
void pl_daemon_retire(pl_station *station);

#endif
