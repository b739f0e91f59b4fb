#include "base/props.h"

#include "base/mem.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static pl_prop *find(const pl_props *props, const char *key) {
    for (size_t i = 0; i < props->count; i++) {
        if (props->items[i].key[0] == key[0] && strcmp(props->items[i].key, key) == 0) {
            return &props->items[i];
        }
    }
    return NULL;
}

void pl_props_close(pl_props *props) {
    for (size_t i = 0; i < props->count; i++) {
        free(props->items[i].key);
        free(props->items[i].value);
    }
    free(props->items);
    *props = (pl_props){0};
}

void pl_props_set(pl_props *props, const char *key, const char *value) {
    pl_prop *prop = find(props, key);
    char *copy = value != NULL ? pl_strdup(value) : NULL;
    if (prop != NULL) {
        free(prop->value);
        prop->value = copy;
        if (copy == NULL) {
            free(prop->key);
            props->count--;
            memmove(prop, prop + 1, (size_t)(props->items + props->count - prop) * sizeof *prop);
        }
    } else if (copy != NULL) {
        props->items = pl_grow(props->items, &props->capacity, props->count + 1, sizeof *prop);
        props->items[props->count++] = (pl_prop){pl_strdup(key), copy};
    }
}

void pl_props_set_int(pl_props *props, const char *key, int64_t value) {
    char text[24];
    snprintf(text, sizeof text, "%" PRId64, value);
    pl_props_set(props, key, text);
}

void pl_props_merge(pl_props *props, const pl_props *from) {
    for (size_t i = 0; i < from->count; i++) {
        pl_props_set(props, from->items[i].key, from->items[i].value);
    }
}

const char *pl_props_text(const pl_props *props, const char *key, const char *fallback) {
    const pl_prop *prop = find(props, key);
    return prop != NULL ? prop->value : fallback;
}

int64_t pl_props_int(const pl_props *props, const char *key, int64_t fallback) {
    int64_t value = 0;
    return pl_span_int(pl_span_of(pl_props_text(props, key, "")), &value) ? value : fallback;
}

bool pl_props_flag(const pl_props *props, const char *key, bool fallback) {
    const char *text = pl_props_text(props, key, "");
    return strcmp(text, "yes") == 0 || (fallback && strcmp(text, "no") != 0);
}
