#include "io/http/internal.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

enum { LINGER_MS = 2000 };

typedef struct upload {
    int socket;
    char *scratch;
    uv_poll_t poll;
    uv_timer_t timer;
} upload;

static void on_timer_closed(uv_handle_t *timer) {
    free(timer->data);
}

static void on_poll_closed(uv_handle_t *poll) {
    upload *rest = poll->data;
    close(rest->socket);
    uv_close((uv_handle_t *)&rest->timer, on_timer_closed);
}

static void end(uv_timer_t *timer) {
    upload *rest = timer->data;
    uv_timer_stop(timer);
    uv_close((uv_handle_t *)&rest->poll, on_poll_closed);
}

static void on_readable(uv_poll_t *poll, int status, int events) {
    (void)events;
    upload *rest = poll->data;
    const ssize_t len = read(rest->socket, rest->scratch, PL_SCRATCH_BYTES);
    if (status < 0 || len == 0 || (len < 0 && errno != EAGAIN && errno != EINTR)) {
        end(&rest->timer);
    }
}

void pl_linger(uv_loop_t *loop, int socket, char scratch[PL_SCRATCH_BYTES]) {
    upload *rest = pl_alloc(1, sizeof *rest);
    rest->socket = fcntl(socket, F_DUPFD_CLOEXEC, 0);
    rest->scratch = scratch;
    if (rest->socket < 0 || !pl_daemon_can_spare(rest->socket, true) ||
        uv_poll_init_socket(loop, &rest->poll, rest->socket) != 0) {
        if (rest->socket >= 0) {
            close(rest->socket);
        }
        free(rest);
        return;
    }
    uv_timer_init(loop, &rest->timer);
    rest->poll.data = rest->timer.data = rest;
    uv_poll_start(&rest->poll, UV_READABLE, on_readable);
    uv_timer_start(&rest->timer, end, LINGER_MS, 0);
}
