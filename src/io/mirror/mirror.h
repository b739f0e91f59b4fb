/* --mirror: a second printer in the loop. Each connection gets a tap with its first byte. The tap
 * sends the bytes on, gives the client that printer's replies in place of Platen's, and compares
 * the two. It outlives its connection if it has more to send, and frees itself. */
#ifndef PL_IO_MIRROR_MIRROR_H
#define PL_IO_MIRROR_MIRROR_H

#include "io/daemon/connection.h"
#include "io/mirror/script.h"
#include "io/remote/remote.h"

typedef struct pl_tap pl_tap;

typedef struct pl_mirror {
    pl_port port;
    pl_station *station;
    const pl_transport *transport;
    pl_buf target;
    pl_script *script; /* may be NULL */
    TAILQ_HEAD(, pl_tap) taps;
    /* On a cable the taps take turns. */
    TAILQ_HEAD(, pl_tap) waiting;
    pl_tap *holder;
    size_t orphans; /* taps whose clients have gone */
    uint32_t last_tap;
} pl_mirror;

/* For the connection. The tap clears `connection->tap` when it is done with it. */

pl_tap *pl_tap_new(pl_mirror *mirror, pl_connection *connection);
/* The printer is behind, so the client is not to be read. */
bool pl_tap_is_full(const pl_tap *tap);
void pl_tap_write(pl_tap *tap, pl_span bytes);
void pl_tap_finish(pl_tap *tap);
/* Takes Platen's output or close. False if it is to go to the client as it is. */
bool pl_tap_take(pl_tap *tap, const pl_event *event);
void pl_tap_abandon(pl_tap *tap);

/* For the port: ends every tap, and reports what they had not sent. */
void pl_taps_close(pl_mirror *mirror);

#endif
