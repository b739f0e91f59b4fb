/* Bytes as text, for pictures inside JSON and HTML. */
#ifndef PL_BASE_BASE64_H
#define PL_BASE_BASE64_H

#include "base/buf.h"

/* Appends standard Base64, padded and without line ends. */
void pl_base64_add(pl_buf *out, pl_span bytes);

#endif
