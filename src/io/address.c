#include "io/address.h"

#include <arpa/inet.h>
#include <errno.h>
#include <netdb.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static bool look_up(pl_span host, const char *port, pl_address *address, pl_buf *error) {
    if (pl_span_starts(host, "[") && host.data[host.len - 1] == ']') {
        host = (pl_span){host.data + 1, host.len - 2};
    }
    if (host.len == 0 || pl_span_is_nocase(host, "localhost")) {
        host = PL_SPAN("127.0.0.1");
    }
    char *name = pl_span_dup(host);
    const struct addrinfo hints = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV};
    struct addrinfo *found = NULL;
    const int result = getaddrinfo(name, port, &hints, &found);
    free(name);
    if (result != 0) {
        pl_buf_printf(error, "cannot find the host '%s': %s", pl_span_show(host).text,
                      gai_strerror(result));
        return false;
    }
    memcpy(address, found->ai_addr, PL_MIN(found->ai_addrlen, sizeof *address));
    freeaddrinfo(found);
    return true;
}

bool pl_address_parse(const char *text, pl_address *address, pl_buf *error) {
    const char *colon = strrchr(text, ':');
    const char *port = colon != NULL ? colon + 1 : text;
    int64_t number = 0;
    if (!pl_span_is_digits(pl_span_of(port)) || !pl_span_int(pl_span_of(port), &number) ||
        number > UINT16_MAX) {
        pl_buf_printf(error, "expected [ADDR:]PORT with a port from 0 to 65535, not '%s'",
                      pl_span_show(pl_span_of(text)).text);
        return false;
    }
    const size_t host_len = colon != NULL ? (size_t)(colon - text) : 0;
    return look_up(pl_span_head(pl_span_of(text), host_len), port, address, error);
}

pl_address_text pl_address_format(const pl_address *address) {
    pl_address_text out;
    char host[INET6_ADDRSTRLEN] = "";
    if (address->any.sa_family == AF_INET6) {
        inet_ntop(AF_INET6, &address->v6.sin6_addr, host, sizeof host);
        snprintf(out.text, sizeof out.text, "[%s]:%u", host, ntohs(address->v6.sin6_port));
    } else {
        inet_ntop(AF_INET, &address->v4.sin_addr, host, sizeof host);
        snprintf(out.text, sizeof out.text, "%s:%u", host, ntohs(address->v4.sin_port));
    }
    return out;
}

socklen_t pl_address_size(const pl_address *address) {
    return address->any.sa_family == AF_INET6 ? sizeof address->v6 : sizeof address->v4;
}

bool pl_address_is_loopback(const pl_address *address) {
    if (address->any.sa_family == AF_INET6) {
        return IN6_IS_ADDR_LOOPBACK(&address->v6.sin6_addr);
    }
    return ntohl(address->v4.sin_addr.s_addr) >> IN_CLASSA_NSHIFT == IN_LOOPBACKNET;
}

int pl_address_listen(pl_address *address, pl_buf *error) {
    const int on = 1;
    socklen_t size = pl_address_size(address);
    const int fd = socket(address->any.sa_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (fd >= 0 && setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on) == 0 &&
        bind(fd, &address->any, size) == 0 && listen(fd, SOMAXCONN) == 0 &&
        getsockname(fd, &address->any, &size) == 0) {
        return fd;
    }
    const int cause = errno;
    pl_buf_printf(error, "cannot listen on %s: %s%s", pl_address_format(address).text,
                  strerror(cause),
                  cause == EADDRINUSE ? "; choose another port, or 0 for a free one" : "");
    if (fd >= 0) {
        close(fd);
    }
    return -1;
}
