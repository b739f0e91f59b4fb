#include "readback.h"

#include "base/charset.h"
#include "decoders.h"
#include "label/barcode.h"

#include <stdlib.h>
#include <string.h>

/* Neither decoder is sure of modules of one pixel. */
enum { SCALE = 2, MARGIN = 80 };

typedef struct decoding {
    zbar_symbol_type_t zbar;
    const char *zxing;
    bool composite; /* the data may go on, after a |, with a 2D part that no decoder here reads */
} decoding;

static const decoding decodings[PL_SYMBOLOGY_COUNT] = {
    [PL_CODE39] = {ZBAR_CODE39, "Code39", false},
    [PL_CODE39_FULL_ASCII] = {ZBAR_CODE39, "Code39", false},
    [PL_HIBC_39] = {ZBAR_CODE39, "Code39", false},
    [PL_CODE93] = {ZBAR_CODE93, "Code93", false},
    [PL_CODE128] = {ZBAR_CODE128, "Code128", false},
    [PL_GS1_128] = {ZBAR_CODE128, "Code128", true},
    [PL_CODABAR] = {ZBAR_CODABAR, "Codabar", false},
    [PL_EAN8] = {ZBAR_EAN8, "EAN-8", true},
    [PL_EAN13] = {ZBAR_EAN13, "EAN-13", true},
    [PL_UPCA] = {ZBAR_UPCA, "UPC-A", true},
    [PL_UPCE] = {ZBAR_UPCE, "UPC-E", true},
    [PL_ITF] = {ZBAR_I25, "ITF", false},
    [PL_ITF14] = {ZBAR_I25, "ITF", false},
    [PL_DATABAR] = {ZBAR_DATABAR, "DataBar", true},
    [PL_DATABAR_TRUNCATED] = {ZBAR_DATABAR, "DataBar", true},
    [PL_DATABAR_STACKED] = {ZBAR_DATABAR, "DataBar", true},
    [PL_DATABAR_STACKED_OMNI] = {ZBAR_DATABAR, "DataBar", true},
    [PL_DATABAR_EXPANDED] = {ZBAR_DATABAR_EXP, "DataBarExpanded", true},
    [PL_DATABAR_EXPANDED_STACKED] = {ZBAR_DATABAR_EXP, "DataBarExpanded", true},
    [PL_QR] = {ZBAR_QRCODE, "QRCode", false},
    [PL_MICRO_QR] = {ZBAR_NONE, "MicroQRCode", false},
    [PL_PDF417] = {ZBAR_NONE, "PDF417", false},
    [PL_DATAMATRIX] = {ZBAR_NONE, "DataMatrix", false},
    [PL_AZTEC] = {ZBAR_NONE, "Aztec", false},
    [PL_MAXICODE] = {ZBAR_NONE, "MaxiCode", false},
};

/* A field may be turned, and a label mirrored or inverted. A pose is a sum of these. */
enum { FLIP_X = 1, FLIP_Y = 2, TRANSPOSE = 4, INVERT = 8, POSES = 16 };

static grey_image cut_out(const pl_bitmap *raster, pl_rect box, int pose) {
    bool transposed = (pose & TRANSPOSE) != 0;
    int32_t w = (transposed ? box.h : box.w) * SCALE;
    int32_t h = (transposed ? box.w : box.h) * SCALE;
    grey_image image = {w + 2 * MARGIN, h + 2 * MARGIN, NULL};
    image.pixels = pl_alloc((size_t)image.width, (size_t)image.height);
    memset(image.pixels, GREY_WHITE, (size_t)image.width * (size_t)image.height);
    for (int32_t y = 0; y < h; y++) {
        uint8_t *row = image.pixels + (size_t)(y + MARGIN) * (size_t)image.width + MARGIN;
        for (int32_t x = 0; x < w; x++) {
            int32_t across = (transposed ? y : x) / SCALE;
            int32_t down = (transposed ? x : y) / SCALE;
            across = (pose & FLIP_X) != 0 ? box.w - 1 - across : across;
            down = (pose & FLIP_Y) != 0 ? box.h - 1 - down : down;
            if (pl_bitmap_dot(raster, box.x + across, box.y + down) != ((pose & INVERT) != 0)) {
                row[x] = GREY_BLACK;
            }
        }
    }
    return image;
}

/* The pairs of full ASCII Code 39, from the standard's table. */
static int shifted_character(uint8_t shift, uint8_t letter) {
    static const char percent[] = "\x1B\x1C\x1D\x1E\x1F;<=>?[\\]^_{|}~\x7F\0@`\x7F\x7F\x7F";
    if (letter < 'A' || letter > 'Z') {
        return -1;
    }
    int index = letter - 'A';
    return shift == '$'   ? index + 1
           : shift == '+' ? index + 'a'
           : shift == '/' ? index + '!'
           : shift == '%' ? percent[index]
                          : -1;
}

static bool is_full_ascii_of(pl_span reading, pl_span data) {
    for (size_t i = 0; i < data.len; i++) {
        if (reading.len > 1 &&
            shifted_character(reading.data[0], reading.data[1]) == data.data[i]) {
            reading = pl_span_skip(reading, 2);
        } else if (reading.len > 0 && reading.data[0] == data.data[i]) {
            reading = pl_span_skip(reading, 1);
        } else {
            return false;
        }
    }
    return reading.len <= 1; /* the check character */
}

/* Events give data as UTF-8, read in whichever character set the job had selected. */
static bool is_encoding_of(pl_span reading, pl_span data) {
    static const char *const names[] = {"ISO-8859-1", "CP850",   "CP852", "CP437", "CP1252",
                                        "SHIFT_JIS",  "GB18030", "BIG5",  "EUC-KR"};
    pl_charsets *charsets = pl_charsets_new();
    pl_buf utf8 = {0};
    bool same = false;
    for (size_t i = 0; i < PL_COUNT(names) && !same; i++) {
        pl_buf_clear(&utf8);
        pl_charset_decode(charsets, names[i], reading, &utf8);
        same = pl_span_equal(pl_buf_span(&utf8), data);
    }
    pl_buf_close(&utf8);
    pl_charsets_free(charsets);
    return same;
}

static bool agrees(pl_symbology symbology, pl_span reading, pl_span data) {
    if (reading.len == 0 || pl_span_equal(reading, data)) {
        return reading.len > 0;
    }
    if (symbology == PL_CODE39_FULL_ASCII) {
        return is_full_ascii_of(reading, data);
    }
    if (decodings[symbology].composite) {
        data = pl_span_head(data, pl_span_find_byte(data, '|'));
    }
    if (decodings[symbology].zbar == ZBAR_DATABAR && reading.len > data.len &&
        pl_span_starts(reading, "01")) {
        reading = pl_span_skip(reading, strlen("01"));
    }
    return pl_span_equal(reading, data) || is_encoding_of(reading, data);
}

typedef enum decoder { ZBAR, ZXING_PURE, ZXING, DECODERS } decoder;

static bool try_pose(const grey_image *image, pl_symbology symbology, pl_span data,
                     pl_buf *misread) {
    const decoding *how = &decodings[symbology];
    pl_buf reading = {0};
    bool same = false;
    for (decoder d = how->zbar != ZBAR_NONE ? ZBAR : ZXING_PURE; d < DECODERS && !same; d++) {
        pl_buf_clear(&reading);
        if (d == ZBAR) {
            read_with_zbar(image, how->zbar, &reading);
        } else {
            read_with_zxing(image, how->zxing, d == ZXING_PURE, &reading);
        }
        same = agrees(symbology, pl_buf_span(&reading), data);
        if (misread->len == 0) {
            pl_buf_add(misread, pl_buf_span(&reading));
        }
    }
    pl_buf_close(&reading);
    return same;
}

/* ZXing 1.4 knows no Aztec runes, which hold three digits in 11 by 11 modules. */
static bool may_be_rune(pl_symbology symbology, const pl_field_info *field) {
    enum { RUNE_DIGITS = 3, RUNE_MODULES = 11 };
    return symbology == PL_AZTEC && field->text.len == RUNE_DIGITS &&
           pl_span_is_digits(field->text) && field->box.w % RUNE_MODULES == 0;
}

/* The symbols of a Macro PDF417 stand below each other, and each begins with a black bar. */
static bool reads_as_macro(const pl_bitmap *raster, const pl_field_info *field) {
    const pl_rect box = field->box;
    pl_buf joined = {0};
    pl_buf reading = {0};
    for (int32_t top = box.y, y = box.y; y <= box.y + box.h; y++) {
        if (y < box.y + box.h && pl_bitmap_dot(raster, box.x, y)) {
            continue;
        }
        if (y > top) {
            grey_image image = cut_out(raster, (pl_rect){box.x, top, box.w, y - top}, 0);
            pl_buf_clear(&reading);
            read_with_zxing(&image, decodings[PL_PDF417].zxing, true, &reading);
            pl_buf_add(&joined, pl_buf_span(&reading));
            free(image.pixels);
        }
        top = y + 1;
    }
    bool same = agrees(PL_PDF417, pl_buf_span(&joined), field->text);
    pl_buf_close(&reading);
    pl_buf_close(&joined);
    return same;
}

readback read_back(const pl_bitmap *raster, const pl_field_info *field, pl_buf *reading) {
    pl_symbology symbology = 0;
    while (symbology < PL_SYMBOLOGY_COUNT &&
           strcmp(pl_symbology_name(symbology), field->symbology) != 0) {
        symbology++;
    }
    if (symbology == PL_SYMBOLOGY_COUNT) {
        return READBACK_DIFFERS;
    }
    if (decodings[symbology].zxing == NULL || may_be_rune(symbology, field)) {
        return READBACK_NO_DECODER;
    }
    bool same = false;
    for (int pose = 0; pose < POSES && !same; pose++) {
        grey_image image = cut_out(raster, field->box, pose);
        same = try_pose(&image, symbology, field->text, reading);
        free(image.pixels);
    }
    same = same || (symbology == PL_PDF417 && reads_as_macro(raster, field));
    return same ? READBACK_AGREES : READBACK_DIFFERS;
}
