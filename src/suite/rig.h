/* A printer under test, on a virtual clock, with its connections and a record of what it does. A
 * rig does not move while it is open. */
#ifndef PL_SUITE_RIG_H
#define PL_SUITE_RIG_H

#include "io/state_folder.h"
#include "suite/record.h"
#include "suite/runner.h"
#include "suite/settings.h"

/* One link, from its first byte until long after it has closed. */
typedef struct pl_connection {
    const char *name;
    uint32_t id;
    pl_link *link; /* NULL once the printer has closed it */
    bool finished; /* by the client */
} pl_connection;

typedef struct pl_rig {
    pl_runner *runner;
    pl_printer *printer;
    pl_state_folder *state;
    bool instant;
    pl_record record;
    size_t sent_before;  /* how much of record.sent came before the latest send */
    pl_link_config port; /* for connections that are opened from now on */
    const char *current; /* the name of the connection in use; borrowed */
    pl_connection *connections;
    size_t connection_count, connection_capacity;
} pl_rig;

/* Makes a new printer and preloads it. The rig is to be closed either way. */
bool pl_rig_open(pl_rig *rig, pl_runner *runner, const pl_settings *settings, pl_buf *error);
void pl_rig_close(pl_rig *rig);

/* Lets the printer do what it can without waiting for the client to fall silent. */
void pl_rig_run(pl_rig *rig);
/* Writes to the current connection, which is opened if need be. */
void pl_rig_send(pl_rig *rig, pl_span bytes);
/* Sends a whole job on a connection of its own, as `platen render` does, and lets it print. */
void pl_rig_print(pl_rig *rig, const char *source, pl_span job);
/* Ends the current connection: half-closed, so that replies still come, or else torn down. */
void pl_rig_hang_up(pl_rig *rig, bool abruptly);
/* Ends every connection, lets all print that can, and has the printer report what is left. */
void pl_rig_finish(pl_rig *rig);
/* The latest connection of the current name, or NULL. */
pl_connection *pl_rig_connection(pl_rig *rig);

#endif
