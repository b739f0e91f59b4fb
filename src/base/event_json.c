/* Events as JSON. The keys are a promise to users: add to them, and never change one. */
#include "base/event.h"

#include "base/charset.h"

#include <jansson.h>

static void put(json_t *object, const char *key, json_t *value) {
    json_object_set_new_nocheck(object, key, value);
}

static void put_int(json_t *object, const char *key, int64_t value) {
    put(object, key, json_integer(value));
}

/* An endless print has no count. */
static void put_count(json_t *object, const char *key, uint64_t count) {
    put(object, key, count > INT64_MAX ? json_null() : json_integer((json_int_t)count));
}

static void put_span(json_t *object, const char *key, pl_span text) {
    json_t *value = json_stringn(text.len > 0 ? (const char *)text.data : "", text.len);
    if (value == NULL) {
        pl_buf valid = {0};
        while (text.len > 0) {
            pl_utf8_add(&valid, pl_utf8_next(&text));
        }
        value = json_stringn(pl_buf_text(&valid), valid.len);
        pl_buf_close(&valid);
    }
    put(object, key, value);
}

static void put_text(json_t *object, const char *key, const char *text) {
    if (text != NULL) {
        put_span(object, key, pl_span_of(text));
    }
}

static json_t *field_json(const pl_field_info *field, uint32_t job) {
    json_t *object = json_object();
    put_text(object, "kind", pl_field_kind_name(field->kind));
    put_int(object, "x", field->box.x);
    put_int(object, "y", field->box.y);
    put_int(object, "w", field->box.w);
    put_int(object, "h", field->box.h);
    put_int(object, "line", field->pos.line);
    if (field->pos.job != job && field->pos.job != 0) {
        put_int(object, "job", field->pos.job);
    }
    if (field->kind == PL_FIELD_TEXT) {
        put_span(object, "text", field->text);
    } else if (field->kind == PL_FIELD_BARCODE) {
        put_text(object, "symbology", field->symbology);
        put_span(object, "data", field->text);
    }
    return object;
}

static void put_label(json_t *object, const pl_label_event *label, uint32_t job) {
    put_count(object, "label", label->number);
    put_text(object, "file", label->file);
    put_text(object, "language", label->language);
    put_text(object, "model", label->model);
    put_int(object, "width", label->raster->width);
    put_int(object, "height", label->raster->height);
    put_int(object, "dpi", label->dpi);
    put(object, "partial", json_boolean(label->partial));
    json_t *fields = json_array();
    for (size_t i = 0; i < label->field_count; i++) {
        json_array_append_new(fields, field_json(&label->fields[i], job));
    }
    put(object, "fields", fields);
}

static void put_hex(json_t *object, pl_span bytes) {
    static const char digits[] = "0123456789abcdef";
    pl_buf hex = {0};
    for (size_t i = 0; i < bytes.len; i++) {
        pl_buf_add_byte(&hex, (uint8_t)digits[bytes.data[i] >> 4]);
        pl_buf_add_byte(&hex, (uint8_t)digits[bytes.data[i] & 0xF]);
    }
    put_span(object, "hex", pl_buf_span(&hex));
    pl_buf_close(&hex);
}

static void put_diagnostic(json_t *object, const pl_diagnostic *diagnostic) {
    put_text(object, "severity", pl_severity_name(diagnostic->severity));
    put_text(object, "code", pl_code_describe(diagnostic->code)->name);
    put_text(object, "message", diagnostic->message);
    put_int(object, "line", diagnostic->pos.line);
    put_int(object, "column", diagnostic->pos.column);
    put_count(object, "offset", diagnostic->pos.offset);
}

static void put_state(json_t *object, const pl_event *event) {
    put_text(object, "state", event->state.name);
    json_t *faults = json_array();
    for (size_t i = 0; i < event->state.fault_count; i++) {
        json_array_append_new(faults, json_string(event->state.faults[i]));
    }
    put(object, "faults", faults);
    put_count(object, "labels_pending", event->state.labels_pending);
}

static void put_job(json_t *object, const pl_event *event) {
    put_text(object, "phase", event->job_info.ended ? "end" : "start");
    put_text(object, "port", event->job_info.port);
    put_text(object, "source", event->job_info.source);
    if (event->job_info.ended) {
        put_text(object, "language", event->job_info.language);
        put_count(object, "bytes", event->job_info.bytes);
    }
}

static void put_details(json_t *object, const pl_event *event) {
    switch (event->type) {
    case PL_EVENT_LABEL:
        put_label(object, &event->label, event->job);
        break;
    case PL_EVENT_REPLY:
        put_hex(object, event->bytes);
        if (event->received > 0) {
            put_count(object, "received", event->received);
        }
        break;
    case PL_EVENT_DIAGNOSTIC:
        put_diagnostic(object, &event->diagnostic);
        break;
    case PL_EVENT_CUT:
        put(object, "partial", json_boolean(event->cut.partial));
        break;
    case PL_EVENT_FEED:
        put_int(object, "dots", event->feed.dots);
        put_int(object, "labels", event->feed.labels);
        put_text(object, "reason", event->feed.reason);
        break;
    case PL_EVENT_BEEP:
        put_int(object, "ms", event->beep.ms);
        break;
    case PL_EVENT_DISCARD:
        put_count(object, "labels", event->discard.labels);
        put_text(object, "reason", event->discard.reason);
        break;
    case PL_EVENT_STATE:
        put_state(object, event);
        break;
    case PL_EVENT_JOB:
        put_job(object, event);
        break;
    default:
        break;
    }
}

static int append(const char *text, size_t len, void *out) {
    pl_buf_add(out, (pl_span){(const uint8_t *)text, len});
    return 0;
}

void pl_event_json(const pl_event *event, pl_buf *out) {
    json_t *object = json_object();
    put_count(object, "seq", event->seq);
    put_text(object, "time", pl_time_format(event->time).text);
    put_text(object, "type", pl_event_type_name(event->type));
    if (event->job != 0) {
        put_int(object, "job", event->job);
    }
    put_details(object, event);
    json_dump_callback(object, append, out, JSON_COMPACT);
    json_decref(object);
}
