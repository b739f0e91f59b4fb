/* tcp://HOST[:PORT]: a printer's raw port. */
#include "io/address.h"
#include "io/remote/channel.h"

#include <errno.h>
#include <netinet/tcp.h>
#include <string.h>
#include <unistd.h>

/* Finds a printer that has gone without a word. */
enum { KEEPALIVE_SECONDS = 10, KEEPALIVE_PROBES = 3 };

static bool resolve(const char *target, pl_buf *resolved, pl_buf *error) {
    pl_span rest = pl_span_of(target);
    const pl_span host = pl_span_cut(&rest, '/');
    if (host.len == 0 || rest.len > 0 || pl_span_is_digits(host)) {
        pl_buf_printf(error, "expected tcp://HOST[:PORT], not 'tcp://%s'",
                      pl_span_show(pl_span_of(target)).text);
        return false;
    }
    pl_buf text = {0};
    pl_buf_add(&text, host);
    if (pl_span_find_byte(host, ':') == PL_NOT_FOUND || host.data[host.len - 1] == ']') {
        pl_buf_add_text(&text, ":9100");
    }
    pl_address address;
    const bool found = pl_address_parse(pl_buf_text(&text), &address, error);
    if (found) {
        pl_buf_add_text(resolved, pl_address_format(&address).text);
    }
    pl_buf_close(&text);
    return found;
}

static void set_option(int fd, int level, int name, int value) {
    setsockopt(fd, level, name, &value, sizeof value);
}

static pl_remote *open_tcp(uv_loop_t *loop, const char *target, const pl_remote_hooks *hooks,
                           void *context, pl_buf *error) {
    pl_address address;
    if (!pl_address_parse(target, &address, error)) {
        return NULL;
    }
    const int fd = socket(address.any.sa_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (fd < 0 ||
        (connect(fd, &address.any, pl_address_size(&address)) != 0 && errno != EINPROGRESS)) {
        pl_buf_add_text(error, strerror(errno));
        if (fd >= 0) {
            close(fd);
        }
        return NULL;
    }
    set_option(fd, IPPROTO_TCP, TCP_NODELAY, 1);
    set_option(fd, SOL_SOCKET, SO_KEEPALIVE, 1);
    set_option(fd, IPPROTO_TCP, TCP_KEEPIDLE, KEEPALIVE_SECONDS);
    set_option(fd, IPPROTO_TCP, TCP_KEEPINTVL, KEEPALIVE_SECONDS);
    set_option(fd, IPPROTO_TCP, TCP_KEEPCNT, KEEPALIVE_PROBES);
    return pl_channel_open(pl_alloc(1, sizeof(pl_channel)), loop, fd, (pl_remote){hooks, context});
}

static void finish_tcp(pl_remote *remote) {
    shutdown(((pl_channel *)remote)->fd, SHUT_WR);
    pl_channel_finish(remote);
}

static void close_tcp(pl_remote *remote) {
    pl_channel_close(remote);
    close(((pl_channel *)remote)->fd);
}

const pl_transport pl_tcp_transport = {.scheme = "tcp",
                                       .form = "HOST[:PORT]",
                                       .resolve = resolve,
                                       .open = open_tcp,
                                       .write = pl_channel_write,
                                       .finish = finish_tcp,
                                       .close = close_tcp};
