/* QR Code through libqrencode, which keeps to a job's segments. zint does what that lacks: FNC1,
 * and the choice of a Micro QR Code's size and mask. */
#include "render/barcode/matrix.h"

#include <qrencode.h>
#include <string.h>

enum {
    HIGHEST_VERSION = 40,
    MOST_CHARACTERS = 7089,
    MASKS = 8,
    MICRO_MASKS = 4,
    FORMAT_BITS = 15,
    FORMAT_LINE = 8, /* the row and the column beside the finders */
    DARK = 0x01,     /* in libqrencode's modules */
    NOT_DATA = 0x80,
    ZINT_MASK_SHIFT = 8,
};

static const char LEVELS[] = "LMQH";

static QRecLevel level_of(const pl_qr_options *options) {
    const char *level = options->level != '\0' ? strchr(LEVELS, options->level) : NULL;
    return level != NULL ? (QRecLevel)(level - LEVELS) : QR_ECLEVEL_M;
}

static int version_of(const pl_qr_options *options) {
    return PL_CLAMP(options->version, 0, HIGHEST_VERSION);
}

static bool mask_inverts(int mask, int row, int column) {
    int sum = row + column;
    int product = row * column;
    const int remainders[MASKS] = {sum % 2,
                                   row % 2,
                                   column % 3,
                                   sum % 3,
                                   (row / 2 + column / 3) % 2,
                                   product % 2 + product % 3,
                                   (product % 2 + product % 3) % 2,
                                   (sum % 2 + product % 3) % 2};
    return remainders[mask] == 0;
}

/* Inverts a bit of the format information, counted from the lowest, in both its places. */
static void invert_format_bit(QRcode *code, int bit) {
    enum { TIMING_LINE = 6 };
    int width = code->width;
    int along = bit < FORMAT_LINE ? bit : FORMAT_BITS - 1 - bit;
    int near = along < TIMING_LINE ? along : along + 1;
    if (bit < FORMAT_LINE) {
        code->data[near * width + FORMAT_LINE] ^= DARK;
        code->data[FORMAT_LINE * width + width - 1 - along] ^= DARK;
    } else {
        code->data[FORMAT_LINE * width + near] ^= DARK;
        code->data[(width - 1 - along) * width + FORMAT_LINE] ^= DARK;
    }
}

/* libqrencode chooses the mask and zint the segments, and a job can force both. The format's code
 * is linear, so the code of the masks' difference turns one format into the other. */
static void change_mask(QRcode *code, int mask) {
    enum { FORMAT_MASKING = 5, FIRST_MASK_COLUMN = 2 };
    static const int differences[MASKS] = {0x0000, 0x0537, 0x0A6E, 0x0F59,
                                           0x11EB, 0x14DC, 0x1B85, 0x1EB2};
    const uint8_t *bits = code->data + FORMAT_LINE * code->width + FIRST_MASK_COLUMN;
    int chosen =
        ((bits[0] & DARK) << 2 | (bits[1] & DARK) << 1 | (bits[2] & DARK)) ^ FORMAT_MASKING;
    for (int bit = 0; bit < FORMAT_BITS; bit++) {
        if ((differences[chosen ^ mask] >> bit) & 1) {
            invert_format_bit(code, bit);
        }
    }
    uint8_t *module = code->data;
    for (int row = 0; row < code->width; row++) {
        for (int column = 0; column < code->width; column++, module++) {
            if ((*module & NOT_DATA) == 0 &&
                mask_inverts(chosen, row, column) != mask_inverts(mask, row, column)) {
                *module ^= DARK;
            }
        }
    }
}

static void add_modules(pl_encoder *encoder, const QRcode *code) {
    int64_t module = encoder->module;
    for (int row = 0; row < code->width; row++) {
        const uint8_t *modules = code->data + row * code->width;
        for (int column = 0; column < code->width; column++) {
            int first = column;
            while (column < code->width && (modules[column] & DARK) != 0) {
                column++;
            }
            if (column > first) {
                pl_add_bar(encoder, first * module, row * module, (column - first) * module,
                           module);
            }
        }
    }
}

/* A segment that its mode cannot hold, and data after the last segment, are encoded as bytes. */
static QRcode *encode_segments(pl_encoder *encoder) {
    static const struct {
        QRencodeMode mode;
        const char *name;
    } modes[] = {[PL_QR_NUMERIC] = {QR_MODE_NUM, "numeric"},
                 [PL_QR_ALPHANUMERIC] = {QR_MODE_AN, "alphanumeric"},
                 [PL_QR_BYTES] = {QR_MODE_8, "byte"},
                 [PL_QR_KANJI] = {QR_MODE_KANJI, "Kanji"}};
    const pl_qr_options *options = &encoder->barcode->qr;
    QRinput *input = QRinput_new2(version_of(options), level_of(options));
    bool complete = input != NULL;
    pl_span rest = encoder->input;
    for (size_t i = 0; complete && rest.len > 0; i++) {
        pl_qr_segment segment = i < options->segment_count ? options->segments[i]
                                                           : (pl_qr_segment){PL_QR_BYTES, rest.len};
        pl_span bytes = pl_span_head(rest, segment.len);
        rest = pl_span_skip(rest, segment.len);
        QRencodeMode mode = modes[segment.mode].mode;
        if (bytes.len > 0 && QRinput_check(mode, (int)bytes.len, bytes.data) != 0) {
            pl_warn(encoder, PL_CODE_BAD_BARCODE_DATA,
                    "QR Code's %s mode cannot encode \"%s\", so it is encoded as bytes",
                    modes[segment.mode].name, pl_span_show(bytes).text);
            mode = QR_MODE_8;
        }
        complete = bytes.len == 0 || QRinput_append(input, mode, (int)bytes.len, bytes.data) == 0;
    }
    QRcode *code = complete ? QRcode_encodeInput(input) : NULL;
    QRinput_free(input);
    return code;
}

static QRcode *encode_bytes(pl_encoder *encoder) {
    const pl_qr_options *options = &encoder->barcode->qr;
    if (encoder->input.len > MOST_CHARACTERS) {
        return NULL;
    }
    if (options->segment_count > 0 || pl_span_find_byte(encoder->input, '\0') != PL_NOT_FOUND) {
        return encode_segments(encoder);
    }
    return QRcode_encodeString(pl_buf_text(&encoder->data), version_of(options), level_of(options),
                               QR_MODE_8, true);
}

static bool try_zint(pl_encoder *encoder, int symbology, pl_message message, QRecLevel level,
                     int version) {
    const pl_qr_options *options = &encoder->barcode->qr;
    struct zint_symbol *symbol = pl_zint_begin(encoder, symbology);
    int masks = symbology == BARCODE_MICROQR ? MICRO_MASKS : MASKS;
    symbol->input_mode = message.input_mode;
    symbol->option_1 = (int)level + 1;
    symbol->option_2 = version;
    if (options->force_mask && options->mask >= 0 && options->mask < masks) {
        symbol->option_3 = (options->mask + 1) << ZINT_MASK_SHIFT;
    }
    if (options->segment_count > 0 && options->segments[0].mode == PL_QR_KANJI) {
        symbol->option_3 |= ZINT_FULL_MULTIBYTE;
    }
    return pl_zint_try(encoder, message.bytes);
}

static bool add_through_zint(pl_encoder *encoder, int symbology, pl_message message,
                             QRecLevel level) {
    int version = version_of(&encoder->barcode->qr);
    if (!(version > 0 && try_zint(encoder, symbology, message, level, version)) &&
        !try_zint(encoder, symbology, message, level, 0)) {
        return pl_zint_refuse(encoder);
    }
    pl_zint_add_matrix(encoder, 0, 0, encoder->module);
    return true;
}

static void warn_if_grown(pl_encoder *encoder, int modules_of_version_0, int modules_per_version) {
    int wanted = version_of(&encoder->barcode->qr);
    int made =
        (encoder->drawing.size.w / encoder->module - modules_of_version_0) / modules_per_version;
    if (wanted > 0 && made > wanted) {
        pl_warn(encoder, PL_CODE_RESIZED_BARCODE,
                "version %d of %s cannot hold this data, so version %d is printed", wanted,
                encoder->title, made);
    }
}

static bool add_through_qrencode(pl_encoder *encoder) {
    const pl_qr_options *options = &encoder->barcode->qr;
    QRcode *code = encode_bytes(encoder);
    if (code == NULL) {
        return pl_refuse(encoder, "%zu bytes are too many for a QR Code of level %c",
                         encoder->input.len, LEVELS[level_of(options)]);
    }
    if (options->force_mask && options->mask >= 0 && options->mask < MASKS) {
        change_mask(code, options->mask);
    }
    add_modules(encoder, code);
    QRcode_free(code);
    return true;
}

bool pl_encode_qr(pl_encoder *encoder) {
    enum { BASE_MODULES = 17, VERSION_MODULES = 4 };
    const pl_qr_options *options = &encoder->barcode->qr;
    pl_message message = pl_matrix_message(encoder);
    if (message.input_mode == DATA_MODE
            ? !add_through_qrencode(encoder)
            : !add_through_zint(encoder, BARCODE_QRCODE, message, level_of(options))) {
        return false;
    }
    if (options->model1) {
        pl_warn(encoder, PL_CODE_APPROXIMATED, "QR Code Model 1 is printed as Model 2");
    }
    warn_if_grown(encoder, BASE_MODULES, VERSION_MODULES);
    return true;
}

bool pl_encode_micro_qr(pl_encoder *encoder) {
    enum { BASE_MODULES = 9, VERSION_MODULES = 2 };
    QRecLevel level = level_of(&encoder->barcode->qr);
    if (level == QR_ECLEVEL_H) {
        pl_warn(encoder, PL_CODE_APPROXIMATED, "Micro QR Code has no level H, so Q is printed");
        level = QR_ECLEVEL_Q;
    }
    pl_buf_add(&encoder->data, encoder->input);
    if (!add_through_zint(encoder, BARCODE_MICROQR, (pl_message){encoder->input, DATA_MODE},
                          level)) {
        return false;
    }
    warn_if_grown(encoder, BASE_MODULES, VERSION_MODULES);
    return true;
}
