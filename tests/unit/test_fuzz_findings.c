// Runs the fuzz targets on their seeds, and on every input that one has ever failed on.
// A target aborts where it finds a fault.
#include "base/bytes.h"
#include "tests/fuzz/targets.h"
#include "tests/support/support.h"

#include <glob.h>
#include <stdio.h>

static void replay(const char *name, void (*target)(const uint8_t *data, size_t size)) {
    static const char *const forms[] = {"fuzz/%s/*", "*.%s", "%s-*"};
    glob_t found = {0};
    for (int p = 0; p < COUNT_OF(forms); p++) {
        char *form = mem_format(forms[p], name),
             *pattern = mem_format("%s/tests/data/%s", SOURCE_FOLDER, form);
        glob(pattern, p ? GLOB_APPEND : 0, NULL, &found);
        free(form);
        free(pattern);
    }
    assert_true(found.gl_pathc > 0);
    for (size_t f = 0; f < found.gl_pathc; f++) {
        uint8_t data[8192];
        FILE *file = fopen(found.gl_pathv[f], "rb");
        assert_non_null(file);
        print_message("%s\n", found.gl_pathv[f]);
        target(data, fread(data, 1, sizeof data, file));
        fclose(file);
    }
    globfree(&found);
}

TEST(findings_stay_fixed) {
    replay("blp", fuzz_blp);
    replay("mps", fuzz_mps);
    replay("lp", fuzz_lp);
    replay("aux", fuzz_aux);
    replay("result", fuzz_result);
    LEAK_CHECKS(false); // a malformed checkpoint is refused by unwinding, which frees nothing
    replay("checkpoint", fuzz_checkpoint);
    LEAK_CHECKS(true);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(findings_stay_fixed)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
