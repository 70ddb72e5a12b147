#include "enum/eslp/m_sets.h"
#include "enum/slcp/lcp.h"
#include "io/read.h"
#include "tests/support/random_problem.h"
#include "tests/support/support.h"

#include <string.h>

enum { TINY_PROBLEMS = 1000, MIXED_PROBLEMS = 400 };

static Problem *read_example(const char *name) {
    char *path = mem_format("%s/examples/papers/%s.blp", SOURCE_FOLDER, name);
    Error error;
    Problem *problem = read_problem(&(ProblemSource){.path = path}, &(Warnings){0}, &error);
    assert_non_null(problem);
    free(path);
    return problem;
}

// The paper's last tableau has the leader's variable at 6 and the artificial one at 4, from 10.
TEST(bres_stalls_in_the_appendix_and_the_modified_form_goes_on) {
    Problem *problem = read_example("judice-appendix");
    Settings settings = settings_default();
    TaskHost host = idle_host();
    Lcp lcp;
    lcp_init(&lcp, problem, &settings, &host);
    Slack artificial = lcp_artificial(&lcp, PRIMAL);
    const Lp *primal = lcp.kkt.lp[PRIMAL];
    double start = lp_values(primal)[artificial.variable];
    assert_int_equal(lcp_bres(&lcp, PRIMAL, artificial, false), BRES_STALLED);
    relaxation_read_point(&lcp.kkt.primal);
    assert_near(lcp.kkt.primal.point[0], 6, 1e-12);
    assert_near(lcp.kkt.primal.point[1], 0, 1e-12);
    assert_near(10 * lp_values(primal)[artificial.variable] / start, 4, 1e-12);
    assert_int_equal(lcp_bres(&lcp, PRIMAL, artificial, true), BRES_REACHED);
    assert_int_equal(lcp_drive_to_zero(&lcp, PRIMAL, artificial), LP_OPTIMAL);
    assert_int_equal(lcp_mrg(&lcp).worst, NO_PAIR);
    lcp_free(&lcp);
    problem_free(problem);
}

TEST(the_m_index_sets_of_etoas_example) {
    const char *expected[] = {"row5", "y2", "row3 row5", "y4 row1", "row5", "row1 row2 row5"};
    Problem *problem = read_example("etoa-example1");
    Settings settings = settings_default();
    TaskHost host = idle_host();
    Kkt kkt;
    kkt_build(&kkt, problem, &settings, &host, (RelaxationShape){0});
    MSets sets = m_sets_find(&kkt);
    assert_int_equal(sets.count, COUNT_OF(expected));
    for (int s = 0; s < sets.count; s++) {
        Bytes text = {0};
        for (int m = 0; m < sets.at[s].members.count; m++) {
            int k = kkt.pairs.at[sets.at[s].members.at[m]].slack[PRIMAL].variable,
                row = k - kkt.columns[PRIMAL];
            const char *name = row < 0 ? problem->variables.at[k].name : problem->rows.at[row].name;
            bytes_put_raw(&text, name, strlen(name));
            *bytes_extend(&text, 1) = m + 1 < sets.at[s].members.count ? ' ' : 0;
        }
        assert_string_equal((char *)text.data, expected[s]);
        free(text.data);
    }
    m_sets_arrange(&sets);
    assert_int_equal(sets.count, 5);
    m_sets_free(&sets);
    kkt_free(&kkt);
    problem_free(problem);
}

static Problem *continuous_problem(int seed) {
    Shape shape = TINY;
    shape.integer_percent = 0;
    return random_problem(&(Random){(uint64_t)seed}, shape);
}

// Returns whether it found the optimum.
static bool expect_honesty(const Problem *problem, const Settings *settings, Truth truth,
                           int seed) {
    Result result = solve_alone(problem, settings);
    double sense = problem->objective.sense, slack = 1e-6 * fmax(1, fabs(truth.value));
    bool honest = result.status <= STATUS_FEASIBLE || result.status == truth.status;
    if (truth.status == STATUS_OPTIMAL)
        honest = honest && sense * result.objective >= sense * truth.value - slack &&
                 sense * result.bound <= sense * truth.value + slack &&
                 (result.status != STATUS_OPTIMAL || is_near(result.objective, truth.value, 1e-6));
    honest = honest && (truth.status != STATUS_INFEASIBLE || !result.solution.point) &&
             (truth.status != STATUS_UNBOUNDED || sense * result.bound == -INFINITY);
    if (!honest)
        fail_msg("seed %d: %s says %s %.10g, the truth is %s %.10g", seed, result.method,
                 status_name(result.status), result.objective, status_name(truth.status),
                 truth.value);
    solution_free(&result.solution);
    return truth.status == STATUS_OPTIMAL && is_near(result.objective, truth.value, 1e-6);
}

TEST(slcp_proves_and_no_heuristic_overclaims) {
    int solvable = 0, found[METHOD_BENDERS] = {0};
    for (int seed = 0; seed < TINY_PROBLEMS; seed++) {
        Problem *problem = continuous_problem(seed);
        Truth truth = brute_force(problem);
        solvable += truth.status == STATUS_OPTIMAL;
        Settings settings = settings_default();
        settings.engine = (Engine)(seed % (ENGINE_SPARSE + 1));
        settings.method = METHOD_SLCP;
        expect_truth(problem, &settings, truth, seed);
        settings.dca.starts = 3;
        for (settings.method = METHOD_ESLP; settings.method <= METHOD_EADP; settings.method++)
            found[settings.method] += expect_honesty(problem, &settings, truth, seed);
        problem_free(problem);
    }
    print_message("of %d optima: eslp %d, dca %d, eadp %d\n", solvable, found[METHOD_ESLP],
                  found[METHOD_DCA], found[METHOD_EADP]);
    for (MethodChoice method = METHOD_ESLP; method <= METHOD_EADP; method++)
        assert_true(found[method] > solvable * 3 / 4);
}

TEST(no_heuristic_overclaims_on_a_quadratic_leader) {
    int found = 0;
    for (int seed = 0; seed < TINY_PROBLEMS / 5; seed++) {
        Random random = {(uint64_t)seed};
        Problem *problem = random_problem(&random, (Shape){2, 3, 1, 3, 0, false, true});
        add_random_curvature(problem, &random, (CurveKind)(seed % 3));
        Settings settings = settings_default();
        settings.method = seed % 2 ? METHOD_ESLP : METHOD_EADP;
        found += expect_honesty(problem, &settings, brute_force(problem), seed);
        problem_free(problem);
    }
    assert_true(found > TINY_PROBLEMS / 10);
}

static double figure(const Result *result, const char *name) {
    int f = 0;
    while (strcmp(result->figures.of[f].name, name) != 0)
        f++;
    return result->figures.of[f].value;
}

TEST(benders_agrees_with_bnb) {
    int with_feasibility_cuts = 0, statuses[STATUS_UNBOUNDED + 1] = {0};
    for (int seed = 0; seed < MIXED_PROBLEMS; seed++) {
        Random random = {(uint64_t)seed};
        Problem *problem = random_problem(&random, (Shape){7, 4, 2, 5, 75, true, seed % 2});
        if (seed % 2)
            add_random_curvature(problem, &random, CURVE_PRODUCT);
        Settings settings = settings_default();
        Result reference = solve_alone(problem, &settings);
        settings.engine = seed % 2 ? ENGINE_SPARSE : ENGINE_AUTO;
        settings.method = METHOD_BENDERS;
        Result result = solve_alone(problem, &settings);
        if (result.status != reference.status || result.status < STATUS_OPTIMAL ||
            !is_near(result.objective, reference.objective, settings.gap))
            fail_msg("seed %d: %s %.10g, bnb has %s %.10g", seed, status_name(result.status),
                     result.objective, status_name(reference.status), reference.objective);
        statuses[result.status]++;
        with_feasibility_cuts += figure(&result, "feasibility_cuts") > 0;
        solution_free(&reference.solution);
        solution_free(&result.solution);
        problem_free(problem);
    }
    print_message("%d optimal, %d infeasible, %d unbounded; %d met infeasible subproblems\n",
                  statuses[STATUS_OPTIMAL], statuses[STATUS_INFEASIBLE], statuses[STATUS_UNBOUNDED],
                  with_feasibility_cuts);
    assert_true(statuses[STATUS_OPTIMAL] > MIXED_PROBLEMS / 2 &&
                with_feasibility_cuts > MIXED_PROBLEMS / 10);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bres_stalls_in_the_appendix_and_the_modified_form_goes_on),
        cmocka_unit_test(the_m_index_sets_of_etoas_example),
        cmocka_unit_test(slcp_proves_and_no_heuristic_overclaims),
        cmocka_unit_test(no_heuristic_overclaims_on_a_quadratic_leader),
        cmocka_unit_test(benders_agrees_with_bnb),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
