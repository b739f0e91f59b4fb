/* Faults on cue, and what follows from them. */
#include "mech_rig.h"

static const pl_setup plain = {0};
static const pl_fault_plan now = {0};

static void only_some_faults_hold_the_printer(void **state) {
    (void)state;
    static const char holding[] = "paper-out head-up paper-jam cutter-jam rewinder-full head-hot "
                                  "missed-gap output-failed";
    for (pl_fault fault = 0; fault < PL_FAULT_COUNT; fault++) {
        pl_fault parsed = PL_FAULT_COUNT;
        assert_true(pl_fault_parse(pl_span_of(pl_fault_name(fault)), &parsed));
        assert_int_equal(parsed, fault);
        rig r = {0};
        rig_start(&r, "auto");
        rig_inject(&r, fault, now);
        rig_batch(&r, 2, plain);
        assert_non_null(pl_mech_fault_plan(r.mech, fault));
        assert_int_equal(rig_status(&r).labels_pending,
                         strstr(holding, pl_fault_name(fault)) != NULL ? 2 : 0);
        rig_clear(&r, fault);
        assert_null(pl_mech_fault_plan(r.mech, fault));
        assert_int_equal(rig_status(&r).labels_printed, 2);
        rig_stop(&r);
    }
}

static void after_n_labels_it_is_in_force_at_once(void **state) {
    (void)state;
    rig r = {.log_states = true, .log_notices = true};
    rig_start(&r, "auto");
    rig_inject(&r, PL_FAULT_PAPER_OUT, (pl_fault_plan){.after_labels = 1});
    assert_int_equal(rig_status(&r).armed, PL_FAULT_BIT(PL_FAULT_PAPER_OUT));
    rig_queue(&r, 2, (pl_setup){.cut_every = 1});
    pl_mech_step(r.mech);
    assert_log(&r, "printing <start> 1 <done> cut error <stopped>");
    assert_int_equal(pl_mech_due(r.mech), PL_NEVER);
    rig_clear(&r, PL_FAULT_PAPER_OUT);
    assert_log(&r, "printing <cleared> <start> 2 <done> cut <batch-done> <idle> ready");
    rig_stop(&r);
}

static void an_interrupted_label_is_reprinted_skipped_or_purged(void **state) {
    (void)state;
    static const struct {
        pl_recovery recovery;
        pl_fault fault;
        const char *before, *after;
    } rows[] = {
        {PL_RECOVER_REPRINT, PL_FAULT_PAPER_JAM, "1 2~80", "2 3"},
        {PL_RECOVER_SKIP, PL_FAULT_HEAD_UP, "1 2~80 [label-lost] discard:1:head-up", "3"},
        {PL_RECOVER_PURGE, PL_FAULT_PAPER_OUT, "1 2~80 [label-lost] discard:2:paper-out", ""},
        {PL_RECOVER_PURGE, PL_FAULT_HEAD_UP, "1 2~80", "2 3"},
    };
    for (size_t i = 0; i < PL_COUNT(rows); i++) {
        rig r = {0};
        rig_start(&r, "gap:50x25");
        rig_inject(&r, rows[i].fault, (pl_fault_plan){.after_labels = 1, .at_percent = 40});
        rig_batch(&r, 3, (pl_setup){.recovery = rows[i].recovery});
        assert_log(&r, rows[i].before);
        rig_clear(&r, rows[i].fault);
        assert_log(&r, rows[i].after);
        assert_int_equal(r.released, 1);
        rig_stop(&r);
    }
}

static void a_purge_comes_only_after_its_attempts(void **state) {
    (void)state;
    rig r = {.config.speed = 1};
    rig_start(&r, "auto");
    pl_setup purge = {.recovery = PL_RECOVER_PURGE, .attempts = 2};
    rig_inject(&r, PL_FAULT_PAPER_OUT, (pl_fault_plan){.duration_ms = 1999});
    rig_batch(&r, 2, purge);
    assert_log(&r, "1 2");
    rig_inject(&r, PL_FAULT_PAPER_OUT, (pl_fault_plan){.duration_ms = 2001});
    rig_batch(&r, 2, purge);
    assert_log(&r, "[label-lost] discard:2:paper-out");
    rig_stop(&r);
}

static void a_fault_for_now_falls_between_labels(void **state) {
    (void)state;
    rig r = {.config.speed = 1};
    rig_start(&r, "auto");
    rig_queue(&r, 3, plain);
    rig_run_until(&r, 300);
    rig_inject(&r, PL_FAULT_HEAD_UP, now);
    assert_int_equal(rig_status(&r).labels_pending, 1);
    rig_run(&r);
    assert_log(&r, "1 2");
    rig_stop(&r);
}

static void a_duration_counts_from_the_strike(void **state) {
    (void)state;
    rig r = {.config.speed = 1};
    rig_start(&r, "auto");
    rig_inject(&r, PL_FAULT_HEAD_HOT, (pl_fault_plan){.after_labels = 1, .duration_ms = 5000});
    rig_queue(&r, 2, plain);
    rig_run_until(&r, 5249);
    assert_int_equal(rig_status(&r).head_celsius, 75);
    rig_run(&r);
    assert_log(&r, "1 2");
    assert_int_equal(r.now, 5500);
    rig_stop(&r);
}

/* Each strike costs a millisecond, so the time counts them. */
static pl_time strikes(double probability, uint64_t seed) {
    rig r = {0};
    rig_start(&r, "auto");
    rig_inject(&r, PL_FAULT_PAPER_JAM,
               (pl_fault_plan){.probability = probability, .seed = seed, .duration_ms = 1});
    rig_batch(&r, 1000, plain);
    assert_int_equal(rig_status(&r).labels_printed, 1000);
    rig_stop(&r);
    return r.now;
}

static void chance_is_seeded(void **state) {
    (void)state;
    assert_in_range(strikes(0.25, 1), 200, 300);
    assert_int_equal(strikes(0.25, 1), strikes(0.25, 1));
    assert_int_not_equal(strikes(0.25, 1), strikes(0.25, 2));
    assert_int_equal(strikes(1, 1), 1000);
}

static void ribbon_out_shows_in_transfer_mode_alone(void **state) {
    (void)state;
    rig r = {0};
    rig_start(&r, "auto");
    rig_inject(&r, PL_FAULT_RIBBON_OUT, now);
    assert_int_equal(rig_status(&r).state, PL_STATE_READY);
    pl_mech_set_idle_setup(r.mech, &(pl_setup){.transfer = true}, 0);
    assert_int_equal(rig_status(&r).state, PL_STATE_ERROR);
    rig_batch(&r, 1, plain);
    rig_batch(&r, 1, (pl_setup){.transfer = true});
    assert_log(&r, "[harmless-fault] 1");
    rig_stop(&r);
}

static void dead_dots_streak_the_paper_under_them(void **state) {
    (void)state;
    rig r = {0};
    rig_start(&r, "auto");
    rig_inject(&r, PL_FAULT_DEAD_DOTS,
               (pl_fault_plan){.after_labels = 1, .dots = {7, 399, 400}, .dot_count = 3});
    rig_batch(&r, 2, plain);
    assert_int_equal(rig_status(&r).dead_dot_count, 3);
    rig_clear(&r, PL_FAULT_DEAD_DOTS);
    rig_batch(&r, 1, plain);
    assert_log(&r, "1 2|7|399 3");
    rig_stop(&r);
}

static void full_flash_takes_nothing_new(void **state) {
    (void)state;
    rig r = {0};
    rig_start(&r, "auto");
    pl_store *store = pl_mech_store(r.mech);
    pl_store_put(store, PL_AREA_FLASH, "t", PL_SPAN("serial"), PL_SPAN("0001"));
    rig_inject(&r, PL_FAULT_FLASH_FULL, now);
    assert_int_equal(pl_store_put(store, PL_AREA_FLASH, "t", PL_SPAN("a"), PL_SPAN("")),
                     PL_STORE_FULL);
    assert_int_equal(pl_store_put(store, PL_AREA_FLASH, "t", PL_SPAN("serial"), PL_SPAN("0002")),
                     PL_STORE_OK);
    rig_clear(&r, PL_FAULT_FLASH_FULL);
    assert_int_equal(pl_store_put(store, PL_AREA_FLASH, "t", PL_SPAN("a"), PL_SPAN("1")),
                     PL_STORE_OK);
    rig_stop(&r);
}

static void plans_are_read_key_by_key(void **state) {
    (void)state;
    static const struct {
        const char *key, *value, *complaint;
    } rows[] = {
        {"after_labels", "3", NULL},
        {"at_percent", "50", NULL},
        {"probability", "0.125", NULL},
        {"dots", "4, 9", NULL},
        {"seed", "77", NULL},
        {"after_labels", "-1", "from 0"},
        {"at_percent", "100", "1 to 99"},
        {"probability", "1.5", "up to 1"},
        {"duration_ms", "soon", "soon"},
        {"colour", "red", "after_labels"},
        {"gap_ms", "5", "dead-dots has no setting"},
    };
    pl_fault_plan plan = {0};
    for (size_t i = 0; i < PL_COUNT(rows); i++) {
        pl_buf error = {0};
        bool ok = pl_fault_plan_set(&plan, PL_FAULT_DEAD_DOTS, pl_span_of(rows[i].key),
                                    pl_span_of(rows[i].value), &error);
        assert_int_equal(ok, rows[i].complaint == NULL);
        assert_true(ok || strstr(pl_buf_text(&error), rows[i].complaint) != NULL);
        pl_buf_close(&error);
    }
    assert_true(plan.after_labels == 3 && plan.at_percent == 50 && plan.probability == 0.125);
    assert_true(plan.dot_count == 2 && plan.dots[1] == 9 && plan.seed == 77);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(only_some_faults_hold_the_printer),
        cmocka_unit_test(after_n_labels_it_is_in_force_at_once),
        cmocka_unit_test(an_interrupted_label_is_reprinted_skipped_or_purged),
        cmocka_unit_test(a_purge_comes_only_after_its_attempts),
        cmocka_unit_test(a_fault_for_now_falls_between_labels),
        cmocka_unit_test(a_duration_counts_from_the_strike),
        cmocka_unit_test(chance_is_seeded),
        cmocka_unit_test(ribbon_out_shows_in_transfer_mode_alone),
        cmocka_unit_test(dead_dots_streak_the_paper_under_them),
        cmocka_unit_test(full_flash_takes_nothing_new),
        cmocka_unit_test(plans_are_read_key_by_key),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
