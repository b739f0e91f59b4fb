/* Picture files, read and written. The PCX and BMP files are spelt out from their formats; libpng
 * is the other side for PNG. */
#include "render_rig.h"

#include "base/random.h"
#include "render/image.h"
#include "render/pdf.h"
#include "render/png.h"

#include <png.h>

#define PICTURE "#.# ..#"

static void add_le(pl_buf *file, int64_t number, int bytes) {
    for (int i = 0; i < bytes; i++) {
        pl_buf_add_byte(file, (uint8_t)((uint64_t)number >> (8 * i)));
    }
}

/* Every shorter file asks for more, and what follows the file is left alone. */
static void assert_length_is_found(pl_span file) {
    pl_limits limits = pl_limits_default();
    pl_buf arrived = {0};
    pl_scan scan = {0};
    size_t len = 0;
    for (size_t i = 0; i < file.len; i++) {
        assert_int_equal(pl_image_length(pl_buf_span(&arrived), &limits, &scan, &len),
                         PL_READ_MORE);
        pl_buf_add_byte(&arrived, file.data[i]);
    }
    pl_buf_add_text(&arrived, "\r\nEND\r\n");
    assert_int_equal(pl_image_length(pl_buf_span(&arrived), &limits, &scan, &len), PL_READ_OK);
    assert_int_equal(len, file.len);
    pl_buf_close(&arrived);
}

/* A spoilt file gives a picture or a reason, and under the sanitizers no stray read. */
static void assert_damage_is_survived(pl_span file) {
    pl_limits limits = pl_limits_default();
    limits.image_dots = 1 << 16;
    uint64_t seed = file.len;
    for (int round = 0; round < 300; round++) {
        size_t len = round % 3 == 0 ? pl_random_below(&seed, (uint32_t)file.len) + 1 : file.len;
        uint8_t *bytes = pl_alloc(len, 1);
        memcpy(bytes, file.data, len);
        bytes[pl_random_below(&seed, (uint32_t)PL_MIN(len, 140))] = (uint8_t)pl_random_next(&seed);
        pl_bitmap *bitmap = NULL;
        pl_buf why = {0};
        bool read = pl_image_decode((pl_span){bytes, len}, &limits, &bitmap, &why) == PL_READ_OK;
        assert_true(read ? bitmap != NULL : bitmap == NULL && why.len > 0);
        pl_image_length((pl_span){bytes, len}, &limits, &(pl_scan){0}, &len);
        pl_bitmap_unref(bitmap);
        pl_buf_close(&why);
        free(bytes);
    }
}

static pl_bitmap *decode(pl_span file) {
    pl_limits limits = pl_limits_default();
    pl_bitmap *bitmap = NULL;
    pl_buf why = {0};
    pl_image_decode(file, &limits, &bitmap, &why);
    assert_string_equal(pl_buf_text(&why), "");
    return bitmap;
}

/* Closes `file`. */
static void assert_reads_as_picture(pl_buf *file) {
    pl_bitmap *bitmap = decode(pl_buf_span(file));
    assert_picture(bitmap, PICTURE);
    assert_int_equal(bitmap->bits[0], 0xA0);
    assert_length_is_found(pl_buf_span(file));
    assert_damage_is_survived(pl_buf_span(file));
    pl_bitmap_unref(bitmap);
    pl_buf_close(file);
}

static pl_buf pcx(int depth, int planes, int line_bytes, pl_span palette, pl_span data) {
    pl_buf file = {0};
    pl_buf_add(&file, PL_SPAN("\x0A\5\1"));
    add_le(&file, depth, 1);
    pl_buf_add(&file, PL_SPAN("\x10\0\x20\0\x12\0\x21\0\0\0\0\0")); /* (16, 32) to (18, 33) */
    pl_buf_add(&file, palette);
    while (file.len < 128) {
        add_le(&file, file.len == 65 ? planes : file.len == 66 ? line_bytes : 0, 1);
    }
    pl_buf_add(&file, data);
    return file;
}

static void pcx_files_are_read(void **state) {
    (void)state;
    pl_buf files[] = {
        pcx(1, 1, 2, PL_SPAN(""), PL_SPAN("\x40\0\xC1\xC0\0")),
        pcx(1, 1, 1, PL_SPAN("\0\0\0\xFF\xFF\xFF"), PL_SPAN("\x5F\xC1\xDF")),
        pcx(1, 1, 1, PL_SPAN("\xFF\xFF\xFF\0\0\0"), PL_SPAN("\xA0\x20")),
        pcx(1, 1, 3, PL_SPAN(""), PL_SPAN("\x40\xC5\xC0")), /* a run that crosses rows */
        pcx(4, 1, 2, PL_SPAN("\xFF\xFF\0\0\0\xFF"), PL_SPAN("\x10\x10\0\x10")),
        pcx(1, 2, 1, PL_SPAN("\xFF\xFF\xFF\xFF\xFF\xFF\0\0\0\0\0\0"), PL_SPAN("\x40\xA0\x80\x20")),
        pcx(8, 3, 3, PL_SPAN(""),
            PL_SPAN("\0\x90\0\0\x90\0\0\x90\0\xC2\x90\0\xC2\x90\0\xC2\x90\0")),
        pcx(8, 1, 3, PL_SPAN(""), PL_SPAN("\1\0\1\0\0\1\x0C\xFF\xFF\xFF")),
    };
    memset(pl_buf_extend(&files[PL_COUNT(files) - 1], 255 * 3), 0, 255 * 3);
    for (size_t i = 0; i < PL_COUNT(files); i++) {
        assert_reads_as_picture(&files[i]);
    }
}

static pl_buf bmp(int32_t height, int depth, int compression, pl_span palette, pl_span data) {
    pl_buf file = {0};
    int64_t offset = 54 + (int64_t)palette.len;
    const int64_t words[] = {offset + (int64_t)data.len,
                             0,
                             offset,
                             40,
                             3,
                             height,
                             1 | depth << 16,
                             compression,
                             0,
                             0,
                             0,
                             0,
                             0};
    pl_buf_add_text(&file, "BM");
    for (size_t i = 0; i < PL_COUNT(words); i++) {
        add_le(&file, words[i], 4);
    }
    pl_buf_add(&file, palette);
    pl_buf_add(&file, data);
    return file;
}

static void bmp_files_are_read(void **state) {
    (void)state;
    const pl_span black_first = PL_SPAN("\0\0\0\0\xFF\xFF\xFF\0");
    const pl_span white_first = PL_SPAN("\xFF\xFF\xFF\0\0\0\0\0");
    pl_buf files[] = {
        bmp(2, 1, 0, black_first, PL_SPAN("\xC0\0\0\0\x40\0\0\0")),
        bmp(2, 1, 0, white_first, PL_SPAN("\x3F\0\0\0\xBF\0\0\0\0\0")),
        bmp(-2, 1, 0, white_first, PL_SPAN("\xA0\0\0\0\x20\0\0\0")),
        bmp(2, 1, 0, PL_SPAN(""), PL_SPAN("\xC0\0\0\0\x40\0\0\0")),
        bmp(2, 4, 0, white_first, PL_SPAN("\0\x10\0\0\x10\x10\0\0")),
        bmp(2, 8, 0, white_first, PL_SPAN("\0\0\1\0\1\0\1\0")),
        bmp(2, 8, 1, white_first, PL_SPAN("\0\2\2\0\1\1\0\0\0\3\1\0\1\0\0\1")),
        bmp(2, 4, 2, white_first, PL_SPAN("\0\3\0\x10\0\0\3\x10\0\1")),
        bmp(2, 16, 0, PL_SPAN(""), PL_SPAN("\xFF\x7F\xE0\3\x1F\0\0\0\0\0\xFF\x7F\0\x7C\0\0")),
        bmp(2, 16, 3, PL_SPAN("\0\xF8\0\0\xE0\7\0\0\x1F\0\0\0"),
            PL_SPAN("\xFF\xFF\xE0\7\x1F\0\0\0\0\0\xFF\xFF\0\xF8\0\0")),
        bmp(-2, 24, 0, PL_SPAN(""),
            PL_SPAN("\xFF\0\0\0\xFF\0\0\0\xFF\0\0\0\x80\x80\x80\0\xFF\xFF\x7F\x7F\x7F\0\0\0")),
    };
    for (size_t i = 0; i < PL_COUNT(files); i++) {
        assert_reads_as_picture(&files[i]);
    }
}

static void png_files_are_read_over_white(void **state) {
    (void)state;
    const struct {
        uint32_t format;
        pl_span dots;
    } rows[] = {
        {PNG_FORMAT_GRAY, PL_SPAN("\0\xFF\x7F\x80\xFF\0")},
        {PNG_FORMAT_GA, PL_SPAN("\0\xFF\0\0\0\xC0\0\x40\xFF\xFF\0\xFF")},
        {PNG_FORMAT_RGB, PL_SPAN("\xFF\0\0\0\xFF\0\0\0\xFF\xFF\xFF\0\xFF\xFF\xFF\0\0\0")},
    };
    for (size_t i = 0; i < PL_COUNT(rows); i++) {
        png_image image = {
            .version = PNG_IMAGE_VERSION, .width = 3, .height = 2, .format = rows[i].format};
        pl_buf file = {0};
        png_alloc_size_t len = 1000;
        assert_true(png_image_write_to_memory(&image, pl_buf_extend(&file, len), &len, 0,
                                              rows[i].dots.data, 0, NULL));
        pl_buf_truncate(&file, len);
        assert_reads_as_picture(&file);
    }
}

static void oversized_and_short_files_are_refused_with_the_cause(void **state) {
    (void)state;
    pl_limits limits = pl_limits_default();
    pl_bitmap *bitmap = NULL;
    pl_buf why = {0};
    pl_buf file = bmp(900000, 24, 0, PL_SPAN(""), PL_SPAN("\0\0\0\0\0\0\0\0\0\0\0\0"));
    assert_int_equal(pl_image_decode(pl_buf_span(&file), &limits, &bitmap, &why), PL_READ_DAMAGED);
    assert_string_equal(pl_buf_text(&why), "the BMP data ends after 1 of 900000 rows");
    limits.image_dots = limits.download_bytes = 1000;
    size_t len = 0;
    assert_int_equal(pl_image_decode(pl_buf_span(&file), &limits, &bitmap, &why),
                     PL_READ_TOO_LARGE);
    assert_int_equal(pl_image_length(pl_buf_span(&file), &limits, &(pl_scan){0}, &len),
                     PL_READ_TOO_LARGE);
    assert_null(bitmap);
    pl_buf_close(&file);
    pl_buf_close(&why);
}

static void libpng_reads_back_what_is_written(void **state) {
    (void)state;
    const pl_size sizes[] = {{1, 1}, {13, 5}, {64, 3}, {812, 1218}, {3001, 1500}};
    pl_png_writer *writer = pl_png_writer_new();
    uint64_t seed = 7;
    for (size_t i = 0; i < PL_COUNT(sizes); i++) {
        pl_bitmap *raster = pl_bitmap_new(sizes[i].w, sizes[i].h);
        for (int32_t dot = 0; dot < sizes[i].w * sizes[i].h; dot++) {
            int32_t y = dot / sizes[i].w;
            if (y % 40 < 30 && pl_random_below(&seed, i % 2 == 0 ? 2 : 200) == 0) {
                pl_raster_set(raster, dot % sizes[i].w, y);
            }
        }
        pl_span file = pl_png_encode(writer, raster, 203, NULL);
        png_image image = {.version = PNG_IMAGE_VERSION};
        uint8_t *grey = pl_alloc((size_t)sizes[i].w, (size_t)sizes[i].h);
        assert_true(png_image_begin_read_from_memory(&image, file.data, file.len));
        assert_true(png_image_finish_read(&image, NULL, grey, 0, NULL));
        assert_int_equal(image.warning_or_error, 0);
        bool same = true;
        for (int32_t dot = 0; dot < sizes[i].w * sizes[i].h; dot++) {
            same &= pl_bitmap_dot(raster, dot % sizes[i].w, dot / sizes[i].w) == (grey[dot] == 0);
        }
        assert_true(same);
        /* 203 dots an inch are 7992 a metre. */
        assert_true(pl_span_find(file, PL_SPAN("pHYs\0\0\x1F\x38\0\0\x1F\x38\1")) != PL_NOT_FOUND);
        pl_bitmap *again = decode(file);
        assert_same_dots(again, raster);
        pl_bitmap_unref(again);
        pl_bitmap_unref(raster);
        free(grey);
    }
    pl_png_writer_free(writer);
}

static void notes_travel_in_a_png(void **state) {
    (void)state;
    pl_props notes = {0};
    pl_props read = {0};
    pl_png_writer *writer = pl_png_writer_new();
    pl_bitmap *raster = pl_bitmap_new(8, 8);
    pl_props_set(&notes, "Comment", "Grüße\nzwei");
    pl_png_read_notes(pl_png_encode(writer, raster, 300, &notes), &read);
    assert_string_equal(pl_props_text(&read, "Comment", ""), "Grüße\nzwei");
    pl_bitmap_unref(raster);
    pl_png_writer_free(writer);
    pl_props_close(&notes);
    pl_props_close(&read);
}

static bool collect(void *context, pl_span bytes) {
    if (context != NULL) {
        pl_buf_add(context, bytes);
    }
    return context != NULL;
}

static void pdf_pages_have_their_true_size(void **state) {
    (void)state;
    pl_buf file = {0};
    pl_bitmap *raster = pl_bitmap_new(812, 1218);
    pl_pdf *pdf = pl_pdf_new(collect, &file);
    pl_pdf_add_page(pdf, raster, 203);
    pl_pdf_add_page(pdf, raster, 406);
    assert_true(pl_pdf_finish(pdf));
    assert_true(pl_span_starts(pl_buf_span(&file), "%PDF-"));
    assert_true(pl_span_find(pl_buf_span(&file), PL_SPAN("[ 0 0 288 432 ]")) != PL_NOT_FOUND);
    assert_true(pl_span_find(pl_buf_span(&file), PL_SPAN("[ 0 0 144 216 ]")) != PL_NOT_FOUND);

    pdf = pl_pdf_new(collect, NULL);
    pl_pdf_add_page(pdf, raster, 203);
    assert_false(pl_pdf_finish(pdf));
    pl_bitmap_unref(raster);
    pl_buf_close(&file);
}

static pl_read_result inflate_in_pieces(pl_span rest, size_t piece, size_t most, size_t *total,
                                        pl_buf *out) {
    pl_inflater *inflater = pl_inflater_new(most);
    pl_read_result result = PL_READ_MORE;
    pl_buf_clear(out);
    for (*total = 0; result == PL_READ_MORE && rest.len > 0;) {
        size_t used = 0;
        result = pl_inflater_feed(inflater, pl_span_head(rest, piece), &used, out);
        rest = pl_span_skip(rest, used);
        *total += used;
    }
    pl_inflater_free(inflater);
    return result;
}

static void a_zlib_stream_ends_at_its_own_last_byte(void **state) {
    (void)state;
    /* zlib's own output for "ab" 500 times, and then the next commands. */
    const pl_span job =
        PL_SPAN("\x78\x9C\x4B\x4C\x4A\x1C\x85\xA3\x70\x14\x0E\x73\x08\x00\xCA\xA4\x7C\xEC"
                "\r\nE\r\n^L\r\nE\r\n");
    pl_buf out = {0};
    size_t total = 0;
    for (size_t piece = 1; piece <= job.len; piece++) {
        assert_int_equal(inflate_in_pieces(job, piece, 1000, &total, &out), PL_READ_OK);
        assert_int_equal(total, job.len - 12);
        assert_int_equal(out.len, 1000);
        assert_memory_equal(out.data + 996, "abab", 4);
        assert_int_equal(inflate_in_pieces(job, piece, 999, &total, &out), PL_READ_TOO_LARGE);
        assert_int_equal(inflate_in_pieces(pl_span_skip(job, 1), piece, 1000, &total, &out),
                         PL_READ_DAMAGED);
    }
    pl_buf_close(&out);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(pcx_files_are_read),
        cmocka_unit_test(bmp_files_are_read),
        cmocka_unit_test(png_files_are_read_over_white),
        cmocka_unit_test(oversized_and_short_files_are_refused_with_the_cause),
        cmocka_unit_test(libpng_reads_back_what_is_written),
        cmocka_unit_test(notes_travel_in_a_png),
        cmocka_unit_test(pdf_pages_have_their_true_size),
        cmocka_unit_test(a_zlib_stream_ends_at_its_own_last_byte),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
