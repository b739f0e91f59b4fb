/* Runs the inputs that once failed, findings/TARGET/FILE, without libFuzzer. */
#include "fuzz.h"

#include "io/file.h"

#include <glob.h>
#include <libgen.h>
#include <setjmp.h>
#include <stdlib.h>

#include <cmocka.h>

static void replay(void **state) {
    char *path = *state;
    pl_buf input = {0};
    pl_buf error = {0};
    assert_true(pl_file_read(path, &input, &error));
    char *folder = pl_strdup(path);
    assert_true(fuzz_run(basename(dirname(folder)), pl_buf_span(&input)));
    free(folder);
    pl_buf_close(&input);
}

int main(void) {
    glob_t found;
    if (glob("tests/fuzz/findings/*/*", 0, NULL, &found) != 0) {
        return EXIT_FAILURE;
    }
    struct CMUnitTest *tests = pl_alloc(found.gl_pathc, sizeof *tests);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        tests[i] = (struct CMUnitTest){
            .name = found.gl_pathv[i], .test_func = replay, .initial_state = found.gl_pathv[i]};
    }
    const int failed = _cmocka_run_group_tests("findings", tests, found.gl_pathc, NULL, NULL);
    free(tests);
    globfree(&found);
    return failed;
}
