#include "suite/markup.h"

#include "base/charset.h"

enum { FIRST_NONCHARACTER = 0xFFFE, LAST_NONCHARACTER = 0xFFFF };

void pl_markup_add(pl_buf *out, pl_span text) {
    while (text.len > 0) {
        uint32_t c = pl_utf8_next(&text);
        if (c == '<' || c == '>' || c == '&' || c == '"' || c == '\'') {
            pl_buf_printf(out, "&#%u;", c);
        } else if ((c < ' ' && c != '\n') || c == FIRST_NONCHARACTER || c == LAST_NONCHARACTER) {
            /* XML has no way to write these. */
            pl_utf8_add(out, PL_REPLACEMENT_CHARACTER);
        } else {
            pl_utf8_add(out, c);
        }
    }
}
