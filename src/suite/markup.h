/* Text inside XML and HTML. */
#ifndef PL_SUITE_MARKUP_H
#define PL_SUITE_MARKUP_H

#include "base/buf.h"

/* Appends any bytes so that they stay text, in an element or a quoted attribute. */
void pl_markup_add(pl_buf *out, pl_span text);

#endif
