// The sparse engine on larger LPs. Its effort is counted in pivots, factorisations and entries, so
// that these fail when pricing, perturbation, flips or sparsity stop working, on any machine.
#include "lp/lp_private.h"
#include "lp/sparse/sparse.h"
#include "tests/support/support.h"

typedef struct {
    Counters counters;
    LpContext context;
    Lp *lp;
} Fixture;

static Lp *open_lp(Fixture *fixture, Engine engine, LpData data) {
    *fixture = (Fixture){.context = {.engine = engine, .counters = &fixture->counters}};
    return fixture->lp = lp_new(&data, &fixture->context);
}

static void close_lp(Fixture *fixture) {
    assert_int_equal(fixture->counters.of[COUNT_REBUILDS], 0);
    assert_int_equal(fixture->counters.of[COUNT_FALLBACKS], 0);
    lp_free(fixture->lp);
}

static const Sparse *sparse_of(const Lp *lp) {
    return lp->main.self;
}

static int64_t pivots_to_solve(Fixture *fixture) {
    int64_t before = fixture->counters.of[COUNT_PIVOTS];
    assert_int_equal(lp_solve(fixture->lp, INFINITY), LP_OPTIMAL);
    assert_near(lp_proven_bound(fixture->lp), lp_objective(fixture->lp), 1e-9);
    return fixture->counters.of[COUNT_PIVOTS] - before;
}

static void add_arc(LpData *data, int from, int to) {
    PUSH(data->rows.at[from].terms, (Term){data->columns.count, 1});
    PUSH(data->rows.at[to].terms, (Term){data->columns.count, -1});
    PUSH(data->columns, (LpColumn){0, INFINITY, 1, false});
}

static void add_edge(LpData *data, int one, int other) {
    add_arc(data, one, other);
    add_arc(data, other, one);
}

// In each of some square grids, a unit of flow from every node of the top line to the bottom line,
// at equal costs, so that nearly every pivot has ties. Each grid costs side * (side - 1).
static LpData grid_flows(int side, int grids) {
    LpData data = {0};
    for (int node = 0; node < grids * side * side; node++) {
        int line = node / side % side;
        double supply = (line == 0) - (line == side - 1);
        lp_data_add_row(&data, NULL, 0, supply, supply);
        if (node % side)
            add_edge(&data, node, node - 1);
        if (line)
            add_edge(&data, node, node - side);
    }
    return data;
}

// Covering rows, with five entries in each column.
static LpData random_cover(int rows, Random *random) {
    LpData data = {0};
    for (int i = 0; i < rows; i++)
        lp_data_add_row(&data, NULL, 0, 1 + random_unit(random), INFINITY);
    for (int j = 0; j < 2 * rows; j++) {
        PUSH(data.columns, (LpColumn){0, INFINITY, 1 + random_unit(random), false});
        for (int e = 0, row = j % rows; e < 5; e++) {
            PUSH(data.rows.at[row].terms, (Term){j, 0.5 + random_unit(random)});
            row = (row + random_between(random, 1, rows / 5)) % rows;
        }
    }
    return data;
}

TEST(a_degenerate_network_takes_about_a_pivot_a_row) {
    enum { SIDE = 40, ROWS = SIDE * SIDE };
    Fixture fixture;
    Lp *lp = open_lp(&fixture, ENGINE_SPARSE, grid_flows(SIDE, 1));
    assert_in_range(pivots_to_solve(&fixture), 1, ROWS * 7 / 5);
    assert_near(lp_objective(lp), SIDE * (SIDE - 1), 1e-12);
    close_lp(&fixture);
}

TEST(a_pivot_that_changes_little_costs_less_than_a_pass_over_the_matrix) {
    enum { SIDE = 10, GRIDS = 100 };
    Fixture fixture;
    Lp *lp = open_lp(&fixture, ENGINE_SPARSE, grid_flows(SIDE, GRIDS));
    int64_t pivots = pivots_to_solve(&fixture);
    assert_near(lp_objective(lp), GRIDS * SIDE * (SIDE - 1), 1e-12);
    assert_in_range(sparse_of(lp)->work.done, 1, pivots * sparse_of(lp)->matrix.entries / 8);
    close_lp(&fixture);
}

TEST(steepest_edge_keeps_both_methods_short) {
    enum { ROWS = 300 };
    Random random = {1};
    Fixture fixture;
    Lp *lp = open_lp(&fixture, ENGINE_SPARSE, random_cover(ROWS, &random));
    assert_in_range(pivots_to_solve(&fixture), 1, 3 * ROWS);
    double costs[3 * ROWS] = {0};
    for (int j = 0; j < 2 * ROWS; j++)
        costs[j] = 1 + 3 * random_unit(&random);
    lp_set_costs(lp, costs);
    assert_in_range(pivots_to_solve(&fixture), 1, 3 * ROWS);
    close_lp(&fixture);
}

TEST(one_pivot_flips_all_the_items_that_leave_a_knapsack) {
    Random random = {1};
    LpData data = {0};
    lp_data_add_row(&data, NULL, 0, -INFINITY, 300);
    for (int j = 0; j < 1000; j++) {
        PUSH(data.columns, (LpColumn){0, 1, -1 - random_unit(&random), false});
        PUSH(data.rows.at[0].terms, (Term){j, 0.5 + random_unit(&random)});
    }
    Fixture fixture;
    open_lp(&fixture, ENGINE_SPARSE, data);
    assert_in_range(pivots_to_solve(&fixture), 1, 2);
    close_lp(&fixture);
}

// Forbids the next column in use from `first` on, and returns it.
static int branch(Lp *lp, int first) {
    while (lp_values(lp)[first] < 1e-6)
        first++;
    lp_push(lp);
    lp_tighten(lp, first, 0, 0);
    return first;
}

TEST(strong_branching_keeps_the_parents_factors_and_solution) {
    enum { ROWS = 300, CHILDREN = 100, PIVOTS = 3 };
    Fixture fixture;
    Lp *lp = open_lp(&fixture, ENGINE_SPARSE, random_cover(ROWS, &(Random){2}));
    pivots_to_solve(&fixture);
    double parent = lp_objective(lp);
    int64_t factorisations = sparse_of(lp)->last_serial, interrupted = 0;
    for (int child = 0, j = -1; child < CHILDREN; child++) {
        j = branch(lp, j + 1);
        interrupted += lp_solve_within(lp, INFINITY, PIVOTS) == LP_INTERRUPTED;
        assert_true(lp_objective(lp) > parent);
        assert_near(lp_proven_bound(lp), lp_objective(lp), 1e-9);
        lp_pop(lp);
        assert_int_equal(pivots_to_solve(&fixture), 0);
    }
    assert_true(interrupted > CHILDREN / 2);
    assert_in_range(sparse_of(lp)->last_serial - factorisations, 0, 3);
    close_lp(&fixture);
}

// Without room for factors only the top frame's survive, and the others are made again.
TEST(a_deep_stack_gives_the_same_answers_in_little_memory) {
    enum { ROWS = 200, DEPTH = 80 };
    for (int tight = 0; tight <= 1; tight++) {
        Fixture fixture;
        Lp *lp = open_lp(&fixture, ENGINE_SPARSE, random_cover(ROWS, &(Random){3}));
        fixture.context.stack_bytes = tight;
        double penalties[DEPTH], bounds[DEPTH + 1];
        int columns[DEPTH];
        for (int depth = 0; depth < DEPTH; depth++) {
            pivots_to_solve(&fixture);
            columns[depth] = branch(lp, 4 * depth);
            penalties[depth] = lp_penalty(lp, columns[depth], 0);
            bounds[depth] = lp_objective(lp);
        }
        int kept = 0;
        for (int f = 0; f < KEPT_FACTORS; f++)
            kept += lu_bytes(&sparse_of(lp)->factors[f]) > 0;
        assert_int_equal(kept, tight ? 1 : KEPT_FACTORS);
        for (int depth = DEPTH - 1; depth >= 0; depth--) {
            lp_pop(lp);
            assert_near(lp_penalty(lp, columns[depth], 0), penalties[depth], 1e-8);
            assert_near(lp_prove_move(lp, columns[depth], 0, 1e6), bounds[depth] + penalties[depth],
                        1e-9);
        }
        close_lp(&fixture);
    }
}

static bool stop_at_second_call(void *calls) {
    return ++*(int *)calls == 2;
}

TEST(a_long_solve_can_be_interrupted_and_goes_on_later) {
    Fixture fixture, whole;
    int calls = 0;
    Lp *lp = open_lp(&fixture, ENGINE_SPARSE, random_cover(500, &(Random){4}));
    fixture.context.interrupted = stop_at_second_call;
    fixture.context.owner = &calls;
    open_lp(&whole, ENGINE_SPARSE, random_cover(500, &(Random){4}));
    int64_t pivots = pivots_to_solve(&whole);
    assert_int_equal(lp_solve(lp, INFINITY), LP_INTERRUPTED);
    assert_true(lp_proven_bound(lp) > 0 && lp_proven_bound(lp) < lp_objective(whole.lp));
    assert_in_range(pivots_to_solve(&fixture), 1, pivots - 1);
    assert_near(lp_objective(lp), lp_objective(whole.lp), 1e-10);
    close_lp(&fixture);
    close_lp(&whole);
}

TEST(auto_takes_the_tableau_for_small_and_for_dense_lps) {
    LpContext context = {.engine = ENGINE_AUTO};
    assert_ptr_not_equal(engine_choose(&context, 150, 400, 500), &SPARSE_OPERATIONS);
    assert_ptr_not_equal(engine_choose(&context, 1000, 1000, 500000), &SPARSE_OPERATIONS);
    assert_ptr_equal(engine_choose(&context, 400, 800, 4000), &SPARSE_OPERATIONS);
    assert_ptr_equal(engine_choose(&context, 5000, 5000, 20000000), &SPARSE_OPERATIONS);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_degenerate_network_takes_about_a_pivot_a_row),
        cmocka_unit_test(a_pivot_that_changes_little_costs_less_than_a_pass_over_the_matrix),
        cmocka_unit_test(steepest_edge_keeps_both_methods_short),
        cmocka_unit_test(one_pivot_flips_all_the_items_that_leave_a_knapsack),
        cmocka_unit_test(strong_branching_keeps_the_parents_factors_and_solution),
        cmocka_unit_test(a_deep_stack_gives_the_same_answers_in_little_memory),
        cmocka_unit_test(a_long_solve_can_be_interrupted_and_goes_on_later),
        cmocka_unit_test(auto_takes_the_tableau_for_small_and_for_dense_lps),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
