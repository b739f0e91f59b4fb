#include "io/output/output.h"

#include "io/file.h"

#include <inttypes.h>

enum {
    RETRY_MS = 200,
    /* Enough to keep the worker busy, and few enough that a reply behind them is not late. */
    LABELS_AHEAD = 32,
    /* Past this, over all printers, each stores one label before it prints the next. */
    POOL_BYTES = 4 << 20,
    /* Clients are not read long before this, but a short job can copy a large object many times. */
    MOST_CHANGES_MEGABYTES = 64,
};

typedef struct pl_consignment consignment;

static size_t size_of(const consignment *part) {
    return part->load.bytes.len + part->load.events.len;
}

static void discard(consignment *part) {
    pl_load_close(&part->load);
    pl_buf_close(&part->log);
    *part = (consignment){0};
}

bool pl_output_open(pl_output *output, const char *path, uint64_t keep, pl_buf *error) {
    uv_timer_init(output->pool->loop, &output->retry);
    output->retry.data = output->work.data = output;
    const bool ok = pl_folder_open(&output->folder, path, keep, error);
    output->taken.seq = output->folder.last_seq;
    output->taken.label = output->folder.last[PL_FILE_LABEL];
    output->stored = output->taken;
    return ok;
}

static size_t changes_backlog(const pl_output *output) {
    return output->changes_gathering.bytes + output->changes_storing.bytes;
}

static bool count_change(pl_output *output) {
    output->changes_taken++;
    output->hooks->state_changed(output->context);
    return true;
}

static void load_state(void *context, pl_store *store, pl_buf *damage) {
    const pl_output *output = context;
    output->state->load(output->state->context, store, damage);
}

static bool defer_put(void *context, const pl_object *object, pl_buf *error) {
    pl_output *output = context;
    if (changes_backlog(output) > (size_t)MOST_CHANGES_MEGABYTES << 20) {
        pl_buf_printf(error, "more than %d MB still wait to be written to the state folder",
                      MOST_CHANGES_MEGABYTES);
        return false;
    }
    pl_state_changes_put(&output->changes_gathering, object);
    return count_change(output);
}

static bool defer_remove(void *context, const pl_object *object, pl_buf *error) {
    (void)error;
    pl_output *output = context;
    pl_state_changes_remove(&output->changes_gathering, object);
    return count_change(output);
}

static bool defer_save(void *context, const char *group, const pl_props *settings, pl_buf *error) {
    (void)error;
    pl_output *output = context;
    pl_state_changes_save(&output->changes_gathering, group, settings);
    return count_change(output);
}

const pl_store_backend *pl_output_defer_state(pl_output *output, const pl_store_backend *state) {
    output->state = state;
    output->deferred = (pl_store_backend){load_state, defer_put, defer_remove, defer_save, output};
    return &output->deferred;
}

static void take_label(pl_output *output, const pl_event *event) {
    const pl_label_event *label = &event->label;
    const pl_file_name name = pl_folder_file_name(PL_FILE_LABEL, label->number);
    pl_load_add(&output->gathering.load, PL_FILE_LABEL, label->number,
                pl_png_encode(output->pool->png, label->raster, label->dpi, NULL));
    pl_event filed = *event;
    filed.label.file = name.text;
    pl_event_json(&filed, &output->gathering.load.events);
    output->taken.label = label->number;
    output->taken.whole_labels += !label->partial;
}

void pl_output_take(pl_output *output, const pl_event *event, pl_span log) {
    consignment *part = &output->gathering;
    const size_t size = size_of(part);
    if (event->type == PL_EVENT_INPUT) {
        pl_load_add(&part->load, PL_FILE_JOB, event->job, event->bytes);
    } else {
        if (event->type == PL_EVENT_LABEL) {
            take_label(output, event);
        } else {
            pl_event_json(event, &part->load.events);
        }
        pl_buf_add_byte(&part->load.events, '\n');
        output->taken.seq = event->seq;
    }
    if (log.len > 0) {
        pl_buf_add(&part->log, log);
    }
    output->taken.items++;
    part->end = output->taken;
    output->pool->backlog_bytes += size_of(part) - size;
}

static void store(uv_work_t *work) {
    pl_output *output = work->data;
    pl_state_changes_apply(&output->changes_storing, output->state);
    pl_buf_clear(&output->error);
    pl_folder_store(&output->folder, &output->storing.load, &output->error);
}

static void make_and_store(uv_work_t *work) {
    pl_output *output = work->data;
    pl_folder_make(output->folder.path, &output->error);
    store(work);
}

static void on_retry(uv_timer_t *timer) {
    pl_output_flush(timer->data);
}

static void finish_changes(pl_output *output) {
    for (pl_span rest = pl_buf_span(&output->changes_storing.errors); rest.len > 0;) {
        output->hooks->state_not_saved(output->context,
                                       (const char *)pl_span_cut(&rest, '\0').data);
    }
    pl_state_changes_close(&output->changes_storing);
    output->changes_done = output->changes_storing_end;
}

static void on_stored(uv_work_t *work, int status) {
    (void)status;
    pl_output *output = work->data;
    finish_changes(output);
    output->working = false;
    if (output->error.len > 0) {
        if (!output->closed) {
            uv_timer_start(&output->retry, on_retry, RETRY_MS, 0);
        }
        if (output->failure.len == 0) {
            pl_buf_add(&output->failure, pl_buf_span(&output->error));
        }
        output->hooks->changed(output->context, PL_SPAN(""));
        return;
    }
    consignment done = output->storing;
    output->storing = (consignment){0};
    output->stored = done.end;
    output->pool->backlog_bytes -= size_of(&done);
    pl_buf_close(&output->failure);
    pl_output_flush(output);
    output->hooks->changed(output->context, pl_buf_span(&done.log));
    discard(&done);
}

void pl_output_flush(pl_output *output) {
    if (output->working || output->closed || pl_output_is_drained(output) ||
        uv_is_active((uv_handle_t *)&output->retry)) {
        return;
    }
    if (output->storing.end.items == 0) {
        output->storing = output->gathering;
        output->storing.end = output->taken;
        output->gathering = (consignment){0};
    }
    output->changes_storing = output->changes_gathering;
    output->changes_storing_end = output->changes_taken;
    output->changes_gathering = (pl_state_changes){0};
    output->working = true;
    uv_queue_work(output->pool->loop, &output->work, output->remake ? make_and_store : store,
                  on_stored);
    output->remake = false;
}

void pl_output_mend(pl_output *output) {
    output->remake = output->failure.len > 0;
    uv_timer_stop(&output->retry);
    pl_output_flush(output);
}

bool pl_output_is_drained(const pl_output *output) {
    return output->stored.items == output->taken.items &&
           output->changes_done == output->changes_taken;
}

bool pl_output_is_behind(const pl_output *output) {
    const uint64_t ahead = output->taken.label - output->stored.label;
    return ahead >= (output->pool->backlog_bytes > POOL_BYTES ? 1 : LABELS_AHEAD);
}

size_t pl_output_backlog(const pl_output *output) {
    return size_of(&output->gathering) + size_of(&output->storing) + changes_backlog(output);
}

void pl_output_stop(pl_output *output) {
    output->closed = true;
    uv_close((uv_handle_t *)&output->retry, NULL);
}

bool pl_output_close(pl_output *output, pl_buf *error) {
    consignment *parts[] = {&output->storing, &output->gathering};
    bool ok = true;
    pl_state_changes_apply(&output->changes_gathering, output->state);
    pl_state_changes_close(&output->changes_gathering);
    pl_buf_clear(&output->error);
    for (size_t i = 0; i < PL_COUNT(parts); i++) {
        if (ok && parts[i]->end.items != 0) {
            ok = pl_folder_store(&output->folder, &parts[i]->load, &output->error);
            output->stored = ok ? parts[i]->end : output->stored;
        }
        discard(parts[i]);
    }
    const uint64_t lost = output->taken.label - output->stored.label;
    if (lost > 0) {
        pl_buf_printf(error, "%s; labels lost: %" PRIu64, pl_buf_text(&output->error), lost);
    }
    pl_buf_close(&output->error);
    pl_buf_close(&output->failure);
    pl_folder_close(&output->folder);
    return lost == 0;
}
