// The safeguards that a correct run never trips, tripped on purpose.
#include "enum/tree/node.h"
#include "formulation/kkt/formulation.h"
#include "lp/glpk_support.h"
#include "master/ledger.h"
#include "relaxation/witness.h"
#include "tests/support/support.h"

#include <string.h>

// The optimum is x = 3, y = 2, where only `cap` is tight.
static const char MODEL[] = "leader\n var x >= 0 <= 3\n min -x - y\n"
                            "follower\n var y\n max y\n cap: y <= 2\n follow: y <= x\n";
static const double OPTIMUM[] = {3, 2};

static void prune_root(void *tree) {
    tree_prune(tree, INFINITY);
}

static void tighten_follow(void *tree) {
    tree_force(tree, (Decision){DECIDE_TIGHT, 1, 0});
}

static void cut_x_off(void *tree) {
    relaxation_add_cuts(((Tree *)tree)->relaxation, &(LpRow){-INFINITY, 0, {&(Term){0, 1}, 1, 1}},
                        1);
}

TEST(a_lost_optimum_is_named) {
    void (*steps[])(void *) = {prune_root, tighten_follow, cut_x_off};
    const char *causes[] = {"a prune", "the slack of follow", "a cut"};
    Problem *problem = parse_blp(MODEL);
    Settings settings = settings_default();
    TaskHost host = idle_host();
    host.known_optimum = OPTIMUM;
    Tree tree = tree_new(kkt_formulation(problem, &settings, &host, false));
    witness_init(tree.relaxation);
    Error error;
    for (int s = 0; s < COUNT_OF(steps); s++) {
        assert_false(run_guarded(steps[s], &tree, &error));
        assert_non_null(strstr(error.text, causes[s]));
    }
    tree_decide(&tree, (Decision){DECIDE_TIGHT, 1, 0});
    assert_true(run_guarded(prune_root, &tree, &error));
    tree_free(&tree);
    problem_free(problem);
}

TEST(a_failed_lp_keeps_its_bound_open) {
    Problem *problem = parse_blp(MODEL);
    Settings settings = settings_default();
    TaskHost host = idle_host();
    Search *search = search_new(kkt_formulation(problem, &settings, &host, false), &settings);
    search_prepare(search);
    search->tree.bound = -INFINITY;
    host.report.closed_bound = INFINITY;
    assert_int_equal(after_lp(&search->tree, LP_FAILED), NODE_CLOSED);

    Ledger ledger = ledger_new(problem, &settings, &(Method){.choice = METHOD_BNB});
    ledger_add_solution(&ledger, (Solution){NEW(double, 2), NEW(double, 2), NULL});
    ledger_add_report(&ledger, host.report);
    Result result = ledger_conclude(&ledger, ledger_bound(&ledger), STOP_NONE);
    assert_int_equal(result.status, STATUS_FEASIBLE);
    assert_near(result.bound, -5, 1e-9);
    assert_int_equal(result.counters.of[COUNT_UNRESOLVED], 1);
    solution_free(&result.solution);
    ledger_free(&ledger);
    search_free(search);
    problem_free(problem);
}

static void misuse_glpk(void *unused) {
    (void)unused;
    glp_set_obj_coef(glpk_load(&(LpData){0}), 7, 1);
}

TEST(a_glpk_error_is_reported_and_glpk_works_on) {
    Error error;
    assert_false(run_guarded(misuse_glpk, NULL, &error));
    assert_non_null(strstr(error.text, "GLPK"));
    Problem *problem = parse_blp(MODEL);
    Settings settings = settings_default();
    settings.engine = ENGINE_GLPK;
    expect_truth(problem, &settings, (Truth){STATUS_OPTIMAL, -5}, 0);
    problem_free(problem);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_lost_optimum_is_named),
        cmocka_unit_test(a_failed_lp_keeps_its_bound_open),
        cmocka_unit_test(a_glpk_error_is_reported_and_glpk_works_on),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
