/* The state folder, under a mechanism. */
#include "mech_rig.h"

#include "base/random.h"
#include "io/file.h"
#include "io/state_folder.h"

#include <ftw.h>
#include <glob.h>
#include <signal.h>
#include <stdio.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

typedef struct bench {
    char root[64];
    char path[80];
    pl_state_folder *folder;
    pl_store *store;
    rig rig;
} bench;

static void open_at(bench *b, const char *path, bool read_only) {
    pl_buf error = {0};
    b->folder = pl_state_folder_open(path, read_only, &error);
    assert_string_equal(pl_buf_text(&error), "");
    b->rig.config.backend = pl_state_folder_backend(b->folder);
    rig_start(&b->rig, "gap:50x25");
    rig_run(&b->rig);
    b->store = pl_mech_store(b->rig.mech);
}

static void shut(bench *b) {
    if (b->folder != NULL) {
        rig_stop(&b->rig);
        pl_state_folder_close(b->folder);
        b->folder = NULL;
    }
}

static void reopen(bench *b) {
    shut(b);
    open_at(b, b->path, false);
}

static int set_up(void **state) {
    bench *b = *state = pl_alloc(1, sizeof *b);
    snprintf(b->root, sizeof b->root, "/tmp/platen-state-XXXXXX");
    assert_non_null(mkdtemp(b->root));
    snprintf(b->path, sizeof b->path, "%s/state", b->root);
    reopen(b);
    return 0;
}

static int remove_one(const char *path, const struct stat *status, int type, struct FTW *walk) {
    (void)status, (void)type, (void)walk;
    return remove(path);
}

static int tear_down(void **state) {
    bench *b = *state;
    shut(b);
    int result = nftw(b->root, remove_one, 4, FTW_DEPTH | FTW_PHYS);
    free(b);
    return result;
}

/* Counts the files that match, and writes `contents` to the first unless that is NULL. */
static size_t files(const bench *b, const char *pattern, const char *contents) {
    char *full = pl_path_join(b->path, pattern);
    glob_t found = {0};
    pl_buf error = {0};
    glob(full, contents != NULL ? GLOB_NOCHECK : 0, NULL, &found);
    size_t count = found.gl_pathc;
    assert_true(contents == NULL || pl_file_write(found.gl_pathv[0], pl_span_of(contents), &error));
    globfree(&found);
    free(full);
    return count;
}

static void put(bench *b, pl_span name, pl_span data) {
    assert_int_equal(pl_store_put(b->store, PL_AREA_FLASH, "sample/text", name, data), PL_STORE_OK);
}

static bool holds(const bench *b, pl_span name, pl_span data) {
    const pl_object *object = pl_store_find(b->store, "sample/text", name);
    return object != NULL && pl_span_equal(pl_blob_span(object->data), data);
}

static void the_sample_of_format_1_opens_whole(void **state) {
    bench *b = *state;
    uint8_t long_name[120];
    memset(long_name, 'L', sizeof long_name);
    shut(b);
    b->rig.config.clock_is_local = true;
    open_at(b, "tests/state/format-1", true);
    assert_log(&b->rig, "");
    assert_int_equal(pl_store_count(b->store), 6);
    assert_true(holds(b, PL_SPAN("NOTE"), PL_SPAN("upper\r\n")));
    assert_true(holds(b, PL_SPAN("note"), PL_SPAN("lower\r\n")));
    assert_true(holds(b, PL_SPAN(""), PL_SPAN("")));
    assert_true(holds(b, (pl_span){long_name, sizeof long_name}, PL_SPAN("long")));
    const pl_object *binary = pl_store_find(b->store, "sample/binary", PL_SPAN("../a\0\xFF b"));
    assert_true(pl_span_equal(pl_blob_span(binary->data), PL_SPAN("\0\1\xFE\xFF")));
    assert_int_equal(pl_store_free_bytes(b->store, PL_AREA_CARD), 1000 - strlen("on the card"));
    const pl_props *settings = pl_store_settings(b->store, "sample");
    assert_string_equal(pl_props_text(settings, "HOST NAME", ""), "dock 3");
    assert_string_equal(pl_props_text(settings, "odd=key", ""), "100%\nsure");
    pl_status status = rig_status(&b->rig);
    assert_true(status.odometer_mm == 1234 && status.odometer_labels == 44 &&
                status.odometer_cuts == 5);
    assert_true(status.sensor_threshold == 130 && status.measured_length == 25000 &&
                status.measured_gap == 3000);
    assert_int_equal(pl_mech_clock(b->rig.mech), 3600000);
}

static void any_name_is_safe(void **state) {
    static uint8_t very_long[5000];
    bench *b = *state;
    const pl_span names[] = {PL_SPAN("../../x"), PL_SPAN("/abs"),   PL_SPAN(".."),
                             PL_SPAN(""),        PL_SPAN("Logo"),   PL_SPAN("LOGO"),
                             PL_SPAN("a\0b"),    PL_SPAN("a"),      PL_SPAN("%61"),
                             PL_SPAN("x.tmp"),   PL_SPAN("x.name"), PL_SPAN("a+b=1-00000000"),
                             PL_SPAN("\n\xFF"),  {very_long, 5000}, {very_long, 4999}};
    for (size_t i = 0; i < PL_COUNT(names); i++) {
        put(b, names[i], PL_SPAN("old"));
        put(b, names[i], names[i]);
    }
    reopen(b);
    assert_log(&b->rig, "");
    assert_int_equal(files(b, "../*", NULL), 1);
    for (size_t i = 0; i < PL_COUNT(names); i++) {
        assert_true(holds(b, names[i], names[i]));
    }
    pl_mech_factory_reset(b->rig.mech);
    shut(b);
    assert_int_equal(files(b, "*/*", NULL), 0);
}

static void ram_is_not_kept_and_settings_are(void **state) {
    bench *b = *state;
    pl_props settings = {0};
    pl_props_set(&settings, "a=b\n", " 50%\xFF ");
    pl_store_save_settings(b->store, "sample", &settings);
    pl_store_save_settings(b->store, "sample", &settings);
    pl_props_close(&settings);
    pl_store_put(b->store, PL_AREA_RAM, "sample/text", PL_SPAN("a"), PL_SPAN("1"));
    reopen(b);
    assert_int_equal(pl_store_count(b->store), 0);
    assert_int_equal(files(b, "settings/sample=1-*", NULL), 1);
    assert_string_equal(pl_props_text(pl_store_settings(b->store, "sample"), "a=b\n", ""),
                        " 50%\xFF ");
}

static void a_second_printer_is_refused_but_may_read(void **state) {
    bench *b = *state;
    pl_buf error = {0};
    put(b, PL_SPAN("a"), PL_SPAN("1"));
    assert_null(pl_state_folder_open(b->path, false, &error));
    assert_non_null(strstr(pl_buf_text(&error), "in use"));
    pl_buf_close(&error);
    bench reader = {0};
    open_at(&reader, b->path, true);
    assert_true(holds(&reader, PL_SPAN("a"), PL_SPAN("1")));
    put(&reader, PL_SPAN("a"), PL_SPAN("2"));
    pl_mech_factory_reset(reader.rig.mech);
    shut(&reader);
    reopen(b);
    assert_true(holds(b, PL_SPAN("a"), PL_SPAN("1")));
}

static void a_newer_format_is_refused(void **state) {
    bench *b = *state;
    pl_buf error = {0};
    shut(b);
    files(b, "format", "platen-state 2\n");
    assert_null(pl_state_folder_open(b->path, false, &error));
    assert_non_null(strstr(pl_buf_text(&error), "has format 2"));
    pl_buf_close(&error);
}

static void damage_is_reported_and_left_alone(void **state) {
    bench *b = *state;
    put(b, PL_SPAN("bad"), PL_SPAN("1234"));
    put(b, PL_SPAN("good"), PL_SPAN("5678"));
    shut(b);
    files(b, "flash/*+bad=*", "1235");
    files(b, "flash/stranger", "?");
    files(b, "format", "\xFF");
    reopen(b);
    assert_log(&b->rig, "[damaged-state] [damaged-state] [damaged-state]");
    assert_says(&b->rig, "flash/stranger");
    assert_int_equal(pl_store_count(b->store), 1);
    put(b, PL_SPAN("bad"), PL_SPAN("1234"));
    reopen(b);
    assert_true(holds(b, PL_SPAN("bad"), PL_SPAN("1234")) &&
                holds(b, PL_SPAN("good"), PL_SPAN("5678")));
    assert_int_equal(files(b, "flash/*", NULL), 4);
}

static void a_failed_write_keeps_the_old_object(void **state) {
    bench *b = *state;
    put(b, PL_SPAN("a"), PL_SPAN("1"));
    char *flash = pl_path_join(b->path, "flash");
    char *away = pl_path_join(b->path, "away");
    assert_int_equal(rename(flash, away), 0);
    assert_int_equal(
        pl_store_put(b->store, PL_AREA_FLASH, "sample/text", PL_SPAN("a"), PL_SPAN("2")),
        PL_STORE_FAILED);
    assert_log(&b->rig, "[state-not-saved]");
    assert_true(holds(b, PL_SPAN("a"), PL_SPAN("1")));
    free(flash);
    free(away);
}

static void odometers_are_saved_on_a_timer_and_at_the_end(void **state) {
    bench *b = *state;
    b->rig.config.pace_endless = true;
    reopen(b);
    rig_queue(&b->rig, 100, (pl_setup){0});
    rig_run_until(&b->rig, 999);
    assert_int_equal(files(b, "settings/*", NULL), 0);
    rig_run(&b->rig);
    assert_int_equal(files(b, "settings/mech=1-*", NULL), 1);
    rig_queue(&b->rig, 1, (pl_setup){0});
    rig_run_until(&b->rig, b->rig.now);
    reopen(b);
    assert_int_equal(rig_status(&b->rig).odometer_labels, 101);
    assert_int_equal(rig_status(&b->rig).odometer_mm, 101 * 28);
}

static void a_set_clock_runs_on_unless_a_start_is_given(void **state) {
    bench *b = *state;
    b->rig.config.clock_is_local = true;
    b->rig.config.clock = 1000;
    reopen(b);
    pl_mech_set_clock(b->rig.mech, 50000);
    b->rig.config.clock = 3000;
    reopen(b);
    assert_int_equal(pl_mech_clock(b->rig.mech), 52000);
    b->rig.config.clock_is_local = false;
    reopen(b);
    assert_int_equal(pl_mech_clock(b->rig.mech), 3000);
}

enum { KILLS = 100, VERSION_BYTES = 32768, LONG_NAME_BYTES = 200 };

/* The object takes turns with a short and a long name. Version n is n, over and over. */
static pl_span name_for(uint32_t kill) {
    static const uint8_t name[LONG_NAME_BYTES];
    return (pl_span){name, kill % 2 == 0 ? 1 : sizeof name};
}

static void write_until_killed(bench *b, pl_span name, uint32_t version, int acknowledge) {
    static uint32_t words[VERSION_BYTES / sizeof(uint32_t)];
    reopen(b);
    for (;; version++) {
        for (size_t i = 0; i < PL_COUNT(words); i++) {
            words[i] = version;
        }
        if (pl_store_put(b->store, PL_AREA_FLASH, "sample/text", name,
                         (pl_span){(uint8_t *)words, sizeof words}) != PL_STORE_OK ||
            write(acknowledge, &version, sizeof version) < 0) {
            _exit(1);
        }
    }
}

static void a_kill_leaves_the_old_object_or_the_new(void **state) {
    bench *b = *state;
    uint64_t seed = 1;
    uint32_t version = 0;
    for (uint32_t kills = 0; kills < KILLS; kills++) {
        int ends[2];
        shut(b);
        assert_int_equal(pipe(ends), 0);
        pid_t writer = fork();
        assert_true(writer >= 0);
        if (writer == 0) {
            close(ends[0]);
            write_until_killed(b, name_for(kills), version + 2, ends[1]);
        }
        close(ends[1]);
        assert_int_equal(read(ends[0], &version, sizeof version), sizeof version);
        usleep(pl_random_below(&seed, 4000));
        kill(writer, SIGKILL);
        int status = 0;
        assert_true(waitpid(writer, &status, 0) == writer && WIFSIGNALED(status));
        while (read(ends[0], &version, sizeof version) > 0) {
        }
        close(ends[0]);

        reopen(b);
        assert_log(&b->rig, "");
        pl_span data = pl_blob_span(pl_store_find(b->store, "sample/text", name_for(kills))->data);
        uint32_t found = 0;
        assert_int_equal(data.len, VERSION_BYTES);
        memcpy(&found, data.data, sizeof found);
        assert_in_range(found, version, version + 1);
        assert_memory_equal(data.data, data.data + sizeof found, data.len - sizeof found);
        assert_int_equal(files(b, "flash/*", NULL), kills == 0 ? 1 : 3);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup_teardown(the_sample_of_format_1_opens_whole, set_up, tear_down),
        cmocka_unit_test_setup_teardown(any_name_is_safe, set_up, tear_down),
        cmocka_unit_test_setup_teardown(ram_is_not_kept_and_settings_are, set_up, tear_down),
        cmocka_unit_test_setup_teardown(a_second_printer_is_refused_but_may_read, set_up,
                                        tear_down),
        cmocka_unit_test_setup_teardown(a_newer_format_is_refused, set_up, tear_down),
        cmocka_unit_test_setup_teardown(damage_is_reported_and_left_alone, set_up, tear_down),
        cmocka_unit_test_setup_teardown(a_failed_write_keeps_the_old_object, set_up, tear_down),
        cmocka_unit_test_setup_teardown(odometers_are_saved_on_a_timer_and_at_the_end, set_up,
                                        tear_down),
        cmocka_unit_test_setup_teardown(a_set_clock_runs_on_unless_a_start_is_given, set_up,
                                        tear_down),
        cmocka_unit_test_setup_teardown(a_kill_leaves_the_old_object_or_the_new, set_up, tear_down),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
