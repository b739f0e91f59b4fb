#include "cli/job_files.h"

#include "io/state_folder.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

enum { CHUNK_BYTES = 64 * 1024 };

static bool is_standard_input(const char *operand) {
    return strcmp(operand, "-") == 0;
}

const char *pl_job_file_name(const char *operand) {
    return is_standard_input(operand) ? "<stdin>" : operand;
}

static bool stopped(const pl_job_listener *listener) {
    return listener->stop != NULL && *listener->stop;
}

/* Passes the printer's events on, and notes when it closes the link in hand. */
typedef struct sender {
    const pl_job_listener *listener;
    pl_printer *printer;
    pl_link *link;
} sender;

static void on_event(void *context, const pl_event *event) {
    sender *self = context;
    if (event->type == PL_EVENT_CLOSE && self->link != NULL &&
        event->link == pl_link_id(self->link)) {
        self->link = NULL;
    }
    pl_emit(&self->listener->sink, event);
}

/* Returns 0 or an errno. A printer that is stopped for good wants no more, and says why when the
 * run finishes. */
static int stream(sender *self, int file) {
    uint8_t chunk[CHUNK_BYTES];
    while (self->link != NULL && pl_link_room(self->link) > 0 && !stopped(self->listener)) {
        ssize_t got = read(file, chunk, PL_MIN(pl_link_room(self->link), sizeof chunk));
        if (got == 0) {
            break;
        }
        if (got > 0) {
            pl_link_write(self->link, (pl_span){chunk, (size_t)got});
            pl_printer_settle(self->printer);
        } else if (errno != EINTR) {
            return errno;
        }
    }
    return 0;
}

static int send_open_file(sender *self, int file, const char *name) {
    pl_link_config config = {.kind = "file", .source = name, .one_job = true};
    self->link = pl_printer_connect(self->printer, &config);
    int error = stream(self, file);
    if (self->link != NULL && error == 0 && pl_link_job(self->link) == 0 &&
        pl_link_room(self->link) > 0) {
        pl_report(pl_printer_sink(self->printer), PL_WARNING, PL_CODE_EMPTY_JOB, (pl_pos){0},
                  "the file is empty");
    }
    if (self->link != NULL) {
        pl_link_finish(self->link);
    }
    pl_printer_settle(self->printer);
    return error;
}

static bool send_file(sender *self, const char *operand) {
    const char *name = pl_job_file_name(operand);
    int file = is_standard_input(operand) ? dup(STDIN_FILENO) : open(operand, O_RDONLY | O_CLOEXEC);
    int error = errno;
    if (file >= 0) {
        error = send_open_file(self, file, name);
        close(file);
    }
    if (error != 0) {
        pl_cli_fail("cannot read %s: %s", name, strerror(error));
    }
    return error == 0;
}

static bool send_all(const pl_invocation *invocation, const pl_job_listener *listener,
                     pl_shared *shared, pl_printer_config config) {
    sender self = {.listener = listener};
    config.sink = (pl_sink){on_event, &self};
    self.printer = pl_printer_new(shared, &config, 0);
    bool all_read = true;
    for (size_t i = 0; i < invocation->operand_count && !stopped(listener); i++) {
        if (listener->next_file != NULL) {
            listener->next_file(listener->sink.context, i,
                                pl_job_file_name(invocation->operands[i]));
        }
        all_read = send_file(&self, invocation->operands[i]) && all_read;
    }
    if (!stopped(listener)) {
        pl_printer_finish(self.printer);
    }
    pl_printer_free(self.printer);
    return all_read;
}

bool pl_job_files_send(const pl_invocation *invocation, const pl_job_listener *listener) {
    const pl_printer_setup *setup = &invocation->setup;
    pl_shared shared;
    pl_shared_init(&shared, &setup->limits);
    pl_printer_config config = {0};
    pl_state_folder *state = NULL;
    pl_buf error = {0};
    bool ok = pl_printer_setup_resolve(setup, &shared, &config, &error);
    if (ok && setup->state != NULL) {
        state = pl_state_folder_open(setup->state, !listener->keep_state, &error);
        ok = state != NULL;
    }
    if (ok) {
        config.backend = state != NULL ? pl_state_folder_backend(state) : NULL;
        ok = send_all(invocation, listener, &shared, config);
    } else {
        pl_cli_fail("%s", pl_buf_text(&error));
    }
    if (state != NULL) {
        pl_state_folder_close(state);
    }
    pl_buf_close(&error);
    pl_shared_close(&shared);
    return ok;
}
