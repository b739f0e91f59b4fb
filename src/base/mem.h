/* Allocation that cannot fail: it ends the process when memory runs out. Sizes that come from a
 * job are checked against pl_limits first. Everything here is released with free(). */
#ifndef PL_BASE_MEM_H
#define PL_BASE_MEM_H

#include <stddef.h>

#define PL_COUNT(array) (sizeof(array) / sizeof((array)[0]))
#define PL_MIN(a, b) ((a) < (b) ? (a) : (b))
#define PL_MAX(a, b) ((a) > (b) ? (a) : (b))
#define PL_CLAMP(value, low, high) PL_MIN(PL_MAX(value, low), high)
#define PL_PRINTF(format_at, first_at) __attribute__((format(printf, format_at, first_at)))

/* Zeroed memory. */
void *pl_alloc(size_t count, size_t size);
void *pl_realloc(void *memory, size_t count, size_t size);
char *pl_strdup(const char *text);
/* Makes room for `needed` items in a growing array and returns it. New items are not zeroed. */
void *pl_grow(void *items, size_t *capacity, size_t needed, size_t size);

#endif
