#include "enum/tree/neighbourhood.h"
#include "formulation/kkt/formulation.h"
#include "tests/support/random_problem.h"
#include "tests/support/support.h"
#include "worker/runner.h"

enum { PROBLEMS = 300, FIRST_NODES = 2, ALLOWANCE = 300 };
static const Shape SHAPE = {8, 14, 0, 12, 30, true, true};

static void ignore(void *unused) {
    (void)unused;
}

static void discard(void *unused, Solution solution) {
    (void)unused;
    solution_free(&solution);
}

// Returns whether the neighbourhoods bettered the first point.
static bool search_near_first_point(Search *search, TaskHost *host) {
    const Task root = {.bound = -INFINITY};
    if (search_try(search, &root, FIRST_NODES) || !host->lessons.point)
        return false;
    double first = host->incumbent;
    host->report.closed_bound = INFINITY;
    neighbourhoods_search(&(Neighbourhoods){.allowance = ALLOWANCE}, search, &root);
    assert_true(host->report.closed_bound == INFINITY);
    assert_int_equal(host->report.spawned.count, 0);
    return host->incumbent < first;
}

static bool check_problem(const Problem *problem) {
    Settings settings = settings_default();
    Runner runner;
    Job job = {.problem = problem, .settings = &settings};
    runner_init(&runner, &job, (RankHooks){NULL, ignore, 1, discard});
    runner.budget = INT64_MAX;
    Search *search =
        search_new(kkt_formulation(problem, &settings, &runner.host, false), &settings);
    bool improved = search_near_first_point(search, &runner.host);
    assert_true(search_run(search, &(Task){.bound = -INFINITY}));
    Result plain = solve_alone(problem, &settings);
    if (plain.status == STATUS_OPTIMAL)
        assert_near(problem->objective.sense * runner.host.incumbent, plain.objective, 2e-6);
    solution_free(&plain.solution);
    search_free(search);
    report_free(&runner.host.report);
    runner_free(&runner);
    return improved;
}

TEST(neighbourhoods_find_better_points_and_leave_the_proof_alone) {
    int improved = 0;
    for (int seed = 0; seed < PROBLEMS; seed++) {
        Problem *problem = random_problem(&(Random){(uint64_t)seed}, SHAPE);
        improved += check_problem(problem);
        problem_free(problem);
    }
    assert_true(improved >= PROBLEMS / 3);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(neighbourhoods_find_better_points_and_leave_the_proof_alone),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
