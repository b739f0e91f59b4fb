/* The --state folder: flash, saved settings and odometers on disk. */
#ifndef PL_IO_STATE_FOLDER_H
#define PL_IO_STATE_FOLDER_H

#include "base/event.h"
#include "mech/store.h"

typedef struct pl_state_folder pl_state_folder;

/* Makes the folder if need be, and locks it. NULL, with the cause in `error`, if it cannot be used.
 * With `read_only` it is neither made, locked nor changed, and writes succeed in memory alone. */
pl_state_folder *pl_state_folder_open(const char *path, bool read_only, pl_buf *error);
/* After its printer is freed. Accepts NULL. */
void pl_state_folder_close(pl_state_folder *folder);
const pl_store_backend *pl_state_folder_backend(pl_state_folder *folder);

#endif
