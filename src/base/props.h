/* A small map of text keys to text values, in the order of insertion. It owns both. {0} is empty.
 */
#ifndef PL_BASE_PROPS_H
#define PL_BASE_PROPS_H

#include "base/span.h"

typedef struct pl_prop {
    char *key;
    char *value;
} pl_prop;

typedef struct pl_props {
    pl_prop *items;
    size_t count;
    size_t capacity;
} pl_props;

void pl_props_close(pl_props *props);
/* A NULL value removes the key. */
void pl_props_set(pl_props *props, const char *key, const char *value);
void pl_props_set_int(pl_props *props, const char *key, int64_t value);
/* Sets every key of `from` in `props`. */
void pl_props_merge(pl_props *props, const pl_props *from);
const char *pl_props_text(const pl_props *props, const char *key, const char *fallback);
int64_t pl_props_int(const pl_props *props, const char *key, int64_t fallback);
/* "yes" is true and "no" is false. */
bool pl_props_flag(const pl_props *props, const char *key, bool fallback);

#endif
