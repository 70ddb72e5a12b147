// The library's result and log say how the problem was relaxed when it was read.
#include "include/stackel.h"
#include "tests/support/support.h"

#include <string.h>

static void look_for_relaxed(void *found, const char *lines) {
    *(bool *)found |= strstr(lines, "\nRelaxed ") != NULL;
}

static void expect_relaxed(const char *on_reading, const char *on_solving) {
    bool logged = false;
    stackel_options *options = stackel_options_new();
    stackel_options_set_callbacks(options,
                                  &(stackel_callbacks){.user = &logged, .log = look_for_relaxed});
    stackel_problem *problem;
    stackel_result *result;
    assert_int_equal(stackel_options_set(options, "relax", on_reading, NULL), STACKEL_OK);
    assert_int_equal(
        stackel_problem_read(SOURCE_FOLDER "/tests/data/sections.mps", options, &problem, NULL),
        STACKEL_OK);
    assert_int_equal(stackel_options_set(options, "relax", on_solving, NULL), STACKEL_OK);
    assert_int_equal(stackel_solve(problem, options, NULL, &result, NULL), STACKEL_OK);
    char *entry = mem_format("\"relaxed\": \"%s\"", on_reading);
    assert_non_null(strstr(stackel_result_json(result), entry));
    assert_int_equal(logged, strcmp(on_reading, "none") != 0);
    free(entry);
    stackel_result_free(result);
    stackel_problem_free(problem);
    stackel_options_free(options);
}

TEST(the_option_counts_when_the_file_is_read) {
    expect_relaxed("all", "none");
    expect_relaxed("follower", "follower");
    expect_relaxed("none", "all");
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_option_counts_when_the_file_is_read)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
