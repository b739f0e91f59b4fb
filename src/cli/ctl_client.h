/* The least HTTP that `platen ctl` needs. It asks in HTTP/1.0, so a body is all that comes before
 * the connection closes. An HTTP library would be loaded by every run of platen. */
#ifndef PL_CLI_CTL_CLIENT_H
#define PL_CLI_CTL_CLIENT_H

#include "base/buf.h"

#include <stdio.h>

/* It borrows all that it points to. */
typedef struct pl_call {
    const char *url;   /* http://HOST:PORT */
    const char *token; /* may be NULL */
    const char *method;
    const char *target; /* the path and the query */
    pl_span body;
    int64_t wait_seconds; /* that the daemon was asked to wait */
} pl_call;

/* The body of a successful response, which the caller closes. Else NULL, with the cause in `error`.
 */
FILE *pl_call_open(const pl_call *call, pl_buf *error);
/* Appends the body. */
bool pl_call_fetch(const pl_call *call, pl_buf *body, pl_buf *error);
/* Appends text as a path segment or a query value. */
void pl_url_add(pl_buf *url, pl_span text);

#endif
