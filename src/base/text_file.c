#include "base/text_file.h"

#include "base/charset.h"

#include <ini.h>
#include <stdlib.h>
#include <string.h>

enum { CTRL_Z = 0x1A, LONGEST_INI_LINE = 8192 };

static const char *wide_encoding(pl_span bytes) {
    if (bytes.len < 2) {
        return NULL;
    }
    if (pl_span_starts(bytes, "\xFF\xFE") || (bytes.data[0] != 0 && bytes.data[1] == 0)) {
        return "UTF-16LE";
    }
    if (pl_span_starts(bytes, "\xFE\xFF") || (bytes.data[0] == 0 && bytes.data[1] != 0)) {
        return "UTF-16BE";
    }
    return NULL;
}

void pl_text_file_clean(pl_span bytes, pl_buf *text) {
    pl_buf narrowed = {0};
    const char *encoding = wide_encoding(bytes);
    if (encoding != NULL) {
        pl_charsets *charsets = pl_charsets_new();
        pl_charset_decode(charsets, encoding, bytes, &narrowed);
        pl_charsets_free(charsets);
        bytes = pl_buf_span(&narrowed);
    }
    while (pl_span_starts(bytes, PL_UTF8_MARK)) {
        bytes = pl_span_skip(bytes, strlen(PL_UTF8_MARK));
    }
    while (bytes.len > 0 && bytes.data[bytes.len - 1] == CTRL_Z) {
        bytes.len--;
    }
    while (bytes.len > 0) {
        pl_span line;
        pl_span_line(&bytes, &line);
        pl_buf_add(text, line);
        pl_buf_add_byte(text, '\n');
    }
    pl_buf_close(&narrowed);
}

typedef struct ini_walk {
    pl_span rest;
    int line;
    int failed_line;
    pl_ini_handler handler;
    void *context;
    pl_buf cause;
} ini_walk;

/* Indentation is dropped, since inih would take it for the continuation of a value. */
static char *next_line(char *out, int room, void *stream) {
    ini_walk *reader = stream;
    if (reader->rest.len == 0 || reader->failed_line != 0) {
        return NULL;
    }
    const pl_span line = pl_span_trim(pl_span_cut(&reader->rest, '\n'));
    reader->line++;
    if (line.len >= (size_t)room || pl_span_find_byte(line, 0) != PL_NOT_FOUND) {
        reader->failed_line = reader->line;
        pl_buf_add_text(&reader->cause, "the line is too long, or is not text");
        return NULL;
    }
    memcpy(out, line.data, line.len);
    out[line.len] = '\0';
    return out;
}

static int take_key(void *user, const char *section, const char *key, const char *value) {
    ini_walk *reader = user;
    pl_span text = pl_span_of(value);
    if (text.len >= 2 && text.data[0] == '"' &&
        pl_span_find_byte(pl_span_skip(text, 1), '"') == text.len - 2) {
        text = pl_span_head(pl_span_skip(text, 1), text.len - 2);
    }
    char *unquoted = pl_span_dup(text);
    if (!reader->handler(reader->context, section, key, unquoted, &reader->cause)) {
        reader->failed_line = reader->line;
    }
    free(unquoted);
    return 1;
}

bool pl_ini_read(pl_span bytes, const char *source, pl_ini_handler handler, void *context,
                 pl_buf *error) {
    pl_buf text = {0};
    pl_text_file_clean(bytes, &text);
    ini_walk reader = {.rest = pl_buf_span(&text), .handler = handler, .context = context};
    ini_max_line = LONGEST_INI_LINE;
    ini_inline_comment_prefixes = (char *)";#";
    const int malformed_line = ini_parse_stream(next_line, &reader, take_key, &reader);
    if (malformed_line != 0) {
        pl_buf_printf(error, "%s:%d: expected [section] or key = value", source, malformed_line);
    } else if (reader.failed_line != 0) {
        pl_buf_printf(error, "%s:%d: %s", source, reader.failed_line, pl_buf_text(&reader.cause));
    }
    pl_buf_close(&reader.cause);
    pl_buf_close(&text);
    return malformed_line == 0 && reader.failed_line == 0;
}
