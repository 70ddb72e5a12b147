// Presolve, propagation and cuts against GLPK's own branch-and-bound.
#include "api/solve.h"
#include "base/clock.h"
#include "lp/lp.h"
#include "tests/support/milp_models.h"
#include "tests/support/support.h"

#include <glpk.h>
#include <math.h>

enum { PROBLEMS = 600 };

static int bounds_type(double lower, double upper) {
    if (lower == upper)
        return GLP_FX;
    return isinf(lower) ? (isinf(upper) ? GLP_FR : GLP_UP) : isinf(upper) ? GLP_LO : GLP_DB;
}

static void load_row(glp_prob *peer, const Row *row) {
    int i = glp_add_rows(peer, 1), *columns = NEW(int, row->terms.count + 1);
    double *entries = NEW(double, row->terms.count + 1);
    for (int t = 0; t < row->terms.count; t++) {
        columns[t + 1] = row->terms.at[t].variable + 1;
        entries[t + 1] = row->terms.at[t].coefficient;
    }
    glp_set_mat_row(peer, i, row->terms.count, columns, entries);
    glp_set_row_bnds(peer, i, bounds_type(row->lower, row->upper), row->lower, row->upper);
    free(columns);
    free(entries);
}

static Truth ask_glpk(const Problem *problem) {
    glp_prob *peer = glp_create_prob();
    glp_set_obj_dir(peer, problem->objective.sense == MINIMIZE ? GLP_MIN : GLP_MAX);
    for (int j = 0; j < problem->variables.count; j++) {
        const Variable *variable = &problem->variables.at[j];
        glp_add_cols(peer, 1);
        glp_set_col_bnds(peer, j + 1, bounds_type(variable->lower, variable->upper),
                         variable->lower, variable->upper);
        glp_set_col_kind(peer, j + 1, variable->integer ? GLP_IV : GLP_CV);
        glp_set_obj_coef(peer, j + 1, variable->cost[LEADER]);
    }
    for (int i = 0; i < problem->rows.count; i++)
        load_row(peer, &problem->rows.at[i]);
    glp_smcp simplex;
    glp_iocp search;
    glp_init_smcp(&simplex);
    glp_init_iocp(&search);
    simplex.msg_lev = search.msg_lev = GLP_MSG_OFF;
    search.tol_int = 1e-9;
    assert_int_equal(glp_simplex(peer, &simplex), 0);
    if (glp_get_status(peer) != GLP_NOFEAS)
        assert_int_equal(glp_intopt(peer, &search), 0);
    Truth truth = {glp_mip_status(peer) == GLP_OPT ? STATUS_OPTIMAL : STATUS_INFEASIBLE,
                   glp_mip_obj_val(peer)};
    glp_delete_prob(peer);
    return truth;
}

// The second run follows the first one's point, and fails at the step that loses it.
static Status check(Problem *problem, int seed) {
    Truth truth = ask_glpk(problem);
    Request request = {.problem = problem, .settings = settings_default(), .started = clock_now()};
    request.settings.no_presolve = true;
    Result first = solve_alone(problem, &request.settings), second = {0};
    request.settings.no_presolve = false;
    request.settings.engine = (Engine)(ENGINE_TABLEAU + seed % 3);
    request.known_optimum = first.solution.point;
    assert_true(solve_as_master(&request, &second, &(Error){0}));
    for (int run = 0; run < 2; run++) {
        Result *result = run ? &second : &first;
        if (result->status != truth.status || result->counters.of[COUNT_REJECTED] ||
            (truth.status == STATUS_OPTIMAL &&
             !is_near(result->objective, truth.value, request.settings.gap)))
            fail_msg("seed %d, run %d: %s %.10g, expected %s %.10g %s", seed, run,
                     status_name(result->status), result->objective, status_name(truth.status),
                     truth.value, result->failure);
        solution_free(&result->solution);
    }
    problem_free(problem);
    return truth.status;
}

TEST(mixed_problems_agree_with_glpk) {
    char *seeds = getenv("STACKEL_SEEDS");
    long first = seeds ? strtol(seeds, &seeds, 10) : 0,
         count = seeds ? strtol(seeds, NULL, 10) : PROBLEMS;
    int optimal = 0;
    for (int seed = (int)first; seed < first + count; seed++)
        optimal += check(random_milp(seed), seed) == STATUS_OPTIMAL;
    assert_true(optimal > count / 2 && optimal < count);
}

TEST(structured_problems_agree_with_glpk) {
    for (int seed = 0; seed < 15; seed++) {
        assert_int_equal(check(knapsack_milp(seed, 22, 3 + seed), seed), STATUS_OPTIMAL);
        assert_int_equal(check(facility_milp(seed, 8, 10), seed), STATUS_OPTIMAL);
        assert_int_equal(check(path_milp(seed, 4, 3), seed), STATUS_OPTIMAL);
        assert_int_equal(check(complementarity_milp(seed, 12), seed), STATUS_OPTIMAL);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(mixed_problems_agree_with_glpk),
        cmocka_unit_test(structured_problems_agree_with_glpk),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
