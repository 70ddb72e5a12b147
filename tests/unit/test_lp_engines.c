// Each engine goes through random changes, and after each solve must agree with a new GLPK LP that
// is built from the test's own record of those changes.
#include "base/numeric.h"
#include "base/random.h"
#include "lp/walk.h"
#include "tests/support/support.h"

#include <math.h>
#include <string.h>

enum { MOST_COLUMNS = 40, MOST_ROWS = 48, MOST_VARIABLES = 88, DEEPEST = 12, STEPS = 80 };
static const Engine LAST_ENGINE = ENGINE_SPARSE;

typedef struct {
    int columns, rows;
    double lower[MOST_VARIABLES], upper[MOST_VARIABLES], cost[MOST_VARIABLES];
    double matrix[MOST_ROWS][MOST_COLUMNS];
    bool cuts_replaced; // bounds proven before that are kept, so may exceed the optimum
} Model;

typedef struct {
    Random random;
    Counters counters;
    LpContext context;
    Lp *lp;
    Model stack[DEEPEST + 1], *model;
    double center[MOST_COLUMNS]; // most rows and bounds admit this point
    uint8_t places[MOST_VARIABLES];
    int placed, optima;
} Trial;

static int draw(Trial *trial, int low, int high) {
    return random_between(&trial->random, low, high);
}

static int variables_of(const Model *model) {
    return model->columns + model->rows;
}

static double activity(const Model *model, int variable, const double *point) {
    double sum = 0;
    for (int j = 0; j < model->columns && variable >= model->columns; j++)
        sum += model->matrix[variable - model->columns][j] * point[j];
    return variable < model->columns ? point[variable] : sum;
}

// Small whole numbers make most vertices degenerate.
static void draw_bounds(Trial *trial, int k) {
    double middle = activity(trial->model, k, trial->center);
    trial->model->lower[k] = draw(trial, 0, 3) ? middle - draw(trial, 0, 3) : -INFINITY;
    trial->model->upper[k] = draw(trial, 0, 2) ? middle + draw(trial, 0, 3) : INFINITY;
}

static void draw_row(Trial *trial, int i) {
    Model *model = trial->model;
    memset(model->matrix[i], 0, sizeof model->matrix[i]);
    for (int left = draw(trial, 0, 6); left > 0; left--)
        model->matrix[i][draw(trial, 0, model->columns - 1)] = draw(trial, -3, 3);
    draw_bounds(trial, model->columns + i);
    model->cost[model->columns + i] = 0;
}

static LpRow row_of(const Model *model, int i) {
    LpRow row = {model->lower[model->columns + i], model->upper[model->columns + i], {0}};
    for (int j = 0; j < model->columns; j++)
        if (model->matrix[i][j] != 0)
            PUSH(row.terms, (Term){j, model->matrix[i][j]});
    return row;
}

static Lp *build(const Model *model, const LpContext *context) {
    LpData data = {0};
    for (int j = 0; j < model->columns; j++)
        PUSH(data.columns, (LpColumn){model->lower[j], model->upper[j], model->cost[j], false});
    for (int i = 0; i < model->rows; i++)
        PUSH(data.rows, row_of(model, i));
    Lp *lp = lp_new(&data, context);
    lp_set_costs(lp, model->cost);
    return lp;
}

static LpStatus solve_anew(const Model *model, double *optimum) {
    Counters counters = {0};
    LpContext context = {.engine = ENGINE_GLPK, .counters = &counters};
    Lp *lp = build(model, &context);
    LpStatus status = lp_solve(lp, INFINITY);
    *optimum = status == LP_OPTIMAL     ? lp_objective(lp)
               : status == LP_UNBOUNDED ? -INFINITY
                                        : INFINITY;
    lp_free(lp);
    assert_int_not_equal(status, LP_FAILED);
    return status;
}

static void check_point(const Trial *trial) {
    const Model *model = trial->model;
    const double *values = lp_values(trial->lp);
    double objective = 0;
    for (int k = 0; k < variables_of(model); k++) {
        assert_near(values[k], activity(model, k, values), 1e-8);
        assert_near(values[k], clamp(values[k], model->lower[k], model->upper[k]), 1e-8);
        objective += model->cost[k] * values[k];
    }
    assert_near(lp_objective(trial->lp), objective, 1e-8);
}

static void check_ray(const Trial *trial) {
    const Model *model = trial->model;
    const double *ray = lp_ray(trial->lp);
    double slope = 0;
    for (int k = 0; k < variables_of(model); k++) {
        assert_near(ray[k], activity(model, k, ray), 1e-8);
        assert_true(fabs(ray[k]) < 1e-8 || isinf(ray[k] > 0 ? model->upper[k] : model->lower[k]));
        slope += model->cost[k] * ray[k];
    }
    assert_true(slope < 0);
}

static void check_row_multipliers(Trial *trial, int variable) {
    const Model *model = trial->model;
    double by_row[MOST_ROWS];
    assert_int_equal(lp_row_multipliers(trial->lp, variable, by_row),
                     lp_is_basic(trial->lp, variable));
    for (int k = 0; k < variables_of(model) && lp_is_basic(trial->lp, variable); k++) {
        double coefficient = k < model->columns ? 0 : -by_row[k - model->columns];
        for (int i = 0; i < model->rows && k < model->columns; i++)
            coefficient += by_row[i] * model->matrix[i][k];
        if (lp_is_basic(trial->lp, k))
            assert_near(coefficient, k == variable, 1e-8);
    }
}

// What the reduced cost and the ratio test claim for a move must hold for the LP with that move.
static void check_move(Trial *trial, int k, double optimum) {
    Model moved = *trial->model;
    LpProof proof = lp_proof(trial->lp);
    assert_near(proof.value, optimum, 1e-7);
    double slope = k < moved.columns ? proof.slopes[k] : proof.row_slopes[k - moved.columns];
    double distance = slope > 0 ? 0.5 : -0.5, target = lp_values(trial->lp)[k] + distance, truth;
    *(distance > 0 ? &moved.lower[k] : &moved.upper[k]) = target;
    solve_anew(&moved, &truth);
    truth += 1e-7 * (1 + fabs(truth));
    assert_true(proof.value + slope * distance <= truth);
    assert_true(isinf(truth) || optimum + lp_penalty(trial->lp, k, target) <= truth);
    assert_true(moved.cuts_replaced || lp_prove_move(trial->lp, k, target, optimum + 100) <= truth);
}

static void check_optimum(Trial *trial, double optimum) {
    trial->optima++;
    check_point(trial);
    assert_near(lp_objective(trial->lp), optimum, 1e-7);
    assert_true(lp_proven_bound(trial->lp) >= optimum - 1e-7 * (1 + fabs(optimum)));
    int variable = draw(trial, 0, variables_of(trial->model) - 1);
    check_row_multipliers(trial, variable);
    check_move(trial, variable, optimum);
}

static void solve(Trial *trial) {
    double optimum;
    LpStatus truth = solve_anew(trial->model, &optimum);
    double cutoff =
        isfinite(optimum) && !draw(trial, 0, 3) ? optimum + draw(trial, -2, 1) + 0.5 : INFINITY;
    int pivots = draw(trial, 0, 3) ? INT32_MAX : draw(trial, 0, 3);
    int64_t before = trial->counters.of[COUNT_PIVOTS];
    LpStatus status = lp_solve_within(trial->lp, cutoff, pivots);
    assert_true(trial->counters.of[COUNT_PIVOTS] - before <= pivots);
    if (trial->model->cuts_replaced && status >= LP_CUTOFF)
        return;
    assert_true(trial->model->cuts_replaced || isinf(optimum) ||
                lp_proven_bound(trial->lp) <= optimum + 1e-7 * (1 + fabs(optimum)));
    if (status == LP_INTERRUPTED && pivots < INT32_MAX)
        return;
    assert_int_equal(status, truth == LP_OPTIMAL && optimum >= cutoff ? LP_CUTOFF : truth);
    if (status == LP_OPTIMAL)
        check_optimum(trial, optimum);
    if (status == LP_UNBOUNDED) {
        check_point(trial);
        check_ray(trial);
    }
}

static void push(Trial *trial) {
    if (trial->model == trial->stack + DEEPEST)
        return;
    trial->model[1] = trial->model[0];
    trial->model++;
    lp_push(trial->lp);
}

static void pop(Trial *trial) {
    if (trial->model == trial->stack)
        return;
    trial->model--;
    lp_pop(trial->lp);
    size_t bytes = (size_t)variables_of(trial->model) * sizeof(double);
    assert_int_equal(lp_data(trial->lp)->rows.count, trial->model->rows);
    assert_memory_equal(lp_lower(trial->lp), trial->model->lower, bytes);
    assert_memory_equal(lp_upper(trial->lp), trial->model->upper, bytes);
}

// Only under a push may the center be cut off, so that most LPs stay feasible.
static void tighten(Trial *trial) {
    Model *model = trial->model;
    int k = draw(trial, 0, variables_of(model) - 1);
    double bound = activity(model, k, trial->center) + (model > trial->stack) * draw(trial, -1, 1);
    bound = clamp(bound, model->lower[k], model->upper[k]);
    *(draw(trial, 0, 1) ? &model->lower[k] : &model->upper[k]) = bound;
    lp_tighten(trial->lp, k, model->lower[k], model->upper[k]);
}

// A fixed variable if there is one, since engines take the least care of those.
static void set_bounds(Trial *trial) {
    Model *model = trial->model;
    int k = draw(trial, 0, variables_of(model) - 1);
    for (int other = 0; other < k; other++)
        k = model->lower[other] == model->upper[other] && draw(trial, 0, 1) ? other : k;
    draw_bounds(trial, k);
    lp_set_bounds(trial->lp, k, model->lower[k], model->upper[k]);
}

static void change_costs(Trial *trial) {
    Model *model = trial->model;
    for (int left = draw(trial, 1, 8); left > 0; left--)
        model->cost[draw(trial, 0, variables_of(model) - 1)] = draw(trial, -3, 3);
    lp_set_costs(trial->lp, model->cost);
}

static void add_rows(Trial *trial) {
    Model *model = trial->model;
    LpRow rows[3];
    int count = 0;
    for (int wanted = draw(trial, 1, 3); count < wanted && model->rows < MOST_ROWS; count++) {
        draw_row(trial, model->rows);
        rows[count] = row_of(model, model->rows++);
    }
    lp_add_rows(trial->lp, rows, count);
    while (count)
        free(rows[--count].terms.at);
}

static void replace_row(Trial *trial) {
    Model *model = trial->model;
    int i = draw(trial, 0, model->rows - 1), k = model->columns + i;
    if (model == trial->stack || !model->rows || !lp_is_basic(trial->lp, k) || model->cost[k] != 0)
        return;
    draw_row(trial, i);
    LpRow row = row_of(model, i);
    lp_replace_row(trial->lp, i, &row.terms, row.lower, row.upper);
    model->cuts_replaced = true;
    free(row.terms.at);
}

static void remove_rows(Trial *trial) {
    while (trial->model > trial->stack)
        pop(trial);
    Model *model = trial->model;
    bool doomed[MOST_ROWS], only_basic = draw(trial, 0, 1);
    int kept = 0;
    for (int i = 0, k = model->columns; i < model->rows; i++, k++) {
        doomed[i] = !draw(trial, 0, 5) && (!only_basic || lp_is_basic(trial->lp, k));
        if (doomed[i])
            continue;
        memmove(model->matrix[kept], model->matrix[i], sizeof model->matrix[i]);
        model->lower[model->columns + kept] = model->lower[k];
        model->upper[model->columns + kept] = model->upper[k];
        model->cost[model->columns + kept++] = model->cost[k];
    }
    model->rows = kept;
    lp_remove_rows(trial->lp, doomed);
}

// A stored basis may be of other rows by now, and so of the wrong size or singular.
static void swap_basis(Trial *trial) {
    uint8_t now[MOST_VARIABLES] = {0};
    lp_get_basis(trial->lp, now);
    lp_set_basis(trial->lp, trial->placed++ ? trial->places : now, draw(trial, 0, 1));
    memcpy(trial->places, now, sizeof now);
    int basic = 0;
    for (int k = 0; k < variables_of(trial->model); k++)
        basic += lp_is_basic(trial->lp, k);
    assert_int_equal(basic, trial->model->rows);
}

// From an optimum under other costs, each step must keep the point feasible and gain what it said.
static void walk(Trial *trial) {
    if (lp_solve(trial->lp, INFINITY) != LP_OPTIMAL)
        return;
    change_costs(trial);
    lp_begin_walk(trial->lp);
    for (int k = 0; k < variables_of(trial->model); k++) {
        double gain = lp_gain(trial->lp, k), before = lp_objective(trial->lp);
        double length = gain > 0 ? lp_step(trial->lp, k) : 0;
        assert_near(lp_objective(trial->lp), isinf(length) ? before : before - gain * length, 1e-7);
    }
    check_point(trial);
}

static void start(Trial *trial, Engine engine, int seed) {
    *trial = (Trial){.random = {(uint64_t)seed},
                     .context = {.engine = engine, .counters = &trial->counters},
                     .model = trial->stack};
    Model *model = trial->model;
    model->columns = draw(trial, 1, seed % 2 ? 8 : MOST_COLUMNS);
    model->rows = draw(trial, 0, model->columns);
    for (int j = 0; j < model->columns; j++) {
        trial->center[j] = draw(trial, -2, 2);
        draw_bounds(trial, j);
        model->cost[j] = draw(trial, -3, 3);
        if (isinf(model->cost[j] > 0 ? model->lower[j] : model->upper[j]) && draw(trial, 0, 9))
            model->cost[j] = 0;
    }
    for (int i = 0; i < model->rows; i++)
        draw_row(trial, i);
    trial->lp = build(model, &trial->context);
}

TEST(every_engine_agrees_with_a_new_lp_after_any_changes) {
    static void (*const moves[])(Trial *) = {
        solve,    solve,       solve,      solve,      solve,     solve,        push,
        push,     push,        pop,        pop,        tighten,   tighten,      tighten,
        tighten,  tighten,     tighten,    tighten,    walk,      change_costs, add_rows,
        add_rows, replace_row, swap_basis, set_bounds, set_bounds};
    enum { SEEDS = 300 };
    Trial *trial = NEW(Trial, 1);
    for (Engine engine = ENGINE_TABLEAU; engine <= LAST_ENGINE; engine++) {
        int64_t optima = 0, repairs = 0;
        for (int seed = 0; seed < SEEDS; seed++) {
            start(trial, engine, seed);
            for (int step = 1; step <= STEPS; step++)
                (step % 30 ? moves[draw(trial, 0, COUNT_OF(moves) - 1)] : remove_rows)(trial);
            optima += trial->optima;
            repairs += trial->counters.of[COUNT_REBUILDS] + trial->counters.of[COUNT_FALLBACKS];
            lp_free(trial->lp);
        }
        assert_true(optima > 4 * SEEDS);
        assert_int_equal(repairs, 0);
    }
    free(trial);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_engine_agrees_with_a_new_lp_after_any_changes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
