#include "io/ports/stream.h"

#include "io/daemon/station.h"

#include <stdlib.h>

enum {
    /* Of replies that the client has not taken: it is not read, and later not written to either. */
    PAUSE_BYTES = 256 << 10,
    GIVE_UP_BYTES = 32 << 20,
    /* How long the last replies wait for a client after the printer has closed. */
    LINGER_MS = 10000,
};

struct pl_stream {
    pl_connection connection;
    pl_streams *streams;
    LIST_ENTRY(pl_stream) siblings;
    uv_stream_t *handle;
    uv_timer_t linger;
    uv_write_t write;
    pl_buf writing, unsent;
    bool reading;
    bool ended; /* the client has sent its last byte */
    bool deaf;  /* it takes no more replies, but what it has sent is still to be read */
    bool closing;
};

void pl_handle_free(uv_handle_t *handle) {
    free(handle);
}

static void on_timer_closed(uv_handle_t *timer) {
    pl_stream *stream = timer->data;
    pl_buf_close(&stream->writing);
    pl_buf_close(&stream->unsent);
    free(stream);
}

static void on_handle_closed(uv_handle_t *handle) {
    pl_stream *stream = handle->data;
    free(handle);
    uv_close((uv_handle_t *)&stream->linger, on_timer_closed);
}

static void close_stream(pl_stream *stream, bool reset) {
    if (stream->closing) {
        return;
    }
    stream->closing = true;
    pl_connection_abandon(&stream->connection);
    LIST_REMOVE(stream, siblings);
    stream->streams->count--;
    if (!reset || stream->handle->type != UV_TCP ||
        uv_tcp_close_reset((uv_tcp_t *)stream->handle, on_handle_closed) != 0) {
        uv_close((uv_handle_t *)stream->handle, on_handle_closed);
    }
}

static void on_allocate(uv_handle_t *handle, size_t suggested, uv_buf_t *buffer) {
    (void)suggested;
    pl_stream *stream = handle->data;
    pl_daemon *daemon = stream->connection.station->daemon;
    const size_t room = PL_MIN(pl_connection_room(&stream->connection), sizeof daemon->scratch);
    *buffer = uv_buf_init(daemon->scratch, (unsigned)room);
}

static void regulate(pl_connection *connection);

static void on_read(uv_stream_t *handle, ssize_t len, const uv_buf_t *buffer) {
    pl_stream *stream = handle->data;
    if (len > 0) {
        pl_connection_write(&stream->connection, (pl_span){(uint8_t *)buffer->base, (size_t)len});
    } else if (len == UV_EOF) {
        stream->ended = true;
        pl_connection_finish(&stream->connection);
    } else if (len < 0 && len != UV_ENOBUFS) {
        close_stream(stream, false);
        return;
    }
    regulate(&stream->connection);
}

static void regulate(pl_connection *connection) {
    pl_stream *stream = (pl_stream *)connection;
    connection->congested = stream->unsent.len >= PAUSE_BYTES;
    const bool wanted = !stream->ended && pl_connection_room(connection) > 0;
    if (wanted && !stream->reading) {
        uv_read_start(stream->handle, on_allocate, on_read);
    } else if (!wanted && stream->reading) {
        uv_read_stop(stream->handle);
    }
    stream->reading = wanted;
}

static void stop_writing(pl_stream *stream) {
    stream->deaf = true;
    pl_buf_close(&stream->unsent);
}

static void send_unsent(pl_stream *stream);

static void on_written(uv_write_t *write, int status) {
    pl_stream *stream = write->data;
    pl_buf_close(&stream->writing);
    if (stream->closing) {
        return;
    }
    if (status < 0) {
        stop_writing(stream);
    }
    send_unsent(stream);
    if (stream->writing.len == 0 && !pl_connection_is_open(&stream->connection)) {
        close_stream(stream, false);
    } else {
        regulate(&stream->connection);
    }
}

static void send_unsent(pl_stream *stream) {
    if (stream->writing.len > 0 || stream->unsent.len == 0) {
        return;
    }
    stream->writing = stream->unsent;
    stream->unsent = (pl_buf){0};
    const uv_buf_t buffer =
        uv_buf_init((char *)stream->writing.data, (unsigned)stream->writing.len);
    if (uv_write(&stream->write, stream->handle, &buffer, 1, on_written) != 0) {
        pl_buf_close(&stream->writing);
        stop_writing(stream);
    }
}

static void on_output(pl_connection *connection, pl_span bytes) {
    pl_stream *stream = (pl_stream *)connection;
    if (stream->deaf) {
        return;
    }
    if (stream->unsent.len > GIVE_UP_BYTES) {
        stop_writing(stream);
        pl_station_report(connection->station, PL_WARNING, PL_CODE_UNREAD_REPLIES,
                          "a client has left %d MiB of replies unread, and gets no more",
                          GIVE_UP_BYTES >> 20);
        return;
    }
    if (stream->writing.len == 0) {
        const uv_buf_t buffer = uv_buf_init((char *)bytes.data, (unsigned)bytes.len);
        const int sent = uv_try_write(stream->handle, &buffer, 1);
        bytes = pl_span_skip(bytes, (size_t)PL_MAX(sent, 0));
    }
    if (bytes.len > 0) {
        pl_buf_add(&stream->unsent, bytes);
        send_unsent(stream);
    }
}

static void on_linger_over(uv_timer_t *timer) {
    close_stream(timer->data, true);
}

static void on_closed(pl_connection *connection, bool dropped) {
    pl_stream *stream = (pl_stream *)connection;
    if (dropped || stream->writing.len == 0) {
        close_stream(stream, dropped);
    } else {
        regulate(connection);
        uv_timer_start(&stream->linger, on_linger_over, LINGER_MS, 0);
    }
}

void pl_streams_add(pl_streams *streams, pl_station *station, uv_stream_t *handle,
                    const pl_link_config *config) {
    static const pl_connection_hooks hooks = {on_output, on_closed, regulate};
    pl_stream *stream = pl_alloc(1, sizeof *stream);
    stream->streams = streams;
    stream->handle = handle;
    uv_timer_init(handle->loop, &stream->linger);
    handle->data = stream->linger.data = stream->write.data = stream;
    LIST_INSERT_HEAD(&streams->members, stream, siblings);
    streams->count++;
    pl_connection_open(&stream->connection, &hooks, station, config);
    regulate(&stream->connection);
}

void pl_streams_close(pl_streams *streams) {
    while (!LIST_EMPTY(&streams->members)) {
        close_stream(LIST_FIRST(&streams->members), false);
    }
}
