#include "base/base64.h"

enum { GROUP_BYTES = 3, GROUP_DIGITS = 4, DIGIT_BITS = 6, DIGIT_MASK = 0x3F };

void pl_base64_add(pl_buf *out, pl_span bytes) {
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    for (; bytes.len > 0; bytes = pl_span_skip(bytes, GROUP_BYTES)) {
        uint32_t group = 0;
        for (size_t i = 0; i < GROUP_BYTES; i++) {
            group = group << 8 | (i < bytes.len ? bytes.data[i] : 0);
        }
        uint8_t *text = pl_buf_extend(out, GROUP_DIGITS);
        for (size_t i = GROUP_DIGITS; i-- > 0; group >>= DIGIT_BITS) {
            text[i] = (uint8_t)(i <= bytes.len ? digits[group & DIGIT_MASK] : '=');
        }
    }
}
