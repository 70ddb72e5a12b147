#include "formulation/kkt/solve.h"
#include "lp/lp_private.h"
#include "tests/support/brute_force.h"
#include "tests/support/random_problem.h"
#include "tests/support/support.h"

#include <math.h>

enum { TINY_PROBLEMS = 3000, MEDIUM_PROBLEMS = 150 };

TEST(tiny_problems_agree_with_brute_force) {
    int outcomes[STATUS_UNBOUNDED + 1] = {0}, with_integers = 0;
    for (int seed = 0; seed < TINY_PROBLEMS; seed++) {
        Problem *problem = random_problem(&(Random){(uint64_t)seed}, TINY);
        Truth truth = brute_force(problem);
        outcomes[truth.status]++;
        with_integers += problem_size(problem).integers > 0;
        Settings settings = settings_default();
        for (settings.engine = ENGINE_TABLEAU; settings.engine <= ENGINE_SPARSE; settings.engine++)
            expect_truth(problem, &settings, truth, seed);
        problem_free(problem);
    }
    print_message("%d optimal, %d infeasible, %d unbounded; %d with integers\n",
                  outcomes[STATUS_OPTIMAL], outcomes[STATUS_INFEASIBLE], outcomes[STATUS_UNBOUNDED],
                  with_integers);
    for (Status status = STATUS_OPTIMAL; status <= STATUS_UNBOUNDED; status++)
        assert_true(outcomes[status] > TINY_PROBLEMS / 25);
    assert_true(with_integers > TINY_PROBLEMS / 5);
}

static Problem *medium_problem(int seed) {
    return random_problem(&(Random){(uint64_t)seed}, (Shape){8, 12, 2, 12, 25, true, seed % 2});
}

TEST(engines_and_instruction_sets_agree) {
    for (int seed = 0; seed < MEDIUM_PROBLEMS; seed++) {
        Problem *problem = medium_problem(seed);
        Settings settings = settings_default();
        settings.engine = ENGINE_GLPK;
        Result reference = solve_alone(problem, &settings);
        assert_true(reference.status >= STATUS_OPTIMAL);
        settings.engine = ENGINE_TABLEAU;
        for (settings.simd = SIMD_AVX512; settings.simd <= SIMD_PORTABLE; settings.simd++)
            expect_truth(problem, &settings, (Truth){reference.status, reference.objective}, seed);
        solution_free(&reference.solution);
        problem_free(problem);
    }
}

TEST(a_stopped_run_brackets_the_optimum) {
    int stopped = 0;
    for (int seed = 0; seed < MEDIUM_PROBLEMS; seed++) {
        Problem *problem = medium_problem(seed);
        Settings settings = settings_default();
        Result full = solve_alone(problem, &settings);
        settings.node_limit = 1 + seed % 7;
        Result part = solve_alone(problem, &settings);
        double sense = problem->objective.sense, slack = 1e-6 * fmax(1, fabs(full.objective));
        assert_true(part.counters.of[COUNT_NODES] <= settings.node_limit);
        if (full.status == STATUS_OPTIMAL) {
            assert_true(sense * part.bound <= sense * full.objective + slack);
            assert_true(sense * part.objective >= sense * full.objective - slack);
        }
        assert_true(part.stopped_by == STOP_NODES ? part.status <= STATUS_FEASIBLE
                                                  : part.status == full.status);
        stopped += part.stopped_by == STOP_NODES;
        solution_free(&full.solution);
        solution_free(&part.solution);
        problem_free(problem);
    }
    assert_true(stopped > MEDIUM_PROBLEMS / 4);
}

TEST(the_box_bound_is_never_above_the_optimum) {
    int finite = 0;
    for (int seed = 0; seed < TINY_PROBLEMS; seed++) {
        Problem *problem = random_problem(&(Random){(uint64_t)seed}, TINY);
        Settings settings = settings_default();
        TaskHost host = idle_host();
        Kkt kkt;
        kkt_build(&kkt, problem, &settings, &host, (RelaxationShape){0});
        double bound = lp_box_bound(kkt.lp[PRIMAL]);
        LpStatus status = relaxation_solve(&kkt.primal, INFINITY);
        assert_true(status != LP_OPTIMAL || bound <= lp_objective(kkt.lp[PRIMAL]) + 1e-12);
        assert_true(status != LP_UNBOUNDED || bound == -INFINITY);
        finite += isfinite(bound);
        kkt_free(&kkt);
        problem_free(problem);
    }
    assert_true(finite > TINY_PROBLEMS / 4);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(tiny_problems_agree_with_brute_force),
        cmocka_unit_test(engines_and_instruction_sets_agree),
        cmocka_unit_test(a_stopped_run_brackets_the_optimum),
        cmocka_unit_test(the_box_bound_is_never_above_the_optimum),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
