/* Numbers in binary files. Bytes beyond the end of the span read as 0. */
#ifndef PL_BASE_BYTES_H
#define PL_BASE_BYTES_H

#include "base/span.h"

static inline uint8_t pl_byte_at(pl_span bytes, size_t at) {
    return at < bytes.len ? bytes.data[at] : 0;
}

static inline uint16_t pl_le16_at(pl_span bytes, size_t at) {
    return (uint16_t)(pl_byte_at(bytes, at) | pl_byte_at(bytes, at + 1) << 8);
}

static inline uint32_t pl_le32_at(pl_span bytes, size_t at) {
    return pl_le16_at(bytes, at) | (uint32_t)pl_le16_at(bytes, at + 2) << 16;
}

static inline uint16_t pl_be16_at(pl_span bytes, size_t at) {
    return (uint16_t)(pl_byte_at(bytes, at) << 8 | pl_byte_at(bytes, at + 1));
}

static inline uint32_t pl_be32_at(pl_span bytes, size_t at) {
    return (uint32_t)pl_be16_at(bytes, at) << 16 | pl_be16_at(bytes, at + 2);
}

#endif
