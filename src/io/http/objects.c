/* What a printer holds in its memory. */
#include "io/http/routes.h"
#include "render/image.h"

#include <isa-l/crc.h>

typedef struct preview {
    int32_t dpi;
} preview;

/* A name may hold any bytes, so an object goes by its area, type and name in hexadecimal. */
static void add_id(const pl_object *object, pl_buf *id) {
    pl_buf plain = {0};
    pl_buf_printf(&plain, "%s:%s:", pl_area_name(object->area), object->type);
    pl_buf_add(&plain, object->name);
    for (size_t i = 0; i < plain.len; i++) {
        pl_buf_printf(id, "%02x", plain.data[i]);
    }
    pl_buf_close(&plain);
}

static json_t *object_json(const pl_object *object) {
    const pl_span data = pl_blob_span(object->data);
    pl_buf id = {0};
    pl_buf name = {0};
    add_id(object, &id);
    pl_buf_add_escaped(&name, object->name);
    json_t *json =
        json_pack("{sssssssssIsb}", "id", pl_buf_text(&id), "area", pl_area_name(object->area),
                  "type", object->type, "name", pl_buf_text(&name), "bytes", (json_int_t)data.len,
                  "picture", pl_image_detect(data) != PL_IMAGE_UNKNOWN);
    json_object_set_new(json, "crc32", json_integer(crc32_gzip_refl(0, data.data, data.len)));
    pl_buf_close(&name);
    pl_buf_close(&id);
    return json;
}

static const pl_store *store_of(const pl_request *request) {
    return pl_mech_store(pl_printer_mech(request->station->printer));
}

void pl_get_objects(pl_request *request) {
    const pl_store *store = store_of(request);
    json_t *areas = json_array();
    for (pl_area area = 0; area < PL_AREA_COUNT; area++) {
        json_array_append_new(areas, json_pack("{sssIsI}", "name", pl_area_name(area), "capacity",
                                               (json_int_t)pl_store_capacity(store, area), "free",
                                               (json_int_t)pl_store_free_bytes(store, area)));
    }
    json_t *objects = json_array();
    for (size_t i = 0; i < pl_store_count(store); i++) {
        json_array_append_new(objects, object_json(pl_store_at(store, i)));
    }
    pl_respond_json(request, json_pack("{soso}", "areas", areas, "objects", objects));
}

static bool find_data(pl_request *request, pl_span *data) {
    const pl_store *store = store_of(request);
    pl_buf id = {0};
    bool found = false;
    for (size_t i = 0; !found && i < pl_store_count(store); i++) {
        pl_buf_clear(&id);
        add_id(pl_store_at(store, i), &id);
        found = pl_span_equal(pl_buf_span(&id), request->item);
        *data = pl_blob_span(pl_store_at(store, i)->data);
    }
    pl_buf_close(&id);
    return found || pl_respond_error(request, MHD_HTTP_NOT_FOUND, "no-such-object",
                                     "the printer holds no object with this id");
}

void pl_get_object(pl_request *request) {
    pl_span data;
    if (find_data(request, &data)) {
        pl_respond(request, MHD_HTTP_OK, "application/octet-stream", data);
    }
}

static void send_preview(pl_request *request) {
    const preview *picture = request->state;
    pl_bitmap *raster = NULL;
    pl_buf why = {0};
    if (pl_image_decode(pl_buf_span(&request->chunk), &request->daemon->shared.limits, &raster,
                        &why) == PL_READ_OK) {
        pl_png_writer *writer = pl_png_writer_new();
        pl_respond(request, MHD_HTTP_OK, "image/png",
                   pl_png_encode(writer, raster, picture->dpi, NULL));
        pl_png_writer_free(writer);
    } else {
        pl_respond_error(request, MHD_HTTP_UNPROCESSABLE_CONTENT, "not-a-picture",
                         "the object cannot be shown: %s", pl_buf_text(&why));
    }
    pl_bitmap_unref(raster);
    pl_buf_close(&why);
}

void pl_get_object_png(pl_request *request) {
    pl_span data;
    if (find_data(request, &data)) {
        preview *picture = request->state = pl_alloc(1, sizeof *picture);
        picture->dpi = pl_printer_model(request->station->printer)->dpi;
        pl_buf_add(&request->chunk, data);
        pl_request_work(request, PL_LANE_RENDER, send_preview, NULL);
    }
}
