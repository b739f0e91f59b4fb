/* How the state folder spells things: the names of its files, and the text of its settings. The
 * format is described in docs/state.md. */
#ifndef PL_IO_STATE_FOLDER_NAMES_H
#define PL_IO_STATE_FOLDER_NAMES_H

#include "base/buf.h"
#include "base/props.h"

/* A file whose stem is too long for its name has it in a second file, with this suffix. */
#define PL_STATE_STEM_SUFFIX ".name"

/* One version of an object or a group of settings. The stem says which, and is borrowed. */
typedef struct pl_state_file {
    pl_span stem;
    uint64_t serial;
    uint32_t checksum;
} pl_state_file;

uint32_t pl_state_checksum(pl_span bytes);
/* Appends the stem of an object, or with an empty name that of a group of settings. */
void pl_state_stem(const char *type, pl_span name, pl_buf *stem);
bool pl_state_stem_parse(pl_span stem, pl_buf *type, pl_buf *name);
bool pl_state_stem_is_long(pl_span stem);
/* Appends a file's name. A long stem is replaced by a stand-in, which parsing gives back. */
void pl_state_file_name(const pl_state_file *file, pl_buf *out);
bool pl_state_file_parse(pl_span name, pl_state_file *file);
bool pl_state_stem_is_stand_in(pl_span stem);

void pl_state_settings_format(const pl_props *settings, pl_buf *out);
bool pl_state_settings_parse(pl_span text, pl_props *settings);

#endif
