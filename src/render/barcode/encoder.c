#include "render/barcode/encoder.h"

#include <stdio.h>
#include <string.h>

enum { MESSAGE_BYTES = 512, FIRST_NON_ASCII = 0x80 };

static void report(pl_encoder *encoder, pl_severity severity, pl_code code, const char *format,
                   va_list args) PL_PRINTF(4, 0);

static void report(pl_encoder *encoder, pl_severity severity, pl_code code, const char *format,
                   va_list args) {
    char message[MESSAGE_BYTES];
    vsnprintf(message, sizeof message, format, args);
    pl_report(encoder->sink, severity, code, encoder->pos, "%s", message);
}

bool pl_refuse(pl_encoder *encoder, const char *format, ...) {
    va_list args;
    va_start(args, format);
    report(encoder, PL_ERROR, PL_CODE_BAD_BARCODE_DATA, format, args);
    va_end(args);
    return false;
}

void pl_warn(pl_encoder *encoder, pl_code code, const char *format, ...) {
    va_list args;
    va_start(args, format);
    report(encoder, PL_WARNING, code, format, args);
    va_end(args);
}

bool pl_refuse_byte(pl_encoder *encoder, uint8_t byte, size_t index, const char *where) {
    return pl_refuse(encoder, "%s%s cannot encode '%s', character %zu of \"%s\"", encoder->title,
                     where, pl_span_show((pl_span){&byte, 1}).text, index + 1,
                     pl_span_show(encoder->input).text);
}

bool pl_require_alphabet(pl_encoder *encoder, pl_span data, const char *alphabet) {
    for (size_t i = 0; i < data.len; i++) {
        uint8_t byte = data.data[i];
        if (alphabet == NULL ? byte >= FIRST_NON_ASCII
                             : byte == '\0' || strchr(alphabet, byte) == NULL) {
            return pl_refuse_byte(encoder, byte, i, "");
        }
    }
    return true;
}

bool pl_starts_with_fnc1(const pl_encoder *encoder) {
    return encoder->barcode->token_count > 0 && encoder->barcode->tokens[0] == PL_TOKEN_FNC1;
}

pl_span pl_keep_scratch(pl_encoder *encoder) {
    pl_span kept = pl_arena_copy(&encoder->arena, pl_buf_span(&encoder->scratch));
    pl_buf_clear(&encoder->scratch);
    return kept;
}
