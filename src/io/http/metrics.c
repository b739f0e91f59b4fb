/* For supervisors and Prometheus. */
#include "io/http/routes.h"

#include <inttypes.h>

void pl_get_health(pl_request *request) {
    pl_respond_json(request, json_pack("{sssssI}", "status", "ok", "version", PL_VERSION,
                                       "printers", (json_int_t)request->daemon->station_count));
}

/* Where one printer's samples of one metric go. */
typedef struct sampler {
    pl_buf *text;
    const char *metric;
    const pl_station *station;
} sampler;

/* `key` may be NULL. A printer's name needs no escaping. */
static void sample(const sampler *to, const char *key, const char *word, uint64_t value) {
    pl_buf_printf(to->text, "%s{printer=\"%s\"", to->metric, to->station->config->name);
    if (key != NULL) {
        pl_buf_printf(to->text, ",%s=\"%s\"", key, word);
    }
    if (value == PL_ENDLESS) {
        pl_buf_add_text(to->text, "} +Inf\n");
    } else {
        pl_buf_printf(to->text, "} %" PRIu64 "\n", value);
    }
}

static void printed(const sampler *to) {
    sample(to, NULL, NULL, to->station->output.stored.whole_labels);
}

static void discarded(const sampler *to) {
    sample(to, NULL, NULL, to->station->counts.discarded);
}

static void pending(const sampler *to) {
    sample(to, NULL, NULL, pl_station_status(to->station).labels_pending);
}

static void jobs(const sampler *to) {
    sample(to, NULL, NULL, to->station->counts.jobs);
}

static void bytes(const sampler *to) {
    sample(to, NULL, NULL, to->station->counts.bytes);
}

static void connections(const sampler *to) {
    sample(to, NULL, NULL, to->station->counts.connections);
}

static void backlog(const sampler *to) {
    sample(to, NULL, NULL, pl_output_backlog(&to->station->output));
}

static void diagnostics(const sampler *to) {
    for (pl_severity severity = PL_NOTE; severity <= PL_ERROR; severity++) {
        sample(to, "severity", pl_severity_name(severity),
               to->station->counts.diagnostics[severity]);
    }
}

static void states(const sampler *to) {
    const pl_state current = pl_station_status(to->station).state;
    for (pl_state state = 0; state <= PL_STATE_OFF; state++) {
        sample(to, "state", pl_state_name(state), state == current);
    }
}

static void faults(const sampler *to) {
    const pl_faults in_force = pl_station_status(to->station).faults;
    for (pl_fault fault = 0; fault < PL_FAULT_COUNT; fault++) {
        if ((in_force & PL_FAULT_BIT(fault)) != 0) {
            sample(to, "fault", pl_fault_name(fault), 1);
        }
    }
}

static const struct {
    const char *name, *type, *help;
    void (*read)(const sampler *to);
} METRICS[] = {
    {"platen_labels_printed_total", "counter", "Whole labels printed and stored.", printed},
    {"platen_labels_discarded_total", "counter", "Labels cancelled or lost.", discarded},
    {"platen_labels_pending", "gauge", "Labels still to print.", pending},
    {"platen_jobs_total", "counter", "Jobs begun.", jobs},
    {"platen_received_bytes_total", "counter", "Bytes received on all ports.", bytes},
    {"platen_diagnostics_total", "counter", "Diagnostics raised.", diagnostics},
    {"platen_connections", "gauge", "Open connections.", connections},
    {"platen_output_backlog_bytes", "gauge", "Bytes that wait for the disk.", backlog},
    {"platen_state", "gauge", "1 for the state that the printer is in.", states},
    {"platen_fault", "gauge", "1 for each fault in force.", faults},
};

void pl_get_metrics(pl_request *request) {
    pl_buf *text = &request->chunk;
    for (size_t i = 0; i < PL_COUNT(METRICS); i++) {
        pl_buf_printf(text, "# HELP %s %s\n# TYPE %s %s\n", METRICS[i].name, METRICS[i].help,
                      METRICS[i].name, METRICS[i].type);
        for (size_t k = 0; k < request->daemon->station_count; k++) {
            METRICS[i].read(&(sampler){text, METRICS[i].name, &request->daemon->stations[k]});
        }
    }
    pl_respond(request, MHD_HTTP_OK, "text/plain; version=0.0.4; charset=utf-8", pl_buf_span(text));
}
