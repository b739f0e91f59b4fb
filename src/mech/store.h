/* The printer's memory: named, typed objects in flash, RAM and a card, and the saved settings. The
 * store owns its objects; a pointer to one lasts until the store next changes, so take a reference
 * to its data to keep it. */
#ifndef PL_MECH_STORE_H
#define PL_MECH_STORE_H

#include "base/blob.h"
#include "base/buf.h"
#include "base/props.h"

typedef enum pl_area { PL_AREA_FLASH, PL_AREA_RAM, PL_AREA_CARD, PL_AREA_COUNT } pl_area;

typedef struct pl_object {
    pl_area area;
    const char *type; /* the language's folder and its word for it, such as "ezpl/graphic" */
    pl_span name;     /* any bytes */
    pl_blob *data;
} pl_object;

typedef enum pl_store_result {
    PL_STORE_OK,
    PL_STORE_FULL,   /* no room, or the flash-full fault */
    PL_STORE_FAILED, /* the state folder refused it, which has been reported */
} pl_store_result;

typedef struct pl_store pl_store;

/* What keeps a store across runs. `load` fills the store through the functions below. */
typedef struct pl_store_backend {
    void (*load)(void *context, pl_store *store);
    bool (*put)(void *context, const pl_object *object);
    bool (*remove)(void *context, const pl_object *object);
    bool (*save)(void *context, const char *group, const pl_props *settings);
    void *context;
} pl_store_backend;

/* Type and name identify an object within an area. A put replaces, or else changes nothing. */
pl_store_result pl_store_put(pl_store *store, pl_area area, const char *type, pl_span name,
                             pl_span data);
/* Looks in RAM, then flash, then the card. */
const pl_object *pl_store_find(const pl_store *store, const char *type, pl_span name);
void pl_store_remove(pl_store *store, const pl_object *object);
/* All objects, sorted by type, name and area. */
size_t pl_store_count(const pl_store *store);
const pl_object *pl_store_at(const pl_store *store, size_t index);
int64_t pl_store_capacity(const pl_store *store, pl_area area);
int64_t pl_store_free_bytes(const pl_store *store, pl_area area);
const char *pl_area_name(pl_area area);

/* Settings that outlive a power cycle, in groups: one for each language, and "mech". Never NULL. */
const pl_props *pl_store_settings(const pl_store *store, const char *group);
/* Replaces the group with a copy. It costs a disk write only if something differs. */
pl_store_result pl_store_save_settings(pl_store *store, const char *group,
                                       const pl_props *settings);

#endif
