#include "tests/support/support.h"

#include "api/solve.h"
#include "base/clock.h"
#include "io/blp.h"

#include <math.h>

bool is_near(double actual, double expected, double tolerance) {
    return actual == expected || fabs(actual - expected) <= tolerance * fmax(1, fabs(expected));
}

void check_near(double actual, double expected, double tolerance, const char *file, int line) {
    if (is_near(actual, expected, tolerance))
        return;
    print_error("%.12g is not within %g of %.12g\n", actual, tolerance, expected);
    _fail(file, line);
}

Problem *parse_blp(const char *source) {
    Error error = {0};
    Text text = {.path = "test.blp", .data = mem_string(source), .error = &error};
    Draft draft = draft_new(text.path);
    if (!blp_read(&text, &draft))
        fail_msg("%s", error.text);
    text_close(&text);
    draft.problem->name = mem_string("test");
    return draft_finish(&draft, true);
}

Result solve_alone(const Problem *problem, const Settings *settings) {
    Error error = {0};
    Result result = {0};
    if (!solve_as_master(
            &(Request){.problem = problem, .settings = *settings, .started = clock_now()}, &result,
            &error))
        fail_msg("%s", error.text);
    return result;
}

void expect_truth(const Problem *problem, const Settings *settings, Truth truth, int seed) {
    Result result = solve_alone(problem, settings);
    solution_free(&result.solution);
    if (result.status != truth.status ||
        (truth.status == STATUS_OPTIMAL && !is_near(result.objective, truth.value, settings->gap)))
        fail_msg("seed %d, engine %d: %s %.10g, expected %s %.10g", seed, settings->engine,
                 status_name(result.status), result.objective, status_name(truth.status),
                 truth.value);
}
