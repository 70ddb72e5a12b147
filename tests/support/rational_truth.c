// The same argument as in brute_force.c. Each set of tight planes gives one linear system.
#include "tests/support/rational_truth.h"

#include "base/matrix.h"
#include "model/products.h"

#include <assert.h>
#include <math.h>

enum { MOST_VARIABLES = 12, MOST_PLANES = 48 };
static const double BOX = 1e60; // beyond every vertex

typedef struct {
    const Problem *problem;
    int size, reach, plane_count, integers;
    Matrix planes; // normal'z >= the last entry; the integers' equations come last
    bool followers[MOST_PLANES], curved, found;
    Matrix form;  // the objective as minimised is (z, 1)' form (z, 1)
    Matrix point; // (z, 1)
    int tight[MOST_VARIABLES];
    mpq_t best, sum, term;
} Search;

static void add_plane(Search *search, const TermList *terms, int side, double bound, bool own) {
    if (isinf(bound))
        return;
    assert(search->plane_count < MOST_PLANES - MOST_VARIABLES);
    int p = search->plane_count++;
    search->followers[p] = own;
    rational_from(matrix_at(&search->planes, p, search->size), side * bound);
    for (int t = 0; t < terms->count; t++)
        rational_from(matrix_at(&search->planes, p, terms->at[t].variable),
                      side * terms->at[t].coefficient);
}

static void add_planes(Search *search, double box) {
    for (int j = 0; j < search->size; j++) {
        const Variable *variable = &search->problem->variables.at[j];
        TermList unit = {&(Term){j, 1}, 1, 1};
        bool follows = variable->level == FOLLOWER;
        if (variable->integer)
            continue;
        add_plane(search, &unit, 1, fmax(variable->lower, -box), follows && variable->lower > -box);
        add_plane(search, &unit, -1, fmin(variable->upper, box), follows && variable->upper < box);
    }
    for (int i = 0; i < search->problem->rows.count; i++) {
        const Row *row = &search->problem->rows.at[i];
        add_plane(search, &row->terms, 1, row->lower, row->level == FOLLOWER);
        add_plane(search, &row->terms, -1, row->upper, row->level == FOLLOWER);
    }
}

// Half goes to each side of the diagonal.
static void add_monomial(Search *search, double weight, Term first, Term second) {
    rational_from(search->sum, search->problem->objective.sense * weight);
    mpq_div_2exp(search->sum, search->sum, 1);
    rational_from(search->term, first.coefficient);
    mpq_mul(search->sum, search->sum, search->term);
    rational_from(search->term, second.coefficient);
    rational_add_product(matrix_at(&search->form, first.variable, second.variable), search->sum,
                         search->term);
    rational_add_product(matrix_at(&search->form, second.variable, first.variable), search->sum,
                         search->term);
}

static Term term_or_constant(const Search *search, const Summands *factor, int t) {
    return t < factor->terms.count ? factor->terms.at[t] : (Term){search->size, factor->constant};
}

static void read_objective(Search *search) {
    const Problem *problem = search->problem;
    Term one = {search->size, 1};
    add_monomial(search, problem->objective.constant, one, one);
    for (int j = 0; j < search->size; j++)
        add_monomial(search, problem->variables.at[j].cost[LEADER], (Term){j, 1}, one);
    Products products;
    products_of(&problem->objective.nonlinear, &products);
    search->curved = products.count > 0;
    for (int p = 0; p < products.count; p++) {
        const Summands *factor = products.at[p].factor;
        for (int a = 0; a <= factor[0].terms.count; a++)
            for (int b = 0; b <= factor[1].terms.count; b++)
                add_monomial(search, products.at[p].weight, term_or_constant(search, factor, a),
                             term_or_constant(search, factor + 1, b));
    }
    products_free(&products);
}

static bool solve_into_point(Search *search, Matrix *system) {
    int row_of[2 * MOST_VARIABLES];
    bool used[2 * MOST_VARIABLES] = {0};
    for (int c = 0; c < system->rows; c++) {
        int r = 0;
        while (r < system->rows && (used[r] || !mpq_sgn(matrix_at(system, r, c))))
            r++;
        if (r == system->rows)
            return false;
        matrix_pivot(system, r, c);
        used[row_of[c] = r] = true;
    }
    for (int j = 0; j < search->size && j < system->rows; j++)
        mpq_set(matrix_at(&search->point, 0, j), matrix_at(system, row_of[j], system->rows));
    return true;
}

static bool find_stationary_point(Search *search, int count) {
    int n = search->size, unknowns = count == n ? n : n + count;
    Matrix system = matrix_new(unknowns, unknowns + 1);
    for (int t = 0; t < count; t++)
        for (int j = 0; j <= n; j++) {
            mpq_ptr entry = matrix_at(&search->planes, search->tight[t], j);
            mpq_set(matrix_at(&system, t, j < n ? j : unknowns), entry);
            if (count < n && j < n)
                mpq_set(matrix_at(&system, count + j, n + t), entry);
        }
    for (int j = 0; j < n && count < n; j++) {
        for (int k = 0; k < n; k++)
            mpq_set(matrix_at(&system, count + j, k), matrix_at(&search->form, j, k));
        mpq_neg(matrix_at(&system, count + j, unknowns), matrix_at(&search->form, j, n));
    }
    bool solved = solve_into_point(search, &system);
    matrix_free(&system);
    return solved;
}

static int sign_of_slack(Search *search, int plane) {
    mpq_neg(search->sum, matrix_at(&search->planes, plane, search->size));
    for (int j = 0; j < search->size; j++)
        rational_add_product(search->sum, matrix_at(&search->planes, plane, j),
                             matrix_at(&search->point, 0, j));
    return mpq_sgn(search->sum);
}

static bool follower_is_optimal(Search *search) {
    const Problem *problem = search->problem;
    Matrix cone = matrix_new(search->size + 1, search->plane_count + 1);
    for (int j = 0; j < search->size; j++) {
        if (problem->variables.at[j].level != FOLLOWER)
            continue;
        for (int p = 0; p < search->plane_count; p++)
            if (search->followers[p] && !sign_of_slack(search, p))
                mpq_set(matrix_at(&cone, j, p), matrix_at(&search->planes, p, j));
        rational_from(matrix_at(&cone, j, search->plane_count),
                      level_objective(problem, FOLLOWER)->sense *
                          problem->variables.at[j].cost[FOLLOWER]);
    }
    bool optimal = matrix_cone_holds(&cone);
    matrix_free(&cone);
    return optimal;
}

static void try_point(Search *search, int count) {
    if (!find_stationary_point(search, count))
        return;
    for (int p = 0; p < search->plane_count; p++)
        if (sign_of_slack(search, p) < 0)
            return;
    mpq_t value;
    mpq_init(value);
    for (int j = 0; j <= search->size; j++)
        for (int k = 0; k <= search->size; k++) {
            mpq_mul(search->term, matrix_at(&search->point, 0, j), matrix_at(&search->point, 0, k));
            rational_add_product(value, search->term, matrix_at(&search->form, j, k));
        }
    if ((!search->found || mpq_cmp(value, search->best) < 0) && follower_is_optimal(search)) {
        mpq_set(search->best, value);
        search->found = true;
    }
    mpq_clear(value);
}

static void choose_planes(Search *search, int count, int first) {
    if (count == search->size || search->curved)
        try_point(search, count);
    for (int p = first; p < search->plane_count && count < search->size; p++) {
        search->tight[count] = p;
        choose_planes(search, count + 1, p + 1);
    }
}

static void fix_integers(Search *search, int j, int count) {
    while (j < search->size && !search->problem->variables.at[j].integer)
        j++;
    if (j == search->size) {
        choose_planes(search, count, 0);
        return;
    }
    const Variable *variable = &search->problem->variables.at[j];
    int plane = search->tight[count] = MOST_PLANES - 1 - j;
    mpq_set_si(matrix_at(&search->planes, plane, j), 1, 1);
    for (int value = (int)fmax(variable->lower, -search->reach);
         value <= fmin(variable->upper, search->reach); value++) {
        mpq_set_si(matrix_at(&search->planes, plane, search->size), value, 1);
        fix_integers(search, j + 1, count + 1);
    }
}

static double best_within(const Problem *problem, int reach, double box) {
    int size = problem->variables.count;
    assert(size <= MOST_VARIABLES);
    Search search = {.problem = problem,
                     .size = size,
                     .reach = reach,
                     .planes = matrix_new(MOST_PLANES, size + 1),
                     .form = matrix_new(size + 1, size + 1),
                     .point = matrix_new(1, size + 1)};
    mpq_inits(search.best, search.sum, search.term, NULL);
    mpq_set_si(matrix_at(&search.point, 0, size), 1, 1);
    read_objective(&search);
    add_planes(&search, box);
    fix_integers(&search, 0, 0);
    double best = search.found ? rational_value(search.best) : INFINITY;
    mpq_clears(search.best, search.sum, search.term, NULL);
    matrix_free(&search.planes);
    matrix_free(&search.form);
    matrix_free(&search.point);
    return best;
}

// Only the box stops a value this low.
Truth rational_truth(const Problem *problem, int reach) {
    double best = best_within(problem, reach, BOX);
    if (isinf(best) || best < -pow(BOX, 0.75))
        return (Truth){isinf(best) ? STATUS_INFEASIBLE : STATUS_UNBOUNDED, NAN};
    return (Truth){STATUS_OPTIMAL, problem->objective.sense * best};
}
