/* Binary data: a counted number of bytes, or a PCX file, which has no count. */
#include "lang/cpcl/parser.h"

enum { PCX_MAGIC = 0x0A, PCX_HEADER_BYTES = 128, PCX_LAST_VERSION = 5, PCX_PIECE = 4096 };

void pl_cpcl_data_begin(pl_cpcl_parser *parser, const pl_args *args, size_t size,
                        void (*finish)(pl_cpcl_parser *parser)) {
    pl_cpcl_data *data = &parser->data;
    pl_buf_clear(&data->bytes);
    data->finish = finish;
    data->size = size;
    data->is_pcx = data->refused = false;
    data->command = args->command;
    data->pos = args->line.pos;
}

void pl_cpcl_data_begin_pcx(pl_cpcl_parser *parser, const pl_args *args,
                            void (*finish)(pl_cpcl_parser *parser)) {
    pl_cpcl_data_begin(parser, args, 0, finish);
    parser->data.is_pcx = true;
    parser->data.scan = (pl_scan){0};
    if (args->line.end == PCX_MAGIC) {
        pl_buf_add_byte(&parser->data.bytes, PCX_MAGIC);
    }
}

static void end_data(pl_cpcl_parser *parser) {
    pl_cpcl_data *data = &parser->data;
    void (*finish)(pl_cpcl_parser *) = data->finish;
    data->finish = NULL;
    data->just_ended = !data->is_pcx && parser->session != PL_CPCL_DEFINITION;
    finish(parser);
}

static void give_up_pcx(pl_cpcl_parser *parser, pl_code code, const char *cause) {
    pl_report(parser->env->sink, PL_ERROR, code, parser->data.pos, "PCX: %s", cause);
    parser->data.finish = NULL;
    parser->lost = true;
}

/* The file's first byte is a line feed, so only the second tells it from a line end before it. */
static bool find_pcx_start(pl_cpcl_parser *parser, pl_input *in) {
    pl_buf *bytes = &parser->data.bytes;
    const uint8_t byte = pl_input_peek(in).data[0];
    if (byte == '\r' || byte == PCX_MAGIC) {
        pl_buf_clear(bytes);
        pl_buf_add(bytes, pl_input_take(in, 1));
    } else if (bytes->len == 1 && bytes->data[0] == PCX_MAGIC && byte <= PCX_LAST_VERSION) {
        pl_buf_add(bytes, pl_input_take(in, 1));
    } else {
        give_up_pcx(parser, PL_CODE_DAMAGED_OBJECT,
                    "no PCX file follows; send its bytes after this line, or name a stored file "
                    "as PCX x y !<NAME.PCX");
    }
    return true;
}

static bool read_pcx(pl_cpcl_parser *parser, pl_input *in) {
    pl_cpcl_data *data = &parser->data;
    const size_t before = data->bytes.len;
    if (before < 2) {
        return find_pcx_start(parser, in);
    }
    /* The header comes alone, so that a bad one costs the same bytes however they were split. */
    const size_t piece = before < PCX_HEADER_BYTES ? PCX_HEADER_BYTES - before : PCX_PIECE;
    pl_buf_add(&data->bytes, pl_span_head(pl_input_peek(in), piece));
    size_t len = 0;
    const pl_read_result result =
        data->bytes.len < PCX_HEADER_BYTES
            ? PL_READ_MORE
            : pl_image_length(pl_buf_span(&data->bytes), parser->env->limits, &data->scan, &len);
    if (result == PL_READ_OK) {
        pl_buf_truncate(&data->bytes, PL_MAX(len, before));
    }
    pl_input_take(in, data->bytes.len - before);
    if (result == PL_READ_OK) {
        end_data(parser);
    } else if (result == PL_READ_TOO_LARGE) {
        give_up_pcx(parser, PL_CODE_LIMIT_EXCEEDED,
                    "the image is over the limit (image-dots or download-bytes)");
    } else if (result == PL_READ_DAMAGED) {
        give_up_pcx(parser, PL_CODE_DAMAGED_OBJECT,
                    "the file's header is damaged; send a black and white PCX file in binary mode");
    }
    return true;
}

bool pl_cpcl_data_step(pl_cpcl_parser *parser, pl_input *in) {
    pl_cpcl_data *data = &parser->data;
    if (data->is_pcx) {
        return read_pcx(parser, in);
    }
    pl_buf_add(&data->bytes, pl_input_take(in, data->size - data->bytes.len));
    if (data->bytes.len == data->size) {
        end_data(parser);
    }
    return true;
}
