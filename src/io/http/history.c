/* Labels and events, read back from the journal a chunk at a time. So a client is told only what is
 * on disk, and one that reads slowly or asks for everything costs no more memory than any other. */
#include "io/http/routes.h"

#include <inttypes.h>
#include <stdlib.h>

enum {
    CHUNK_BYTES = 64 << 10,
    DEFAULT_WAIT_SECONDS = 30,
    /* How long a listing waits for events that are on their way to the disk. */
    SETTLE_MS = 250,
    HEARTBEAT_MS = 15000,
};

typedef struct listing {
    pl_query query;
    const char *ending;
    uint64_t found;
    uint64_t awaited_items;
    uint64_t wanted; /* labels to wait for */
    pl_query count;  /* how far the search for them has come */
} listing;

static listing *begin(pl_request *request) {
    free(request->state);
    listing *list = request->state = pl_alloc(1, sizeof *list);
    list->query = (pl_query){.before = UINT64_MAX, .limit = UINT64_MAX};
    list->awaited_items = request->station->output.taken.items;
    list->ending = "";
    return list;
}

static const char *journal_of(const pl_request *request) {
    return request->station->output.folder.journal;
}

static bool add_element(void *context, const pl_entry *entry) {
    pl_request *request = context;
    listing *list = request->state;
    pl_buf_add_text(&request->chunk, list->found++ > 0 ? ",\n" : "");
    pl_buf_add(&request->chunk, entry->line);
    return request->chunk.len < CHUNK_BYTES;
}

static void read_elements(pl_request *request) {
    listing *list = request->state;
    pl_journal_scan(journal_of(request), &list->query, add_element, request);
    if (list->query.done) {
        pl_buf_printf(&request->chunk, "]%s\n", list->ending);
        request->ended = true;
    }
}

static void more_elements(pl_request *request) {
    pl_request_work(request, PL_LANE_READ, read_elements, NULL);
}

static void send_array(pl_request *request, unsigned status) {
    listing *list = request->state;
    const pl_mark *stored = &request->station->output.stored;
    const uint64_t end = (list->query.by_label ? stored->label : stored->seq) + 1;
    list->query.before = PL_MIN(list->query.before, end);
    list->found = 0;
    pl_buf_add_byte(&request->chunk, '[');
    pl_respond_stream(request, status, "application/json", more_elements);
    more_elements(request);
}

void pl_history_send(pl_request *request, unsigned status, pl_query query, const char *ending) {
    listing *list = begin(request);
    list->query = query;
    list->ending = ending;
    send_array(request, status);
}

static void send_when_stored(pl_request *request) {
    const listing *list = request->state;
    const pl_output *output = &request->station->output;
    if (output->stored.items >= list->awaited_items || output->failure.len > 0 ||
        pl_request_expired(request)) {
        send_array(request, MHD_HTTP_OK);
    } else {
        pl_request_wait(request, send_when_stored);
    }
}

static void settle_and_send(pl_request *request) {
    request->deadline = pl_daemon_now(request->daemon) + SETTLE_MS;
    send_when_stored(request);
}

static bool read_types(pl_request *request, pl_query *query) {
    const char *names = pl_request_argument(request, "type");
    for (pl_span rest = pl_span_of(names != NULL ? names : ""); rest.len > 0;) {
        const pl_span name = pl_span_cut(&rest, ',');
        const pl_event_type type = pl_journal_type(name);
        if (type == PL_EVENT_INPUT) {
            return pl_respond_error(request, MHD_HTTP_BAD_REQUEST, "bad-parameter",
                                    "type: there is no event type '%s'", pl_span_show(name).text);
        }
        query->types |= PL_TYPE_BIT(type);
    }
    return true;
}

static bool read_query(pl_request *request, pl_query *query) {
    static const char *const orders[] = {"oldest", "newest", NULL};
    size_t order = 0;
    const bool ok = pl_request_number(request, "after", &query->after) &&
                    pl_request_number(request, "before", &query->before) &&
                    pl_request_number(request, "limit", &query->limit) &&
                    pl_request_number(request, "job", &query->job) &&
                    pl_request_choice(request, "order", orders, &order) &&
                    read_types(request, query);
    const char *text = pl_request_argument(request, "q");
    query->text = pl_span_of(text != NULL ? text : "");
    query->newest_first = order == 1;
    return ok;
}

void pl_get_log(pl_request *request) {
    listing *list = begin(request);
    list->query.after = request->station->origin.seq;
    if (read_query(request, &list->query)) {
        settle_and_send(request);
    }
}

void pl_get_job_events(pl_request *request) {
    listing *list = begin(request);
    if (!pl_request_item_number(request, &list->query.job) || !read_query(request, &list->query)) {
        return;
    }
    if (list->query.job == 0) {
        pl_respond_error(request, MHD_HTTP_NOT_FOUND, "no-such-job", "jobs count from 1");
    } else {
        settle_and_send(request);
    }
}

static bool count_label(void *context, const pl_entry *entry) {
    (void)entry;
    listing *list = context;
    return ++list->found < list->wanted;
}

static void count_labels(pl_request *request) {
    listing *list = request->state;
    pl_journal_scan(journal_of(request), &list->count, count_label, list);
    list->count.after = list->count.before - 1;
}

static void await_labels(pl_request *request) {
    listing *list = request->state;
    const uint64_t last =
        PL_MIN(request->station->output.stored.label, PL_MAX(list->query.before, 1) - 1);
    const bool has_news = last > list->count.after;
    const bool is_search = list->query.text.len > 0 || list->query.job != 0;
    if (has_news && !is_search) {
        list->found = last - list->query.after;
    }
    if (list->found >= list->wanted || pl_request_expired(request)) {
        settle_and_send(request);
    } else if (has_news && is_search) {
        list->count.before = last + 1;
        pl_request_work(request, PL_LANE_READ, count_labels, await_labels);
    } else {
        pl_request_wait(request, await_labels);
    }
}

void pl_get_labels(pl_request *request) {
    listing *list = begin(request);
    list->query.by_label = true;
    list->query.after = request->station->origin.label;
    if (read_query(request, &list->query) && pl_request_number(request, "min", &list->wanted) &&
        pl_request_timeout(request, DEFAULT_WAIT_SECONDS)) {
        list->count = list->query;
        list->count.newest_first = false;
        list->count.limit = UINT64_MAX;
        await_labels(request);
    }
}

static bool add_message(void *context, const pl_entry *entry) {
    pl_buf *chunk = context;
    pl_buf_printf(chunk, "id: %" PRIu64 "\ndata: ", entry->seq);
    pl_buf_add(chunk, entry->line);
    pl_buf_add_text(chunk, "\n\n");
    return chunk->len < CHUNK_BYTES;
}

static void read_messages(pl_request *request) {
    listing *list = request->state;
    pl_journal_scan(journal_of(request), &list->query, add_message, &request->chunk);
    if (list->query.done) {
        list->query.after = list->query.before - 1;
    }
}

static void follow(pl_request *request) {
    listing *list = request->state;
    const uint64_t last = request->station->output.stored.seq;
    if (last > list->query.after) {
        list->query.before = last + 1;
        pl_request_work(request, PL_LANE_READ, read_messages, NULL);
    } else if (request->client_gone || request->station->phase == PL_STATION_STOPPED) {
        request->ended = true;
    } else if (pl_request_expired(request)) {
        pl_buf_add_text(&request->chunk, ":\n\n");
        request->deadline = pl_daemon_now(request->daemon) + HEARTBEAT_MS;
    } else {
        pl_request_wait(request, follow);
    }
}

void pl_get_events(pl_request *request) {
    listing *list = begin(request);
    const uint64_t latest = request->station->output.taken.seq;
    list->query.after = latest;
    if (!read_query(request, &list->query)) {
        return;
    }
    const char *resumed = pl_request_header(request, "Last-Event-ID");
    int64_t seq = 0;
    if (resumed != NULL && pl_span_int(pl_span_of(resumed), &seq) && seq >= 0) {
        list->query.after = (uint64_t)seq;
    }
    /* A number from the future is of a daemon whose folder has since been emptied. */
    if (list->query.after > latest) {
        list->query.after = request->station->origin.seq;
    }
    pl_buf_printf(&request->chunk, "retry: 1000\nid: %" PRIu64 "\n\n", list->query.after);
    request->deadline = pl_daemon_now(request->daemon) + HEARTBEAT_MS;
    pl_respond_stream(request, MHD_HTTP_OK, "text/event-stream", follow);
}
