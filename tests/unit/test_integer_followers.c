// Integer followers against enumeration. STACKEL_SEEDS multiplies the number of problems.
#include "api/solve.h"
#include "base/clock.h"
#include "formulation/integer/whole.h"
#include "lp/reference_milp.h"
#include "tests/support/integer_problems.h"
#include "tests/support/support.h"
#include "verify/verify.h"

#include <math.h>
#include <string.h>

static int seeds(int usual) {
    const char *factor = getenv("STACKEL_SEEDS");
    return usual * (factor ? (int)strtol(factor, NULL, 10) : 1);
}

// Every other seed has the search follow the known optimum, so that no step may lose it.
static Status check(const Problem *problem, int seed, FormulationChoice formulation, bool follows) {
    static const Engine engines[] = {ENGINE_AUTO, ENGINE_AUTO, ENGINE_AUTO, ENGINE_SPARSE,
                                     ENGINE_GLPK};
    double optimum[MOST_INTEGER_PROBLEM_VARIABLES];
    Truth truth = enumerate_integer_problem(problem, optimum);
    Request request = {.problem = problem, .settings = settings_default(), .started = clock_now()};
    request.settings.formulation = formulation;
    request.settings.engine = engines[seed % COUNT_OF(engines)];
    request.settings.no_presolve = seed % 7 == 0;
    request.known_optimum = follows && seed % 2 && truth.status == STATUS_OPTIMAL ? optimum : NULL;
    Result result = {0};
    Error error = {0};
    if (!solve_as_master(&request, &result, &error))
        fail_msg("seed %d: %s", seed, error.text);
    solution_free(&result.solution);
    if (result.status != truth.status || result.failure[0] ||
        (truth.status == STATUS_OPTIMAL && !is_near(result.objective, truth.value, 1e-6)))
        fail_msg("seed %d: %s %.10g, expected %s %.10g. %s", seed, status_name(result.status),
                 result.objective, status_name(truth.status), truth.value, result.failure);
    return truth.status;
}

// The known optimum is followed within a tolerance, which a big M widens to several steps.
static void check_shape(IntegerShape shape, int count) {
    int infeasible = 0;
    for (int seed = 1; seed <= count; seed++) {
        Problem *problem = random_integer_problem(seed, shape);
        infeasible += check(problem, seed, FORMULATION_AUTO, !shape.big_m) == STATUS_INFEASIBLE;
        problem_free(problem);
    }
    assert_in_range(infeasible, count / 100, count * 3 / 4);
}

TEST(whole_data) {
    check_shape((IntegerShape){.followers = 1}, seeds(700));
    check_shape((IntegerShape){.followers = 1, .coupling = true}, seeds(700));
}

TEST(decimal_rows) {
    check_shape((IntegerShape){.followers = 1, .decimals = true}, seeds(500));
    check_shape((IntegerShape){.followers = 1, .decimals = true, .coupling = true}, seeds(500));
}

TEST(continuous_variables) {
    check_shape((IntegerShape){.followers = 1, .continuous = true, .coupling = true}, seeds(500));
    check_shape((IntegerShape){.followers = 1, .continuous = true, .decimals = true}, seeds(500));
}

TEST(several_followers) {
    check_shape((IntegerShape){.followers = 3}, seeds(300));
    check_shape((IntegerShape){2, .decimals = true, .continuous = true, .coupling = true},
                seeds(400));
}

TEST(big_m_rows) {
    check_shape((IntegerShape){.followers = 1, .big_m = true, .coupling = true}, seeds(400));
}

TEST(quadratic_leader) {
    check_shape((IntegerShape){.followers = 1, .quadratic = true, .coupling = true}, seeds(200));
}

TEST(interdiction_games) {
    int recognised = 0, count = seeds(1000);
    for (int seed = 1; seed <= count; seed++) {
        Problem *problem = random_interdiction_game(seed);
        check(problem, seed, seed % 9 ? FORMULATION_AUTO : FORMULATION_INTEGER, true);
        Settings settings = settings_default();
        settings.node_limit = 0;
        Result result = solve_alone(problem, &settings);
        recognised += strcmp(result.formulation, "down-closed") == 0;
        solution_free(&result.solution);
        problem_free(problem);
    }
    assert_in_range(recognised, count * 9 / 10, count);
}

static void expect(const char *source, Status status, double value) {
    Problem *problem = parse_blp(source);
    Settings settings = settings_default();
    settings.node_limit = 10000;
    expect_truth(problem, &settings, (Truth){status, value}, 0);
    problem_free(problem);
}

TEST(rays) {
    expect("leader\n var x integer >= 0\n min -x\nfollower\n var y integer >= 0\n min y\n"
           " 2 y >= 3 x\n",
           STATUS_UNBOUNDED, 0);
    expect("leader\n var x binary\n var u\n min u + y\nfollower\n var y binary\n max y\n"
           " y + x <= 1\n",
           STATUS_UNBOUNDED, 0);
    // Only the relaxation is unbounded.
    expect("leader\n var x integer >= 0 <= 3\n min x - y\nfollower\n var y integer >= 0\n min y\n"
           " 2 y >= 3 x\n",
           STATUS_OPTIMAL, -2);
    expect("leader\n var x integer >= 0\n min 2 x - y\nfollower\n var y integer >= 0\n min y\n"
           " 2 y >= 3 x + 1\n",
           STATUS_OPTIMAL, -1);
}

TEST(an_unbounded_follower_never_responds) {
    expect("leader\n var x binary\n min x + y\nfollower\n var y integer >= 0\n max y\n y >= x\n",
           STATUS_INFEASIBLE, 0);
    expect("leader\n var x binary\n min x\nfollower\n var y integer\n var z\n min z\n"
           " z - y = x\n",
           STATUS_INFEASIBLE, 0);
}

TEST(large_and_long_coefficients) {
    expect("leader\n var x binary\n min x - y\nfollower\n var y integer >= 0 <= 9\n min y\n"
           " y >= 3 - 1e9 (1 - x)\n",
           STATUS_OPTIMAL, -2);
    expect("leader\n var a, b integer >= 0 <= 3\n max y - a - b\nfollower\n"
           " var y integer >= 0 <= 20\n min y\n y >= 1.4142135623731 a + 3.14159265358979 b\n",
           STATUS_OPTIMAL, 8);
}

TEST(terms_are_made_whole) {
    Problem *problem = parse_blp("leader\n var a, b integer\n var c\n min a\nfollower\n var y\n");
    TermList terms = {(Term[]){{0, 0.6}, {1, -1.5}, {2, 1}}, 2, 3};
    assert_near(make_whole(problem, &terms), 1 / 0.3, 1e-15);
    assert_true(terms.at[0].coefficient == 2 && terms.at[1].coefficient == -5);
    terms.at[0].coefficient = 1.0 / 3;
    assert_true(make_whole(problem, &terms) == 3);
    terms.count = 3;
    assert_true(make_whole(problem, &terms) == 0);
    problem_free(problem);
}

static bool always(void *unused) {
    (void)unused;
    return true;
}

TEST(the_verifier_solves_the_milp) {
    Problem *problem = parse_blp("leader\n var x binary\n min x\nfollower\n"
                                 " var y, z integer >= 0\n max 3 y + 2 z\n 2 y + 2 z <= 5 + x\n");
    double point[] = {0, 2, 0}, dual = 1;
    Solution solution = {point, &dual, NULL};
    assert_true(solution_passes(problem, &solution) && dual == 0);
    reference_milp_watch(always, NULL);
    assert_false(solution_passes(problem, &solution));
    reference_milp_watch(NULL, NULL);
    point[0] = 1;
    Verdict verdict = verify_solution(problem, &solution, DEFAULT_TOLERANCE);
    assert_near(verdict.worst[CHECK_FOLLOWER].amount, 3, 1e-12);
    assert_false(verdict_passes(&verdict));
    problem_free(problem);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(whole_data),
                                       cmocka_unit_test(decimal_rows),
                                       cmocka_unit_test(continuous_variables),
                                       cmocka_unit_test(several_followers),
                                       cmocka_unit_test(big_m_rows),
                                       cmocka_unit_test(quadratic_leader),
                                       cmocka_unit_test(interdiction_games),
                                       cmocka_unit_test(rays),
                                       cmocka_unit_test(an_unbounded_follower_never_responds),
                                       cmocka_unit_test(large_and_long_coefficients),
                                       cmocka_unit_test(terms_are_made_whole),
                                       cmocka_unit_test(the_verifier_solves_the_milp)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
