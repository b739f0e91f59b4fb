#include "io/output/changes.h"

#include <stdlib.h>
#include <string.h>

/* A small change costs the disk as much as a block does. */
enum { BLOCK_BYTES = 4096 };

typedef struct pl_state_change {
    enum { PUT, REMOVE, SAVE } kind;
    pl_area area;
    char *type; /* or the group */
    pl_buf name;
    pl_blob *data;
    pl_props settings;
} change;

static change *add(pl_state_changes *changes, const char *type) {
    changes->items =
        pl_grow(changes->items, &changes->capacity, changes->count + 1, sizeof(change));
    changes->bytes += BLOCK_BYTES;
    change *added = &changes->items[changes->count++];
    *added = (change){.kind = SAVE, .type = pl_strdup(type)};
    return added;
}

static change *add_object(pl_state_changes *changes, const pl_object *object) {
    change *added = add(changes, object->type);
    added->area = object->area;
    pl_buf_add(&added->name, object->name);
    changes->bytes += object->name.len;
    return added;
}

void pl_state_changes_put(pl_state_changes *changes, const pl_object *object) {
    change *added = add_object(changes, object);
    added->kind = PUT;
    added->data = pl_blob_ref(object->data);
    changes->bytes += pl_blob_span(object->data).len;
}

void pl_state_changes_remove(pl_state_changes *changes, const pl_object *object) {
    add_object(changes, object)->kind = REMOVE;
}

void pl_state_changes_save(pl_state_changes *changes, const char *group, const pl_props *settings) {
    change *last = changes->count > 0 ? &changes->items[changes->count - 1] : NULL;
    if (last == NULL || last->kind != SAVE || strcmp(last->type, group) != 0) {
        last = add(changes, group);
    }
    pl_props_close(&last->settings);
    last->settings = (pl_props){0};
    pl_props_merge(&last->settings, settings);
}

static bool apply(const change *item, const pl_store_backend *folder, pl_buf *error) {
    if (item->kind == SAVE) {
        return folder->save(folder->context, item->type, &item->settings, error);
    }
    const pl_object object = {item->area, item->type, pl_buf_span(&item->name), item->data};
    return (item->kind == PUT ? folder->put : folder->remove)(folder->context, &object, error);
}

void pl_state_changes_apply(pl_state_changes *changes, const pl_store_backend *folder) {
    for (size_t i = 0; i < changes->count; i++) {
        if (!apply(&changes->items[i], folder, &changes->errors)) {
            pl_buf_add_byte(&changes->errors, '\0');
        }
    }
}

void pl_state_changes_close(pl_state_changes *changes) {
    for (size_t i = 0; i < changes->count; i++) {
        change *item = &changes->items[i];
        free(item->type);
        pl_buf_close(&item->name);
        pl_blob_unref(item->data);
        pl_props_close(&item->settings);
    }
    free(changes->items);
    pl_buf_close(&changes->errors);
    *changes = (pl_state_changes){0};
}
