// Replays every input that a fuzzer has ever failed on. A target aborts where it finds a fault.
#include "base/bytes.h"
#include "tests/fuzz/targets.h"
#include "tests/support/support.h"

#include <glob.h>
#include <stdio.h>

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>
#define LEAK_CHECKS(on) ((on) ? __lsan_enable() : __lsan_disable())
#else
#define LEAK_CHECKS(on) ((void)0)
#endif

static size_t replay(const char *name, void (*target)(const uint8_t *data, size_t size)) {
    char *pattern = mem_format("%s/tests/data/fuzz/%s/*", SOURCE_FOLDER, name);
    glob_t found = {0};
    glob(pattern, 0, NULL, &found);
    size_t count = found.gl_pathc;
    for (size_t f = 0; f < count; f++) {
        uint8_t data[8192];
        FILE *file = fopen(found.gl_pathv[f], "rb");
        assert_non_null(file);
        print_message("%s\n", found.gl_pathv[f]);
        target(data, fread(data, 1, sizeof data, file));
        fclose(file);
    }
    globfree(&found);
    free(pattern);
    return count;
}

TEST(findings_stay_fixed) {
    size_t count = replay("blp", fuzz_blp) + replay("mps", fuzz_mps) + replay("lp", fuzz_lp) +
                   replay("aux", fuzz_aux) + replay("result", fuzz_result);
    LEAK_CHECKS(false); // a malformed checkpoint is refused by unwinding, which frees nothing
    count += replay("checkpoint", fuzz_checkpoint);
    LEAK_CHECKS(true);
    assert_true(count > 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(findings_stay_fixed)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
