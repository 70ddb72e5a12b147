#include "verify/exact.h"

#include "base/matrix.h"
#include "model/products.h"
#include "verify/activity.h"

#include <math.h>
#include <stdio.h>

static const double MOST_ENTRIES = 2e7;

// side * terms >= side * bound: one side of a row, or one bound of a variable.
typedef struct {
    TermList terms;
    Term own; // the one term of a bound
    double side, bound;
    double slack; // at the given point, in units of what the tolerance allows
    const char *name;
    bool followers, tight;
} Side;

typedef struct {
    const Problem *problem;
    LIST(Side) sides;
    Matrix point; // one row
    ExactVerdict verdict;
} Exact;

static TermList terms_of(Side *side) {
    return side->terms.at ? side->terms : (TermList){&side->own, side->own.coefficient != 0, 1};
}

static void add_sides(Exact *exact, Side side, double lower, double upper, const double *point,
                      double tolerance) {
    TermList terms = terms_of(&side);
    Activity sum = activity_of(exact->problem, &terms, point);
    for (int sign = -1; sign <= 1; sign += 2) {
        side.side = sign;
        side.bound = sign > 0 ? lower : upper;
        side.slack = (double)fabsl(sum.value - side.bound) / activity_allowance(&sum, tolerance);
        if (isfinite(side.bound))
            PUSH(exact->sides, side);
    }
}

static int by_slack(const void *a, const void *b) {
    return (((const Side *)a)->slack > ((const Side *)b)->slack) -
           (((const Side *)a)->slack < ((const Side *)b)->slack);
}

static void list_sides(Exact *exact, const double *point, double tolerance) {
    const Problem *problem = exact->problem;
    for (int j = 0; j < problem->variables.count; j++) {
        const Variable *variable = &problem->variables.at[j];
        add_sides(
            exact,
            (Side){.own = {j, 1}, .name = variable->name, .followers = variable->level == FOLLOWER},
            variable->lower, variable->upper, point, tolerance);
    }
    for (int i = 0; i < problem->rows.count; i++) {
        const Row *row = &problem->rows.at[i];
        add_sides(
            exact,
            (Side){.terms = row->terms, .name = row->name, .followers = row->level == FOLLOWER},
            row->lower, row->upper, point, tolerance);
    }
    if (exact->sides.count)
        qsort(exact->sides.at, (size_t)exact->sides.count, sizeof(Side), by_slack);
}

// Integer variables, and those exactly on a bound, are known before any equation is solved.
static int number_unknowns(const Exact *exact, const double *point, int *unknown) {
    int count = 0;
    for (int j = 0; j < exact->problem->variables.count; j++) {
        const Variable *variable = &exact->problem->variables.at[j];
        rational_from(matrix_at(&exact->point, 0, j),
                      variable->integer ? round(point[j]) : point[j]);
        unknown[j] = variable->integer || point[j] == variable->lower || point[j] == variable->upper
                         ? -1
                         : count++;
    }
    return count;
}

// bound - terms, at the exact point as it stands.
static void shortfall(const Exact *exact, Side *side, mpq_t result) {
    TermList terms = terms_of(side);
    mpq_t coefficient;
    mpq_init(coefficient);
    rational_from(result, side->bound);
    for (int t = 0; t < terms.count; t++) {
        rational_from(coefficient, -terms.at[t].coefficient);
        rational_add_product(result, coefficient,
                             matrix_at(&exact->point, 0, terms.at[t].variable));
    }
    mpq_clear(coefficient);
}

// The equations are for the step from the given point, the tightest first. One that depends on
// earlier ones is passed over, and an unknown that none decides stays where it is.
static void move_to_vertex(Exact *exact, const int *unknown, int unknowns, int equations) {
    Matrix system = matrix_new(equations, unknowns + 1);
    int *solves = NEW(int, equations);
    for (int r = 0; r < equations; r++) {
        TermList terms = terms_of(&exact->sides.at[r]);
        for (int t = 0; t < terms.count; t++)
            if (unknown[terms.at[t].variable] >= 0)
                rational_from(matrix_at(&system, r, unknown[terms.at[t].variable]),
                              terms.at[t].coefficient);
        shortfall(exact, &exact->sides.at[r], matrix_at(&system, r, unknowns));
    }
    for (int r = 0; r < equations; r++) {
        double largest = 0;
        solves[r] = -1;
        for (int c = 0; c < unknowns; c++)
            if (fabs(mpq_get_d(matrix_at(&system, r, c))) > largest) {
                largest = fabs(mpq_get_d(matrix_at(&system, r, c)));
                solves[r] = c;
            }
        if (solves[r] >= 0)
            matrix_pivot(&system, r, solves[r]);
    }
    for (int j = 0; j < exact->problem->variables.count; j++)
        for (int r = 0; unknown[j] >= 0 && r < equations; r++)
            if (solves[r] == unknown[j])
                mpq_add(matrix_at(&exact->point, 0, j), matrix_at(&exact->point, 0, j),
                        matrix_at(&system, r, unknowns));
    free(solves);
    matrix_free(&system);
}

static bool is_feasible(Exact *exact) {
    mpq_t gap;
    mpq_init(gap);
    for (int s = 0; s < exact->sides.count && !*exact->verdict.fault; s++) {
        Side *side = &exact->sides.at[s];
        shortfall(exact, side, gap);
        side->tight = mpq_sgn(gap) == 0;
        if (side->side * mpq_sgn(gap) > 0)
            snprintf(exact->verdict.fault, sizeof exact->verdict.fault,
                     "the exact point breaks '%s' by %.3g", side->name, fabs(mpq_get_d(gap)));
    }
    mpq_clear(gap);
    return !*exact->verdict.fault;
}

// It is, if and only if its cost is in the cone of its tight inequalities.
static bool follower_is_optimal(Exact *exact) {
    const Problem *problem = exact->problem;
    int *row_of = NEW(int, problem->variables.count), rows = 0, columns = 0;
    for (int j = 0; j < problem->variables.count; j++)
        row_of[j] = problem->variables.at[j].level == FOLLOWER ? rows++ : -1;
    for (int s = 0; s < exact->sides.count; s++)
        columns += exact->sides.at[s].tight && exact->sides.at[s].followers;
    Matrix cone = matrix_new(rows + 1, columns + 1);
    for (int s = 0, c = 0; s < exact->sides.count; s++) {
        Side *side = &exact->sides.at[s];
        TermList terms = terms_of(side);
        for (int t = 0; side->tight && side->followers && t < terms.count; t++)
            if (row_of[terms.at[t].variable] >= 0)
                rational_from(matrix_at(&cone, row_of[terms.at[t].variable], c),
                              side->side * terms.at[t].coefficient);
        c += side->tight && side->followers;
    }
    for (int j = 0; j < problem->variables.count; j++)
        if (row_of[j] >= 0)
            rational_from(matrix_at(&cone, row_of[j], columns),
                          level_objective(problem, FOLLOWER)->sense *
                              problem->variables.at[j].cost[FOLLOWER]);
    bool optimal = matrix_cone_holds(&cone);
    if (!optimal)
        snprintf(exact->verdict.fault, sizeof exact->verdict.fault,
                 "the follower can do better than the exact point");
    matrix_free(&cone);
    free(row_of);
    return optimal;
}

static void factor_value(const Exact *exact, const Summands *factor, mpq_t value) {
    Side side = {.terms = factor->terms, .bound = -factor->constant};
    shortfall(exact, &side, value);
    mpq_neg(value, value);
}

static void add_quadratic_part(const Exact *exact, mpq_t objective) {
    Products products;
    products_of(&exact->problem->objective.nonlinear, &products);
    mpq_t first, second;
    mpq_inits(first, second, NULL);
    for (int p = 0; p < products.count; p++) {
        factor_value(exact, &products.at[p].factor[0], first);
        factor_value(exact, &products.at[p].factor[1], second);
        mpq_mul(first, first, second);
        rational_from(second, products.at[p].weight);
        rational_add_product(objective, first, second);
    }
    mpq_clears(first, second, NULL);
    products_free(&products);
}

static void measure(Exact *exact, const double *point) {
    const Problem *problem = exact->problem;
    ExactVerdict *verdict = &exact->verdict;
    mpq_t objective, cost;
    mpq_inits(objective, cost, NULL);
    rational_from(objective, problem->objective.constant);
    for (int j = 0; j < problem->variables.count; j++) {
        rational_from(cost, problem->variables.at[j].cost[LEADER]);
        rational_add_product(objective, cost, matrix_at(&exact->point, 0, j));
        verdict->distance =
            fmax(verdict->distance, fabs(mpq_get_d(matrix_at(&exact->point, 0, j)) - point[j]));
    }
    add_quadratic_part(exact, objective);
    verdict->objective_value = mpq_get_d(objective);
    verdict->objective = NEW(char, mpz_sizeinbase(mpq_numref(objective), 10) +
                                       mpz_sizeinbase(mpq_denref(objective), 10) + 3);
    mpq_get_str(verdict->objective, 10, objective);
    mpq_clears(objective, cost, NULL);
}

ExactVerdict verify_exactly(const Problem *problem, const double *point, double tolerance) {
    Exact exact = {.problem = problem, .point = matrix_new(1, problem->variables.count)};
    list_sides(&exact, point, tolerance);
    int *unknown = NEW(int, problem->variables.count),
        unknowns = number_unknowns(&exact, point, unknown), equations = 0;
    while (equations < exact.sides.count && exact.sides.at[equations].slack <= 1)
        equations++;
    if ((double)equations * fmax(unknowns, problem_size(problem).variables[FOLLOWER]) >
        MOST_ENTRIES) {
        snprintf(exact.verdict.fault, sizeof exact.verdict.fault,
                 "the exact check would need more than its limit of %g rational entries",
                 MOST_ENTRIES);
    } else {
        move_to_vertex(&exact, unknown, unknowns, equations);
        measure(&exact, point);
        exact.verdict.verified = is_feasible(&exact) && follower_is_optimal(&exact);
    }
    free(unknown);
    free(exact.sides.at);
    matrix_free(&exact.point);
    return exact.verdict;
}
