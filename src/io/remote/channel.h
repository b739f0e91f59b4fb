/* A remote printer behind a descriptor: what the TCP and serial transports share. */
#ifndef PL_IO_REMOTE_CHANNEL_H
#define PL_IO_REMOTE_CHANNEL_H

#include "io/remote/remote.h"

/* The first member of a structure from pl_alloc(), which is freed with it. */
typedef struct pl_channel {
    pl_remote remote;
    int fd;
    uv_poll_t poll;
    uv_timer_t timer;
    pl_buf unsent;
    bool connected, closing;
    bool owes_ready;
} pl_channel;

/* `fd` does not block, and may be a socket that is still connecting. It stays the caller's. */
pl_remote *pl_channel_open(pl_channel *channel, uv_loop_t *loop, int fd, pl_remote remote);

/* A transport's functions. After the last one, close the descriptor at once. */
void pl_channel_write(pl_remote *remote, pl_span bytes);
void pl_channel_finish(pl_remote *remote);
void pl_channel_close(pl_remote *remote);

#endif
