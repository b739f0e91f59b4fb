/* The flash file system: names, uploads, listing and deletion. */
#include "lang/cpcl/parser.h"

#include <inttypes.h>
#include <string.h>

enum { STEM_LENGTH = 8, EXTENSION_LENGTH = 3, HEX_BITS = 4, SIZE_DIGITS = 8, SUM_DIGITS = 4 };

/* The lines before an upload's bytes. */
enum { CRC_LINE, NAME_LINE, SIZE_LINE, CHECKSUM_LINE };

static const char FILE_TYPE[] = "cpcl/file";

/* In capitals, without the drive that Zebra's later SDKs put first. False if it is too long. */
static bool normalise(pl_span given, char name[PL_CPCL_NAME_SIZE]) {
    if (given.len > 2 && given.data[1] == ':') {
        given = pl_span_skip(given, 2);
    }
    memset(name, 0, PL_CPCL_NAME_SIZE);
    if (given.len >= PL_CPCL_NAME_SIZE || pl_span_find_byte(given, 0) != PL_NOT_FOUND) {
        return false;
    }
    for (size_t i = 0; i < given.len; i++) {
        name[i] = (char)pl_upper(given.data[i]);
    }
    return true;
}

const pl_object *pl_cpcl_file_find(const pl_env *env, pl_span name) {
    char key[PL_CPCL_NAME_SIZE];
    return normalise(name, key) ? pl_store_find(env->store, FILE_TYPE, pl_span_of(key)) : NULL;
}

const pl_object *pl_cpcl_file_need(pl_env *env, pl_span name, pl_pos pos) {
    const pl_object *file = pl_cpcl_file_find(env, name);
    if (file == NULL) {
        pl_report(env->sink, PL_ERROR, PL_CODE_MISSING_OBJECT, pos,
                  "the printer has no file '%s'; store it first, with ! DF or ! CISDFCRC16",
                  pl_span_show(name).text);
    }
    return file;
}

static bool is_name_part(pl_span part, size_t most, const char *signs) {
    for (size_t i = 0; i < part.len; i++) {
        const uint8_t byte = part.data[i];
        if (!pl_is_alpha(byte) && !pl_is_digit(byte) && strchr(signs, byte) == NULL) {
            return false;
        }
    }
    return part.len <= most;
}

bool pl_cpcl_file_name(pl_env *env, pl_span given, pl_pos pos, char name[PL_CPCL_NAME_SIZE]) {
    const char *signs = pl_props_text(&env->model->firmware, "file_name_signs", "");
    normalise(given, name);
    pl_span extension = pl_span_of(name);
    const pl_span stem = pl_span_cut(&extension, '.');
    if (stem.len > 0 && is_name_part(stem, STEM_LENGTH, signs) &&
        is_name_part(extension, EXTENSION_LENGTH, signs)) {
        return true;
    }
    pl_report(env->sink, PL_ERROR, PL_CODE_BAD_PARAMETER, pos,
              "the file is not stored: a name is up to 8 letters or digits%s%s, then a dot and up "
              "to 3 more, not '%s'",
              signs[0] != '\0' ? " or any of " : "", signs, pl_span_show(given).text);
    name[0] = '\0';
    return false;
}

bool pl_cpcl_file_store(pl_env *env, const char *name, pl_span bytes, pl_pos pos) {
    const pl_store_result result =
        pl_store_put(env->store, PL_AREA_FLASH, FILE_TYPE, pl_span_of(name), bytes);
    if (result == PL_STORE_FULL) {
        pl_report(env->sink, PL_ERROR, PL_CODE_MEMORY_FULL, pos,
                  "the flash has no room for the %zu bytes of %s; delete files with ! U1 DEL",
                  bytes.len, name);
    }
    return result == PL_STORE_OK;
}

static bool is_file(const pl_object *object) {
    return strcmp(object->type, FILE_TYPE) == 0;
}

/* Zebra's SDK looks for the word Directory, and for blanks before the name and before the dot. */
void pl_cpcl_file_list(const pl_env *env, pl_buf *out) {
    pl_buf_add_text(out, "Directory\r\n");
    for (size_t i = 0; i < pl_store_count(env->store); i++) {
        const pl_object *file = pl_store_at(env->store, i);
        pl_span extension = file->name;
        const pl_span stem = pl_span_cut(&extension, '.');
        if (is_file(file)) {
            pl_buf_printf(out, "  %-8s .%-3s %8zu\r\n", pl_span_show(stem).text,
                          pl_span_show(extension).text, pl_blob_span(file->data).len);
        }
    }
    pl_buf_printf(out, "%" PRId64 " Bytes Free\r\n",
                  pl_store_free_bytes(env->store, PL_AREA_FLASH));
}

void pl_cpcl_file_type(pl_env *env, pl_span name, pl_pos pos) {
    const pl_object *file = pl_cpcl_file_need(env, name, pos);
    if (file != NULL) {
        pl_reply(env, pl_blob_span(file->data));
    }
}

/* A star at the end of the stem or the extension stands for any rest. */
static bool matches(pl_span pattern, pl_span name) {
    for (int part = 0; part < 2; part++) {
        const pl_span wanted = pl_span_cut(&pattern, '.');
        const size_t star = pl_span_find_byte(wanted, '*');
        if (!pl_span_equal(pl_span_head(wanted, star),
                           pl_span_head(pl_span_cut(&name, '.'), star))) {
            return false;
        }
    }
    return true;
}

void pl_cpcl_file_delete(pl_env *env, pl_span pattern) {
    char key[PL_CPCL_NAME_SIZE];
    normalise(pattern, key);
    for (size_t i = pl_store_count(env->store); i-- > 0;) {
        const pl_object *file = pl_store_at(env->store, i);
        if (is_file(file) && matches(pl_span_of(key), file->name)) {
            pl_store_remove(env->store, file);
        }
    }
}

void pl_cpcl_file_rename(pl_env *env, pl_span names, pl_pos pos) {
    const pl_span old_name = pl_span_word(&names);
    const pl_object *file = pl_cpcl_file_need(env, old_name, pos);
    char name[PL_CPCL_NAME_SIZE];
    if (file == NULL || !pl_cpcl_file_name(env, pl_span_trim(names), pos, name) ||
        pl_span_is(file->name, name)) {
        return;
    }
    pl_blob *data = pl_blob_ref(file->data);
    if (pl_cpcl_file_store(env, name, pl_blob_span(data), pos)) {
        pl_store_remove(env->store, pl_cpcl_file_find(env, old_name));
    }
    pl_blob_unref(data);
}

/* The remainder of the bytes by the CCITT polynomial, with no zeros appended first. */
static uint32_t upload_crc(pl_span bytes) {
    enum { POLYNOMIAL = 0x11021, CARRY = 0x10000 };
    uint32_t crc = 0;
    for (size_t i = 0; i < bytes.len; i++) {
        for (int bit = 0; bit < 8; bit++) {
            crc <<= 1;
            crc ^= (crc & CARRY) != 0 ? POLYNOMIAL : 0;
        }
        crc ^= bytes.data[i];
    }
    return crc;
}

static uint32_t upload_checksum(pl_span bytes) {
    uint32_t sum = 0;
    for (size_t i = 0; i < bytes.len; i++) {
        sum -= bytes.data[i];
    }
    return sum & UINT16_MAX;
}

static void finish_upload(pl_cpcl_parser *parser) {
    const pl_cpcl_incoming *incoming = &parser->incoming;
    const pl_span bytes = pl_buf_span(&parser->data.bytes);
    const uint32_t crc = upload_crc(bytes);
    const uint32_t checksum = upload_checksum(bytes);
    if ((incoming->crc != 0 && incoming->crc != crc) ||
        (incoming->checksum != 0 && incoming->checksum != checksum)) {
        pl_report(parser->env->sink, PL_ERROR, PL_CODE_DAMAGED_OBJECT, parser->session_pos,
                  "the file is not stored: its bytes have the CRC %04X and the checksum %04X, not "
                  "%04X and %04X; check the size, and send it in binary mode",
                  crc, checksum, incoming->crc, incoming->checksum);
    } else if (incoming->name[0] != '\0') {
        pl_cpcl_file_store(parser->env, incoming->name, bytes, parser->session_pos);
    }
    pl_buf_close(&parser->data.bytes);
}

static uint32_t read_hex(pl_args *args, const char *name, size_t most_digits) {
    const pl_span word = pl_args_word(args, name);
    uint32_t number = 0;
    for (size_t i = 0; i < word.len && !args->failed; i++) {
        const int digit = pl_hex_value(word.data[i]);
        if (digit < 0 || word.len > most_digits) {
            pl_args_fail(args, "%s must be up to %zu hex digits, not '%s'", name, most_digits,
                         pl_span_show(word).text);
        }
        number = number << HEX_BITS | (uint32_t)PL_MAX(digit, 0);
    }
    return number;
}

void pl_cpcl_upload_line(pl_cpcl_parser *parser, const pl_line *line) {
    pl_cpcl_incoming *incoming = &parser->incoming;
    pl_args args = pl_args_start(parser->env->sink, line, 0, NULL);
    args.command = "! CISDFCRC16";
    const size_t index = incoming->lines++;
    if (index == CRC_LINE) {
        incoming->crc = read_hex(&args, "the CRC", SUM_DIGITS);
    } else if (index == NAME_LINE) {
        pl_cpcl_file_name(parser->env, pl_span_trim(line->text), line->pos, incoming->name);
    } else if (index == SIZE_LINE) {
        incoming->size = read_hex(&args, "the size", SIZE_DIGITS);
        args.failed = args.failed || !pl_allow_download(parser->env, line->pos, incoming->size);
    } else {
        incoming->checksum = read_hex(&args, "the checksum", SUM_DIGITS);
    }
    if (args.failed || index == CHECKSUM_LINE) {
        pl_cpcl_session_end(parser);
        parser->lost = args.failed;
    }
    if (!args.failed && index == CHECKSUM_LINE) {
        args.line.pos = parser->session_pos;
        pl_cpcl_data_begin(parser, &args, (size_t)incoming->size,
                           incoming->size > 0 ? finish_upload : NULL);
        if (incoming->size == 0) {
            finish_upload(parser);
        }
    }
}

static void list(void *context, const pl_command *command, pl_args *args) {
    (void)command;
    pl_cpcl_parser *parser = context;
    pl_args_end(args);
    pl_buf listing = {0};
    pl_cpcl_file_list(parser->env, &listing);
    pl_reply(parser->env, pl_buf_span(&listing));
    pl_buf_close(&listing);
}

static void type(void *context, const pl_command *command, pl_args *args) {
    pl_cpcl_parser *parser = context;
    const pl_span name = pl_args_word(args, command->syntax);
    if (pl_args_end(args)) {
        pl_cpcl_file_type(parser->env, name, pl_args_pos(args, name));
    }
}

static void delete_files(void *context, const pl_command *command, pl_args *args) {
    pl_cpcl_parser *parser = context;
    const pl_span name = pl_args_word(args, command->syntax);
    if (pl_args_end(args)) {
        pl_cpcl_file_delete(parser->env, name);
    }
}

static void rename_file(void *context, const pl_command *command, pl_args *args) {
    (void)command;
    pl_cpcl_parser *parser = context;
    pl_cpcl_file_rename(parser->env, pl_args_text(args), args->line.pos);
}

static const pl_command ROWS[] = {
    {"DIR", .summary = "Replies with the names and sizes of the files, and the free space.",
     .run = list},
    {"TYPE", .syntax = "name", .summary = "Replies with a file's bytes.", .run = type},
    {"DEL",
     {"DELETE"},
     "name",
     "Deletes files. A star stands for the rest of the name or the extension. Deleting what is not "
     "there is no error.",
     .run = delete_files},
    {"RENAME", .syntax = "old new", .summary = "Gives a file another name.", .run = rename_file},
};

const pl_command_table pl_cpcl_file_table = {"Files", ROWS, PL_COUNT(ROWS)};
