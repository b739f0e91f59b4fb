/* What CPL leaves in the printer's memory, which a scenario cannot read. */
#include "printer/printer.h"

#include <setjmp.h>
#include <stdlib.h>

#include <cmocka.h>

typedef struct rig {
    pl_shared shared;
    pl_printer *printer;
    pl_buf replies;
} rig;

static void keep_reply(void *context, const pl_event *event) {
    if (event->type == PL_EVENT_REPLY) {
        pl_buf_add(&((rig *)context)->replies, event->bytes);
    }
}

static int open_rig(void **state) {
    rig *bench = *state = pl_alloc(1, sizeof *bench);
    const pl_limits limits = pl_limits_default();
    pl_shared_init(&bench->shared, &limits);
    const pl_printer_config config = {.model = pl_catalog_find(bench->shared.catalog, "cpl"),
                                      .sink = {keep_reply, bench}};
    bench->printer = pl_printer_new(&bench->shared, &config, 0);
    return 0;
}

static int close_rig(void **state) {
    rig *bench = *state;
    pl_printer_free(bench->printer);
    pl_shared_close(&bench->shared);
    pl_buf_close(&bench->replies);
    free(bench);
    return 0;
}

static void send_job(rig *bench, pl_span job, size_t piece) {
    pl_link *link = pl_printer_connect(bench->printer, &(pl_link_config){.kind = "file"});
    for (; job.len > 0; job = pl_span_skip(job, piece)) {
        pl_link_write(link, pl_span_head(job, piece));
        pl_printer_settle(bench->printer);
    }
    pl_link_finish(link);
    pl_printer_settle(bench->printer);
}

static pl_store *store_of(const rig *bench) {
    return pl_mech_store(pl_printer_mech(bench->printer));
}

static void assert_object(const rig *bench, const char *type, const char *name, pl_span wanted) {
    const pl_object *object = pl_store_find(store_of(bench), type, pl_span_of(name));
    assert_non_null(object);
    const pl_span data = pl_blob_span(object->data);
    assert_int_equal(data.len, wanted.len);
    assert_true(pl_span_equal(data, wanted));
}

static void cpl_traces_the_input_however_it_is_split(void **state) {
    static const size_t pieces[] = {1, 7, SIZE_MAX};
    for (size_t i = 0; i < PL_COUNT(pieces); i++) {
        send_job(*state,
                 PL_SPAN("!SET DATATRACEOPEN in.txt\r\n!QS\r\n!SET DATATRACECLOSE\r\n!QR\r\n"),
                 pieces[i]);
        assert_object(*state, "cpl/trace", "in.txt", PL_SPAN("!QS\r\n!SET DATATRACECLOSE\r"));
    }
}

static void cpl_traces_messages_and_marks_up_to_the_last_flush(void **state) {
    rig *bench = *state;
    send_job(bench,
             PL_SPAN("!SET MESSAGETRACEOPEN out\r\n!QS\r\n!SET TRACEMARK so far\r\n"
                     "!SET TRACEFLUSH\r\n!QS\r\n"),
             SIZE_MAX);
    pl_printer_power(bench->printer, false);
    pl_printer_power(bench->printer, true);
    assert_object(bench, "cpl/trace", "out", PL_SPAN("R00000\r\nso far\r\n"));
}

static void cpl_takes_an_uploaded_object_back(void **state) {
    rig *bench = *state;
    send_job(bench,
             PL_SPAN("! 0 0 0 0\nMENU START 3 M\nMU ITEM \"a\"\nMU EXIT\nMU END\n"
                     "MENU CONTROL 1 2 3 4\nGRAPHIC STORE LOGO 3 G\n@\0\0\0\0\0\0\1\0\1\n"
                     "!OBJECT UPLOAD 3 M\n!OBJECT UPLOAD 3 _MENUC_\n!OBJECT UPLOAD 3 G\n"),
             SIZE_MAX);
    pl_printer_reset(bench->printer);
    assert_int_equal(pl_store_count(store_of(bench)), 0);
    send_job(bench, pl_buf_span(&bench->replies), SIZE_MAX);
    assert_object(bench, "cpl/menu", "M", PL_SPAN("MU ITEM \"a\"\r\nMU EXIT\r\n"));
    assert_object(bench, "cpl/menu-control", "_MENUC_", PL_SPAN("\1\2\3\4"));
    assert_object(bench, "cpl/graphic", "G", PL_SPAN("@\0\0\0\0\0\0\1\0\1\n"));
}

static void cpl_replaces_damaged_saved_settings_by_their_defaults(void **state) {
    rig *bench = *state;
    pl_props saved = {0};
    pl_props_set(&saved, "CODE_PAGE", "99");
    pl_props_set(&saved, "FEED_TYPE", "");
    pl_props_set(&saved, "DARKNESS", "12");
    pl_store_save_settings(store_of(bench), "cpl", &saved);
    pl_props_close(&saved);
    send_job(bench, PL_SPAN("! 0 0 0 0\nV CODE_PAGE ?\nV F ?\nV D ?\nEND\n"), SIZE_MAX);
    assert_string_equal(pl_buf_text(&bench->replies),
                        "CODE_PAGE = 0\r\nFEED_TYPE = GAP\r\nDARKNESS = 12\r\n");
}

#define ON_A_PRINTER(test) cmocka_unit_test_setup_teardown(test, open_rig, close_rig)

int main(void) {
    const struct CMUnitTest tests[] = {
        ON_A_PRINTER(cpl_traces_the_input_however_it_is_split),
        ON_A_PRINTER(cpl_traces_messages_and_marks_up_to_the_last_flush),
        ON_A_PRINTER(cpl_takes_an_uploaded_object_back),
        ON_A_PRINTER(cpl_replaces_damaged_saved_settings_by_their_defaults),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
