/* The least that any renderer must do for a label: copy a finished raster, encode the QR code,
 * deflate with ISA-L and write the file. Usage: floor LABEL.png QR-PREFIX COUNT FOLDER */
#include "io/file.h"
#include "render/image.h"

#include <isa-l/crc.h>
#include <isa-l/igzip_lib.h>
#include <qrencode.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { TEXT_BYTES = 4096 };

/* The picture as PNG's rows: a filter byte of 0, then the dots with 0 for black. */
static bool read_rows(const char *path, pl_buf *rows, pl_buf *error) {
    pl_limits limits = pl_limits_default();
    pl_buf file = {0};
    pl_bitmap *raster = NULL;
    bool read = pl_file_read(path, &file, error) &&
                pl_image_decode(pl_buf_span(&file), &limits, &raster, error) == PL_READ_OK;
    for (int32_t y = 0; read && y < raster->height; y++) {
        pl_buf_add_byte(rows, 0);
        for (int32_t x = 0; x < raster->width; x += 8) {
            pl_buf_add_byte(rows, (uint8_t)~pl_bitmap_row(raster, y)[x / 8]);
        }
    }
    pl_bitmap_unref(raster);
    pl_buf_close(&file);
    return read;
}

static bool encode_qr(const char *prefix, long serial) {
    char text[TEXT_BYTES];
    snprintf(text, sizeof text, "%s%05ld", prefix, serial);
    QRcode *code = QRcode_encodeString(text, 0, QR_ECLEVEL_M, QR_MODE_8, true);
    bool encoded = code != NULL;
    QRcode_free(code);
    return encoded;
}

/* The rows at the fastest level, and their checksum. The sixty bytes of chunks around them cost
 * nothing. */
static pl_span deflate_rows(pl_buf *rows, pl_buf *packed) {
    static struct isal_zstream stream;
    isal_deflate_stateless_init(&stream);
    stream.gzip_flag = IGZIP_ZLIB;
    stream.end_of_stream = 1;
    stream.next_in = rows->data;
    stream.avail_in = (uint32_t)rows->len;
    stream.next_out = packed->data;
    stream.avail_out = (uint32_t)(packed->len - sizeof(uint32_t));
    isal_deflate_stateless(&stream);
    uint32_t crc = crc32_gzip_refl(0, packed->data, stream.total_out);
    memcpy(stream.next_out, &crc, sizeof crc);
    return (pl_span){packed->data, stream.total_out + sizeof crc};
}

int main(int argc, char **argv) {
    enum { PICTURE = 1, QR_PREFIX, COUNT, FOLDER, ARGUMENTS };
    if (argc != ARGUMENTS) {
        fputs("usage: floor LABEL.png QR-PREFIX COUNT FOLDER\n", stderr);
        return 2;
    }
    pl_buf finished = {0};
    pl_buf rows = {0};
    pl_buf packed = {0};
    pl_buf error = {0};
    bool ok = read_rows(argv[PICTURE], &finished, &error);
    pl_buf_extend(&packed, 2 * finished.len + TEXT_BYTES);
    long count = strtol(argv[COUNT], NULL, 10);
    for (long serial = 0; ok && serial < count; serial++) {
        char path[TEXT_BYTES];
        snprintf(path, sizeof path, "%s/floor-%04ld.png", argv[FOLDER], serial);
        pl_buf_clear(&rows);
        pl_buf_add(&rows, pl_buf_span(&finished));
        ok = encode_qr(argv[QR_PREFIX], serial) &&
             pl_file_write(path, deflate_rows(&rows, &packed), &error);
    }
    if (!ok) {
        fprintf(stderr, "floor: %s\n",
                error.len > 0 ? pl_buf_text(&error) : "no QR code holds that");
    }
    pl_buf_close(&finished);
    pl_buf_close(&rows);
    pl_buf_close(&packed);
    pl_buf_close(&error);
    return ok ? 0 : 1;
}
