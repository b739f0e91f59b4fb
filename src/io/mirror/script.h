/* Saves the exchange with the mirrored printer as a scenario, which expects that printer's replies.
 * The file is whole after each flush. Every function takes a NULL script, and does nothing. */
#ifndef PL_IO_MIRROR_SCRIPT_H
#define PL_IO_MIRROR_SCRIPT_H

#include "io/ports/port.h"

typedef struct pl_script pl_script;

pl_script *pl_script_new(pl_station *station, const char *path, pl_buf *error);
void pl_script_free(pl_script *script);

/* Connections are numbered from 1. */
void pl_script_send(pl_script *script, uint32_t connection, pl_span bytes);
void pl_script_expect(pl_script *script, uint32_t connection, pl_span replies);
/* A step without values, or a comment. */
void pl_script_step(pl_script *script, uint32_t connection, const char *line);
/* Counts the labels and the errors, which the scenario expects at its end. */
void pl_script_observe(pl_script *script, const pl_event *event);
/* Reports a failure, once. */
void pl_script_flush(pl_script *script);

#endif
