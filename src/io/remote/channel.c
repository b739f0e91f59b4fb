#include "io/remote/channel.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum { CONNECT_MS = 5000, DRAIN_CHECK_MS = 10 };

static void end(pl_channel *channel, const char *cause) {
    uv_poll_stop(&channel->poll);
    uv_timer_stop(&channel->timer);
    channel->remote.hooks->ended(channel->remote.context, cause);
}

/* The bytes that the kernel has yet to send, or the printer to acknowledge. */
static int in_flight(const pl_channel *channel) {
    int count = 0;
    return ioctl(channel->fd, TIOCOUTQ, &count) == 0 ? count : 0;
}

/* False once it has ended or is closed. */
static bool receive(pl_channel *channel) {
    uint8_t bytes[PL_REMOTE_PIECE_BYTES];
    const ssize_t len = read(channel->fd, bytes, sizeof bytes);
    if (len > 0) {
        channel->remote.hooks->replied(channel->remote.context, (pl_span){bytes, (size_t)len});
        return !channel->closing;
    }
    if (len < 0 && (errno == EAGAIN || errno == EINTR)) {
        return true;
    }
    if (len < 0) {
        end(channel, strerror(errno));
    } else {
        /* A socket counts its own end as one byte. */
        const bool all_taken = channel->unsent.len == 0 && in_flight(channel) <= 1;
        end(channel, all_taken ? NULL : "it closed the connection before it had taken everything");
    }
    return false;
}

static void on_poll(uv_poll_t *poll, int status, int events);

static void watch(pl_channel *channel) {
    uv_poll_start(&channel->poll, UV_READABLE | (channel->owes_ready ? UV_WRITABLE : 0), on_poll);
}

static void transmit(pl_channel *channel) {
    if (!channel->connected) {
        channel->connected = true;
        uv_timer_stop(&channel->timer);
    }
    if (channel->unsent.len > 0) {
        const ssize_t len = write(channel->fd, channel->unsent.data, channel->unsent.len);
        if (len < 0 && errno != EAGAIN && errno != EINTR) {
            end(channel, strerror(errno));
            return;
        }
        pl_buf_drop(&channel->unsent, (size_t)PL_MAX(len, 0));
    }
    if (channel->unsent.len == 0) {
        channel->owes_ready = false;
        watch(channel);
        channel->remote.hooks->ready(channel->remote.context);
    }
}

static void on_poll(uv_poll_t *poll, int status, int events) {
    pl_channel *channel = poll->data;
    /* libuv stops at an error without naming it. Reading gives the last replies, and then does. */
    if (status < 0) {
        watch(channel);
    }
    if ((status < 0 || (events & UV_READABLE) != 0) && !receive(channel)) {
        return;
    }
    if ((events & UV_WRITABLE) != 0 && channel->owes_ready) {
        transmit(channel);
    }
}

static void on_open(uv_timer_t *timer) {
    transmit(timer->data);
}

static void on_no_answer(uv_timer_t *timer) {
    end(timer->data, "it does not answer");
}

pl_remote *pl_channel_open(pl_channel *channel, uv_loop_t *loop, int fd, pl_remote remote) {
    *channel = (pl_channel){.remote = remote, .fd = fd, .owes_ready = true};
    uv_poll_init(loop, &channel->poll, fd);
    uv_timer_init(loop, &channel->timer);
    channel->poll.data = channel->timer.data = channel;
    uv_update_time(loop);
    /* A terminal has nothing to connect to, and is not writable while the printer says stop. */
    const bool terminal = isatty(fd) != 0;
    uv_timer_start(&channel->timer, terminal ? on_open : on_no_answer, terminal ? 0 : CONNECT_MS,
                   0);
    watch(channel);
    return &channel->remote;
}

void pl_channel_write(pl_remote *remote, pl_span bytes) {
    pl_channel *channel = (pl_channel *)remote;
    pl_buf_add(&channel->unsent, bytes);
    channel->owes_ready = true;
    watch(channel);
}

static void on_drain_check(uv_timer_t *timer) {
    pl_channel *channel = timer->data;
    if (in_flight(channel) == 0) {
        uv_timer_stop(timer);
        channel->remote.hooks->ready(channel->remote.context);
    }
}

void pl_channel_finish(pl_remote *remote) {
    uv_timer_start(&((pl_channel *)remote)->timer, on_drain_check, 0, DRAIN_CHECK_MS);
}

static void on_timer_closed(uv_handle_t *timer) {
    free(timer->data);
}

static void on_poll_closed(uv_handle_t *poll) {
    uv_close((uv_handle_t *)&((pl_channel *)poll->data)->timer, on_timer_closed);
}

void pl_channel_close(pl_remote *remote) {
    pl_channel *channel = (pl_channel *)remote;
    channel->closing = true;
    pl_buf_close(&channel->unsent);
    uv_timer_stop(&channel->timer);
    uv_close((uv_handle_t *)&channel->poll, on_poll_closed);
}
