#include "model/squares.h"
#include "tests/support/random_problem.h"
#include "tests/support/support.h"

#include <math.h>

enum { PROBLEMS = 400 };

static Problem *curved_problem(int seed, CurveKind kind, bool boxed) {
    Random random = {(uint64_t)seed};
    Problem *problem = random_problem(&random, (Shape){2, 3, 1, 3, 30, false, boxed});
    add_random_curvature(problem, &random, kind);
    return problem;
}

static void check_against_brute_force(CurveKind kind) {
    int optimal = 0;
    for (int seed = 0; seed < PROBLEMS; seed++) {
        Problem *problem = curved_problem(seed, kind, true);
        Truth truth = brute_force(problem);
        optimal += truth.status == STATUS_OPTIMAL;
        Settings settings = settings_default();
        for (settings.engine = ENGINE_TABLEAU; settings.engine <= ENGINE_SPARSE; settings.engine++)
            expect_truth(problem, &settings, truth, seed);
        problem_free(problem);
    }
    assert_true(optimal > PROBLEMS / 2);
}

TEST(convex_objectives_agree_with_brute_force) {
    check_against_brute_force(CURVE_CONVEX);
}

TEST(indefinite_objectives_agree_with_brute_force) {
    check_against_brute_force(CURVE_INDEFINITE);
}

TEST(products_agree_with_brute_force) {
    check_against_brute_force(CURVE_PRODUCT);
}

// Without bounds a proof may be out of reach, but no claim may be false.
TEST(unbounded_variables_never_give_a_false_claim) {
    int statuses[STATUS_UNBOUNDED + 1] = {0};
    for (int seed = 0; seed < 3 * PROBLEMS; seed++) {
        Problem *problem = curved_problem(seed, (CurveKind)(seed % 3), false);
        Truth truth = brute_force(problem);
        Settings settings = settings_default();
        settings.node_limit = 20000;
        Result result = solve_alone(problem, &settings);
        statuses[result.status]++;
        bool proven = result.status != STATUS_FEASIBLE;
        if (proven ? result.status != truth.status : truth.status == STATUS_INFEASIBLE)
            fail_msg("seed %d: %s, expected %s", seed, status_name(result.status),
                     status_name(truth.status));
        if (result.status == STATUS_OPTIMAL &&
            !is_near(result.objective, truth.value, settings.gap))
            fail_msg("seed %d: %.10g, expected %.10g", seed, result.objective, truth.value);
        solution_free(&result.solution);
        problem_free(problem);
    }
    print_message("%d optimal, %d unbounded, %d only feasible\n", statuses[STATUS_OPTIMAL],
                  statuses[STATUS_UNBOUNDED], statuses[STATUS_FEASIBLE]);
    assert_true(statuses[STATUS_OPTIMAL] > PROBLEMS && statuses[STATUS_UNBOUNDED] > 10);
}

TEST(the_squares_add_up_to_the_objective) {
    for (int seed = 0; seed < 3 * PROBLEMS; seed++) {
        Problem *problem = curved_problem(seed, (CurveKind)(seed % 3), true);
        problem->objective.constant = seed % 2 ? 0 : 1000;
        SquaresForm form = squares_form(problem);
        double point[] = {0.3, -1.7, 2.9, 0.1, -4.3}, value = form.constant;
        for (int j = 0; j < problem->variables.count; j++)
            value += form.linear[j] * point[j];
        for (int k = 0; k < form.squares.count; k++)
            value +=
                form.squares.at[k].weight *
                pow(terms_value(&form.squares.at[k].direction, point) - form.squares.at[k].centre,
                    2);
        assert_near(problem->objective.sense * value, problem_objective(problem, LEADER, point),
                    1e-10);
        assert_true(seed % 3 != CURVE_CONVEX || form.kind == CLASS_CONVEX);
        squares_form_free(&form);
        problem_free(problem);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_squares_add_up_to_the_objective),
        cmocka_unit_test(convex_objectives_agree_with_brute_force),
        cmocka_unit_test(indefinite_objectives_agree_with_brute_force),
        cmocka_unit_test(products_agree_with_brute_force),
        cmocka_unit_test(unbounded_variables_never_give_a_false_claim),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
