// STACKEL_SEEDS="FIRST COUNT" tries other seeds.
#include "api/solve.h"
#include "base/clock.h"
#include "tests/support/random_problem.h"
#include "tests/support/support.h"
#include "tests/support/switched.h"

#include <math.h>

enum { PROBLEMS = 1200 };

typedef struct {
    int solved[FORMULATION_COUNT];
} Tried;

static bool solve_with(const Problem *problem, FormulationChoice choice, const double *known,
                       int seed, Result *result) {
    Request request = {.problem = problem,
                       .settings = settings_default(),
                       .started = clock_now(),
                       .known_optimum = known};
    request.settings.formulation = choice;
    request.settings.engine = seed % 7 < 2    ? ENGINE_SPARSE
                              : seed % 7 == 2 ? ENGINE_GLPK
                                              : ENGINE_AUTO;
    Error error;
    return solve_as_master(&request, result, &error);
}

static void expect(const Result *result, Truth truth, int seed) {
    if (result->status != truth.status || *result->failure ||
        (truth.status == STATUS_OPTIMAL && !is_near(result->objective, truth.value, 1e-6)))
        fail_msg("seed %d, %s: %s %.10g, expected %s %.10g %s", seed, result->formulation,
                 status_name(result->status), result->objective, status_name(truth.status),
                 truth.value, result->failure);
}

// Each is also made to follow the optimum that the first has found.
static void check_all(const Problem *problem, Truth truth, int seed, Tried *tried) {
    Solution known = {0};
    for (FormulationChoice choice = FORMULATION_KKT; choice <= FORMULATION_DUALITY; choice++) {
        Result result;
        if (!solve_with(problem, choice, known.point, seed, &result))
            continue;
        expect(&result, truth, seed);
        tried->solved[choice]++;
        if (choice == FORMULATION_KKT && truth.status == STATUS_OPTIMAL && seed % 2)
            known = result.solution;
        else
            solution_free(&result.solution);
    }
    solution_free(&known);
}

static void seed_range(int *first, int *end) {
    char *seeds = getenv("STACKEL_SEEDS");
    *first = seeds ? (int)strtol(seeds, &seeds, 10) : 0;
    *end = *first + (seeds ? (int)strtol(seeds, NULL, 10) : PROBLEMS);
}

TEST(every_formulation_agrees_with_trying_every_x) {
    Tried tried = {0};
    int first, end, outcomes[STATUS_UNBOUNDED + 1] = {0};
    seed_range(&first, &end);
    for (int seed = first; seed < end; seed++) {
        Problem *problem = switched_problem(seed), *disguised = disguised_problem(problem, seed);
        Truth truth = every_x_in_turn(problem);
        outcomes[truth.status]++;
        check_all(seed % 4 < 2 ? problem : disguised, truth, seed, &tried);
        Settings settings = settings_default();
        settings.method = METHOD_BENDERS;
        if (seed % 4 == 2 || seed % 4 == 1)
            expect_truth(seed % 2 ? problem : disguised, &settings, truth, seed);
        problem_free(problem);
        problem_free(disguised);
    }
    for (FormulationChoice choice = FORMULATION_KKT; choice <= FORMULATION_DUALITY; choice++)
        assert_true(tried.solved[choice] > (end - first) / 3);
    assert_true(outcomes[STATUS_OPTIMAL] > (end - first) / 2 &&
                outcomes[STATUS_INFEASIBLE] > (end - first) / 30);
}

TEST(every_formulation_agrees_with_brute_force_on_any_linking) {
    Tried tried = {0};
    int first, end;
    seed_range(&first, &end);
    for (int seed = first; seed < end; seed++) {
        Random random = {(uint64_t)seed};
        Problem *problem = random_problem(&random, (Shape){2, 3, 2, 3, 60, false, seed % 5 == 0});
        if (seed % 5 == 0)
            add_random_curvature(problem, &random, (CurveKind)(seed % 3));
        check_all(problem, brute_force(problem), seed, &tried);
        problem_free(problem);
    }
    assert_int_equal(tried.solved[FORMULATION_RESPONSE], end - first);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_formulation_agrees_with_trying_every_x),
        cmocka_unit_test(every_formulation_agrees_with_brute_force_on_any_linking),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
