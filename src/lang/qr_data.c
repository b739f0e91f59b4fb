#include "lang/qr_data.h"

#include <stdlib.h>
#include <string.h>

enum { COUNT_DIGITS = 4, NO_MASK = 8, AUTOMATIC_MASK = -1 };

typedef struct prefix {
    char level;
    int32_t mask;
    bool manual;
    size_t len;
} prefix;

typedef struct segment {
    pl_qr_mode mode;
    pl_span data;
    size_t missing;
} segment;

static bool is_one_of(uint8_t byte, const char *set) {
    return byte != 0 && strchr(set, byte) != NULL;
}

static bool read_prefix(pl_span field, prefix *out) {
    if (field.len == 0 || !is_one_of(field.data[0], "LMQH")) {
        return false;
    }
    *out = (prefix){.level = (char)field.data[0], .mask = AUTOMATIC_MASK};
    size_t at = 1;
    if (at < field.len && field.data[at] >= '0' && field.data[at] <= '0' + NO_MASK) {
        out->mask = field.data[at++] - '0';
    }
    if (at < field.len && is_one_of(field.data[at], "AM")) {
        out->manual = field.data[at++] == 'M';
    }
    out->len = at + 1;
    return at < field.len && field.data[at] == ',';
}

static bool starts_segment(pl_span rest) {
    if (pl_span_starts(rest, "B")) {
        pl_span count = pl_span_head(pl_span_skip(rest, 1), COUNT_DIGITS);
        return count.len == COUNT_DIGITS && pl_span_is_digits(count);
    }
    return rest.len > 0 && is_one_of(rest.data[0], "NAK");
}

/* A segment without a count runs to the comma that starts another. */
static size_t uncounted_length(pl_span rest) {
    for (size_t at = 0; at < rest.len; at++) {
        if (rest.data[at] == ',' && starts_segment(pl_span_skip(rest, at + 1))) {
            return at;
        }
    }
    return rest.len;
}

static bool take_segment(pl_span *rest, segment *out) {
    if (!starts_segment(*rest)) {
        return false;
    }
    uint8_t letter = rest->data[0];
    *rest = pl_span_skip(*rest, 1);
    size_t len = 0;
    if (letter == 'B') {
        int64_t count = 0;
        pl_span_int(pl_span_head(*rest, COUNT_DIGITS), &count);
        *rest = pl_span_skip(*rest, COUNT_DIGITS);
        len = (size_t)count;
        out->mode = PL_QR_BYTES;
    } else {
        len = uncounted_length(*rest);
        out->mode = letter == 'N'   ? PL_QR_NUMERIC
                    : letter == 'A' ? PL_QR_ALPHANUMERIC
                                    : PL_QR_KANJI;
    }
    out->data = pl_span_head(*rest, len);
    out->missing = len - out->data.len;
    *rest = pl_span_skip(*rest, len);
    if (pl_span_starts(*rest, ",")) {
        *rest = pl_span_skip(*rest, 1);
    }
    return true;
}

static bool is_kanji(uint8_t lead, uint8_t trail) {
    unsigned code = (unsigned)lead << 8 | trail;
    return (code >= 0x8140 && code <= 0x9FFC) || (code >= 0xE040 && code <= 0xEBBF);
}

static bool fits_mode(const segment *part) {
    pl_span data = part->data;
    for (size_t at = 0; at < data.len; at++) {
        uint8_t byte = data.data[at];
        bool fits = true;
        if (part->mode == PL_QR_NUMERIC) {
            fits = pl_is_digit(byte);
        } else if (part->mode == PL_QR_ALPHANUMERIC) {
            fits =
                pl_is_digit(byte) || (byte >= 'A' && byte <= 'Z') || is_one_of(byte, " $%*+-./:");
        } else if (part->mode == PL_QR_KANJI) {
            fits = ++at < data.len && is_kanji(byte, data.data[at]);
        }
        if (!fits) {
            return false;
        }
    }
    return true;
}

static void add_segment(pl_qr_data *qr, const segment *part) {
    if (part->data.len == 0) {
        return;
    }
    qr->segments =
        pl_grow(qr->segments, &qr->segment_capacity, qr->segment_count + 1, sizeof *qr->segments);
    qr->segments[qr->segment_count++] = (pl_qr_segment){part->mode, part->data.len};
    pl_buf_add(&qr->bytes, part->data);
}

static bool read_segments(pl_qr_data *qr, const pl_sink *sink, pl_pos pos, pl_span rest) {
    while (rest.len > 0) {
        segment part;
        if (!take_segment(&rest, &part)) {
            pl_report(sink, PL_ERROR, PL_CODE_BAD_BARCODE_DATA, pos,
                      "a segment of a manual QR code starts with N, A, K, or B and the exact count "
                      "in four digits, not with '%s'; the prefix MA, takes the data as it is",
                      pl_span_show(rest).text);
            return false;
        }
        if (part.missing > 0) {
            pl_report(sink, PL_WARNING, PL_CODE_BAD_DATA_LENGTH, pos,
                      "the QR code's B segment announces %zu bytes and has %zu; correct the count",
                      part.data.len + part.missing, part.data.len);
        }
        if (!fits_mode(&part)) {
            pl_report(sink, PL_WARNING, PL_CODE_SLOPPY_SYNTAX, pos,
                      "the QR segment '%s' has characters that its mode lacks, so it is encoded as "
                      "bytes; use a B segment or the prefix MA,",
                      pl_span_show(part.data).text);
            part.mode = PL_QR_BYTES;
        }
        add_segment(qr, &part);
    }
    return true;
}

bool pl_qr_data_read(pl_qr_data *qr, const pl_sink *sink, pl_pos pos, pl_span field,
                     pl_barcode *barcode) {
    pl_buf_clear(&qr->bytes);
    qr->segment_count = 0;
    prefix head;
    if (!read_prefix(field, &head)) {
        pl_report(sink, PL_WARNING, PL_CODE_SLOPPY_SYNTAX, pos,
                  "the QR data has no prefix with the level and the input mode, and a printer may "
                  "take its first characters for one; put MA, before it");
        head = (prefix){.level = 'M', .mask = AUTOMATIC_MASK};
    }
    if (head.mask == NO_MASK) {
        pl_report(
            sink, PL_WARNING, PL_CODE_APPROXIMATED, pos,
            "mask 8 asks for a QR code without a mask, which no scanner reads; Platen chooses "
            "a mask, as it does when the digit is left out");
        head.mask = AUTOMATIC_MASK;
    }
    pl_span rest = pl_span_skip(field, head.len);
    if (!head.manual) {
        pl_buf_add(&qr->bytes, rest);
    } else if (!read_segments(qr, sink, pos, rest)) {
        return false;
    }
    barcode->data = pl_buf_span(&qr->bytes);
    barcode->qr.level = head.level;
    barcode->qr.force_mask = head.mask != AUTOMATIC_MASK;
    barcode->qr.mask = PL_MAX(head.mask, 0);
    barcode->qr.segments = qr->segments;
    barcode->qr.segment_count = qr->segment_count;
    return true;
}

size_t pl_qr_data_missing(pl_span field) {
    prefix head;
    if (!read_prefix(field, &head) || !head.manual) {
        return 0;
    }
    pl_span rest = pl_span_skip(field, head.len);
    segment part = {0};
    bool more = true;
    while (more && part.missing == 0) {
        more = take_segment(&rest, &part);
    }
    return part.missing;
}

void pl_qr_data_close(pl_qr_data *qr) {
    pl_buf_close(&qr->bytes);
    free(qr->segments);
    *qr = (pl_qr_data){0};
}
