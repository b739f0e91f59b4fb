/* The host's side of a connection to a printer, for `platen send` and the mirror. A URI scheme is a
 * file with a pl_transport and a row in remote.c.
 *
 * Hooks are called from the loop, never from within a transport's function, and may call any of
 * them, `close` too. */
#ifndef PL_IO_REMOTE_REMOTE_H
#define PL_IO_REMOTE_REMOTE_H

#include "base/buf.h"

#include <uv.h>

/* The most that one write takes. */
enum { PL_REMOTE_PIECE_BYTES = 4096 };

typedef struct pl_remote_hooks {
    /* Once when it is connected, and once after each `write` and `finish`. */
    void (*ready)(void *context);
    void (*replied)(void *context, pl_span bytes);
    /* The last hook. `cause` is NULL if the printer closed in good order. Close it all the same. */
    void (*ended)(void *context, const char *cause);
} pl_remote_hooks;

/* The first member of a transport's own structure, which its `open` fills in. */
typedef struct pl_remote {
    const pl_remote_hooks *hooks;
    void *context;
} pl_remote;

typedef void pl_remote_found(void *context, const char *uri, const char *description);

/* A target is what follows "scheme://". */
typedef struct pl_transport {
    const char *scheme;
    const char *form; /* of a target, for messages */
    /* It is a cable: it takes one host at a time, and the printer never closes it. */
    bool cable;
    /* Checks a target without touching the printer, and appends it in a form that `open` takes
     * without a look-up. */
    bool (*resolve)(const char *target, pl_buf *resolved, pl_buf *error);
    /* NULL, with the cause, on a failure that shows at once. */
    pl_remote *(*open)(uv_loop_t *loop, const char *target, const pl_remote_hooks *hooks,
                       void *context, pl_buf *error);
    /* Copies 1 to PL_REMOTE_PIECE_BYTES bytes. Like `finish`, it is called once for each `ready`.
     * A printer may take any time over them. */
    void (*write)(pl_remote *remote, pl_span bytes);
    /* No more will be written. `ready` tells that all has reached the printer; replies go on. It is
     * NULL if the `ready` of a write says as much. */
    void (*finish)(pl_remote *remote);
    /* No hook is called afterwards. It is freed now or when its handles have closed. */
    void (*close)(pl_remote *remote);
    /* Names what is attached to this machine. May be NULL. */
    void (*list)(pl_remote_found *found, void *context);
} pl_transport;

/* NULL ends it. */
extern const pl_transport *const pl_transports[];

/* The transport of a URI, whose resolved target is appended. NULL, with the cause, if it is bad. */
const pl_transport *pl_transport_find(const char *uri, pl_buf *target, pl_buf *error);

#endif
