#include "lp/lp_private.h"
#include "lp/tableau.h"
#include "tests/support/support.h"

#include <math.h>

// min -x - 2y with x + y <= 4 and x + 3y <= 6: the optimum is -5, at (3, 1).
enum { X, Y, FIRST_ROW, SECOND_ROW };

typedef struct {
    Counters counters;
    LpContext context;
    Lp *lp;
} Fixture;

static Lp *open_lp(Fixture *fixture, Engine engine) {
    *fixture = (Fixture){.context = {.engine = engine, .counters = &fixture->counters}};
    LpData data = {0};
    PUSH(data.columns, (LpColumn){0, INFINITY, -1, false});
    PUSH(data.columns, (LpColumn){0, INFINITY, -2, false});
    lp_data_add_row(&data, (Term[]){{X, 1}, {Y, 1}}, 2, -INFINITY, 4);
    lp_data_add_row(&data, (Term[]){{X, 1}, {Y, 3}}, 2, -INFINITY, 6);
    fixture->lp = lp_new(&data, &fixture->context);
    assert_int_equal(lp_solve(fixture->lp, INFINITY), LP_OPTIMAL);
    assert_near(lp_objective(fixture->lp), -5, 1e-12);
    return fixture->lp;
}

TEST(pop_restores_bounds_costs_and_solution) {
    for (Engine engine = ENGINE_TABLEAU; engine <= ENGINE_SPARSE; engine++) {
        Fixture fixture;
        Lp *lp = open_lp(&fixture, engine);
        lp_push(lp);
        lp_tighten(lp, X, 0, 0);
        assert_int_equal(lp_solve(lp, -4.5), LP_CUTOFF);
        assert_int_equal(lp_solve(lp, INFINITY), LP_OPTIMAL);
        assert_near(lp_proven_bound(lp), -4, 1e-12);
        lp_push(lp);
        lp_set_costs(lp, (double[]){0, 0, 1, 0});
        assert_int_equal(lp_solve(lp, INFINITY), LP_OPTIMAL);
        assert_near(lp_proven_bound(lp), 0, 1e-12);
        lp_tighten(lp, FIRST_ROW, 3, INFINITY);
        assert_int_equal(lp_solve(lp, INFINITY), LP_INFEASIBLE);
        lp_pop(lp);
        lp_pop(lp);
        assert_int_equal(lp_solve(lp, INFINITY), LP_OPTIMAL);
        assert_near(lp_values(lp)[X], 3, 1e-12);
        assert_near(lp_proven_bound(lp), -5, 1e-12);
        lp_free(lp);
    }
}

TEST(penalties_are_proven_and_never_too_high) {
    for (Engine engine = ENGINE_TABLEAU; engine <= ENGINE_SPARSE; engine++) {
        Fixture fixture;
        Lp *lp = open_lp(&fixture, engine);
        assert_near(lp_penalty(lp, X, 0), 1, 1e-9);
        assert_near(lp_prove_move(lp, X, 0, -4.1), -4, 1e-9);
        assert_near(lp_prove_move(lp, Y, 0, 0), -4, 1e-9);
        lp_free(lp);
    }
}

static Tableau *tableau_of(const Lp *lp) {
    return lp->main.self;
}

// The rows are those of a drifted tableau: they say that nothing can lower x.
static void corrupt(Lp *lp) {
    Frame *frame = tableau_of(lp)->top;
    for (int j = 0; j < tableau_of(lp)->columns; j++)
        frame->rows[~frame->place[X]][j] = -1;
}

TEST(a_false_proof_from_the_tableau_is_caught_and_mended) {
    Fixture fixture;
    Lp *lp = open_lp(&fixture, ENGINE_TABLEAU);
    corrupt(lp);
    assert_true(isinf(lp_penalty(lp, X, 0)));
    assert_true(lp_prove_move(lp, X, 0, -3.9) < -3.9);
    lp_tighten(lp, X, 0, 0);
    assert_int_equal(lp_solve(lp, -3.9), LP_OPTIMAL);
    assert_near(lp_objective(lp), -4, 1e-12);
    assert_int_equal(fixture.counters.of[COUNT_REBUILDS], 1);
    lp_free(lp);
}

static int find_no_column(const double *row, double sign, const Nonbasics *nonbasics) {
    (void)row, (void)sign, (void)nonbasics;
    return -1;
}

TEST(glpk_takes_over_when_a_rebuild_does_not_help) {
    Fixture fixture;
    Lp *lp = open_lp(&fixture, ENGINE_TABLEAU);
    const Kernel *sound = tableau_of(lp)->kernel;
    Kernel broken = *sound;
    broken.dual_entering = find_no_column;
    tableau_of(lp)->kernel = &broken;
    lp_tighten(lp, X, 0, 0);
    assert_int_equal(lp_solve(lp, INFINITY), LP_OPTIMAL);
    assert_near(lp_proven_bound(lp), -4, 1e-12);
    assert_int_equal(fixture.counters.of[COUNT_FALLBACKS], 1);
    tableau_of(lp)->kernel = sound;
    lp_tighten(lp, Y, 0, 1);
    assert_int_equal(lp_solve(lp, INFINITY), LP_OPTIMAL);
    assert_near(lp_objective(lp), -2, 1e-12);
    assert_int_equal(fixture.counters.of[COUNT_FALLBACKS], 1);
    lp_free(lp);
}

TEST(an_unbounded_lp_gives_a_point_and_a_ray) {
    for (Engine engine = ENGINE_TABLEAU; engine <= ENGINE_SPARSE; engine++) {
        Counters counters = {0};
        LpContext context = {.engine = engine, .counters = &counters};
        LpData data = {0};
        PUSH(data.columns, (LpColumn){0, INFINITY, -1, false});
        PUSH(data.columns, (LpColumn){-INFINITY, INFINITY, 0, false});
        lp_data_add_row(&data, (Term[]){{X, 1}, {Y, 2}}, 2, 3, 3);
        Lp *lp = lp_new(&data, &context);
        assert_int_equal(lp_solve(lp, 0), LP_UNBOUNDED);
        assert_near(lp_values(lp)[X] + 2 * lp_values(lp)[Y], 3, 1e-12);
        assert_true(lp_ray(lp)[X] > 0);
        assert_near(lp_ray(lp)[X] + 2 * lp_ray(lp)[Y], 0, 1e-12);
        assert_true(lp_proven_bound(lp) == -INFINITY);
        lp_free(lp);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(pop_restores_bounds_costs_and_solution),
        cmocka_unit_test(penalties_are_proven_and_never_too_high),
        cmocka_unit_test(a_false_proof_from_the_tableau_is_caught_and_mended),
        cmocka_unit_test(glpk_takes_over_when_a_rebuild_does_not_help),
        cmocka_unit_test(an_unbounded_lp_gives_a_point_and_a_ray),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
