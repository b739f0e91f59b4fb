/* Network addresses as users write them: PORT, HOST:PORT or [IPV6]:PORT. */
#ifndef PL_IO_ADDRESS_H
#define PL_IO_ADDRESS_H

#include "base/buf.h"

#include <netinet/in.h>

typedef union pl_address {
    struct sockaddr any;
    struct sockaddr_in v4;
    struct sockaddr_in6 v6;
} pl_address;

typedef struct pl_address_text {
    char text[64];
} pl_address_text;

/* Without a host it is loopback. A host name is looked up, which blocks. */
bool pl_address_parse(const char *text, pl_address *address, pl_buf *error);
pl_address_text pl_address_format(const pl_address *address);
socklen_t pl_address_size(const pl_address *address);
bool pl_address_is_loopback(const pl_address *address);
/* A listening socket that does not block, or -1. Port 0 in `address` becomes the one chosen. */
int pl_address_listen(pl_address *address, pl_buf *error);

#endif
