// The factors against the matrix that they stand for: every solve must leave no residual.
#include "base/numeric.h"
#include "base/random.h"
#include "lp/sparse/lu.h"
#include "tests/support/support.h"

#include <string.h>

enum { MOST_ROWS = 150, COLUMNS_PER_ROW = 3, MOST_VARIABLES = MOST_ROWS * (COLUMNS_PER_ROW + 1) };

typedef struct {
    Random random;
    int rows, variables;
    Compressed matrix;
    bool basic[MOST_VARIABLES];
    Lu lu;
    LuWork work;
    Solved solved;
} Fixture;

static int draw(Fixture *fixture, int low, int high) {
    return random_between(&fixture->random, low, high);
}

// Whole entries of one size cancel exactly, as those of a network do.
static void open_fixture(Fixture *fixture, int seed, int rows, int per_column) {
    *fixture = (Fixture){.random = {(uint64_t)seed}, .rows = rows};
    fixture->variables = rows * (COLUMNS_PER_ROW + 1);
    LpData data = {0};
    for (int i = 0; i < rows; i++)
        lp_data_add_row(&data, NULL, 0, 0, 0);
    for (int j = 0; j < rows * COLUMNS_PER_ROW; j++) {
        PUSH(data.columns, (LpColumn){0});
        for (int left = draw(fixture, 1, per_column); left > 0; left--) {
            TermList *terms = &data.rows.at[draw(fixture, 0, rows - 1)].terms;
            double size = seed % 2 ? 1 : 0.25 + random_unit(&fixture->random);
            if (!terms->count || terms->at[terms->count - 1].variable != j)
                PUSH(*terms, (Term){j, draw(fixture, 0, 1) ? size : -size});
        }
    }
    compressed_load_columns(&fixture->matrix, &data);
    lp_data_free(&data);
    fixture->work.kernel = kernel_choose(SIMD_AUTO);
    lu_work_fit(&fixture->work, rows, fixture->variables);
    solved_resize(&fixture->solved, rows);
}

static void close_fixture(Fixture *fixture) {
    compressed_free(&fixture->matrix);
    lu_free(&fixture->lu);
    lu_work_free(&fixture->work);
    solved_free(&fixture->solved);
}

static bool factorise(Fixture *fixture) {
    int listed[MOST_VARIABLES], count = 0;
    for (int k = 0; k < fixture->variables; k++)
        if (fixture->basic[k])
            listed[count++] = k;
    bool regular =
        lu_factorise(&fixture->lu, &fixture->work, &fixture->matrix, fixture->rows, listed, count);
    memset(fixture->basic, 0, sizeof fixture->basic);
    for (int slot = 0; slot < fixture->rows; slot++) {
        assert_false(fixture->basic[fixture->lu.variable_of_slot[slot]]);
        fixture->basic[fixture->lu.variable_of_slot[slot]] = true;
    }
    return regular;
}

static int draw_variable(Fixture *fixture, bool basic) {
    int variable;
    do
        variable = draw(fixture, 0, fixture->variables - 1);
    while (fixture->basic[variable] != basic);
    return variable;
}

// The second lane gets twice the first, so that it must have the same entries.
static void check_ftran(Fixture *fixture, int variable) {
    Packed column = compressed_line(&fixture->matrix, variable);
    double twice[MOST_ROWS], residual[MOST_ROWS] = {0}, largest = 1;
    for (int e = 0; e < column.count; e++)
        twice[e] = 2 * (residual[column.index[e]] = column.value[e]);
    lu_ftran(&fixture->lu, &fixture->work, column, (Packed){column.index, column.count, twice},
             &fixture->solved, true);
    Packed x = fixture->solved.first;
    for (int e = 0; e < x.count; e++)
        largest = greater(largest, fabs(x.value[e]));
    for (int e = 0; e < x.count; e++) {
        assert_true(fixture->basic[x.index[e]]);
        assert_near(fixture->solved.second[e], 2 * x.value[e], 1e-9 * largest);
        Packed own = compressed_line(&fixture->matrix, x.index[e]);
        for (int t = 0; t < own.count; t++)
            residual[own.index[t]] -= x.value[e] * own.value[t];
    }
    for (int i = 0; i < fixture->rows; i++)
        assert_near(residual[i], 0, 1e-9 * largest);
}

static void check_btran(Fixture *fixture, int variable) {
    int units[] = {variable, draw_variable(fixture, true)};
    lu_btran(&fixture->lu, &fixture->work, (Packed){units, 1, &(double){1}},
             (Packed){units + 1, 1, &(double){1}}, &fixture->solved, true);
    for (int lane = 0; lane < 2; lane++) {
        double y[MOST_ROWS] = {0}, largest = 1;
        const double *values = lane ? fixture->solved.second : fixture->solved.first.value;
        for (int e = 0; e < fixture->solved.first.count; e++)
            largest = greater(largest, fabs(y[fixture->solved.first.index[e]] = values[e]));
        for (int k = 0; k < fixture->variables; k++) {
            Packed column = compressed_line(&fixture->matrix, k);
            double product = 0;
            for (int e = 0; e < column.count; e++)
                product += y[column.index[e]] * column.value[e];
            if (fixture->basic[k])
                assert_near(product, k == units[lane], 1e-9 * largest);
        }
    }
}

// On the column's largest entry, which keeps the bases far from singular.
static void update(Fixture *fixture) {
    int entering = draw_variable(fixture, false), best = 0;
    check_ftran(fixture, entering);
    Packed x = fixture->solved.first;
    for (int e = 0; e < x.count; e++)
        best = fabs(x.value[e]) > fabs(x.value[best]) ? e : best;
    int leaving = x.index[best];
    double pivot = x.value[best];
    check_btran(fixture, leaving);
    lu_update(&fixture->lu, &fixture->work, leaving, entering, pivot);
    fixture->basic[leaving] = false;
    fixture->basic[entering] = true;
}

TEST(updates_rewinds_and_new_factors_all_solve_with_their_basis) {
    enum { SEEDS = 40, ROUNDS = 6 };
    int with_dense_end = 0, with_nucleus = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
        Fixture fixture;
        open_fixture(&fixture, seed, 1 + seed * (MOST_ROWS - 1) / SEEDS, 2 + seed % 7);
        assert_false(factorise(&fixture));
        for (int round = 0; round < ROUNDS; round++) {
            for (int left = draw(&fixture, 0, 60); left > 0; left--)
                update(&fixture);
            bool kept[MOST_VARIABLES];
            memcpy(kept, fixture.basic, sizeof kept);
            int updates = fixture.lu.updates;
            for (int left = draw(&fixture, 1, 20); left > 0; left--)
                update(&fixture);
            lu_rewind(&fixture.lu, updates);
            memcpy(fixture.basic, kept, sizeof kept);
            update(&fixture);
            assert_true(factorise(&fixture));
            with_dense_end += fixture.lu.dense.size > 0;
            with_nucleus += fixture.lu.lower.entries > 0;
        }
        close_fixture(&fixture);
    }
    assert_true(with_dense_end > SEEDS && with_nucleus > with_dense_end);
}

TEST(any_set_of_columns_is_mended_into_a_basis) {
    for (int seed = 0; seed < 200; seed++) {
        Fixture fixture;
        open_fixture(&fixture, seed, 1 + seed % 60, 2 + seed % 9);
        for (int left = draw(&fixture, 0, 2 * fixture.rows); left > 0; left--)
            fixture.basic[draw_variable(&fixture, false)] = true;
        bool offered[MOST_VARIABLES];
        memcpy(offered, fixture.basic, sizeof offered);
        factorise(&fixture);
        // Each column that was left out depends on the offered ones that stayed.
        for (int k = 0; k < fixture.variables; k++) {
            if (!offered[k] || fixture.basic[k])
                continue;
            check_ftran(&fixture, k);
            for (int e = 0; e < fixture.solved.first.count; e++)
                assert_true(offered[fixture.solved.first.index[e]] ||
                            fabs(fixture.solved.first.value[e]) < 1e-7);
        }
        check_btran(&fixture, draw_variable(&fixture, true));
        assert_true(factorise(&fixture));
        close_fixture(&fixture);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(updates_rewinds_and_new_factors_all_solve_with_their_basis),
        cmocka_unit_test(any_set_of_columns_is_mended_into_a_basis),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
