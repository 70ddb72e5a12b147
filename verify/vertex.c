// Gaussian elimination row by row, and iterative refinement with residuals of twice the precision.
#include "verify/vertex.h"

#include "base/numeric.h"
#include "base/sum.h"
#include "verify/activity.h"
#include "verify/verify.h"

#include <math.h>

enum { REFINEMENTS = 3, MOST_WORK = 200000000 };

typedef struct {
    int row, unknowns;
    bool doubtful; // it may be a slack row that is only nearly tight
    double bound;
    // After elimination: the multiples of earlier equations taken from it, and what is left
    TermList earlier, rest;
    Term pivot;
} Equation;

typedef struct {
    const Problem *problem;
    LIST(Equation) equations;
    bool *known;
    DecimalSum *value;
    double *entry, *size; // by variable: the row under elimination
    int64_t work;
} Vertex;

static void fix_known_variables(Vertex *vertex, double *point) {
    for (int j = 0; j < vertex->problem->variables.count; j++) {
        const Variable *variable = &vertex->problem->variables.at[j];
        double nearest = point[j] - variable->lower <= variable->upper - point[j] ? variable->lower
                                                                                  : variable->upper;
        nearest = variable->integer ? round(point[j]) : nearest;
        vertex->known[j] = variable->integer || point[j] < variable->lower ||
                           point[j] > variable->upper ||
                           fabs(point[j] - nearest) <=
                               VERTEX_TOLERANCE * VERIFY_SHARE_OF_TERMS * (1 + fabs(point[j]));
        point[j] = vertex->known[j] ? nearest : point[j];
        vertex->value[j] = sum_of(point[j]);
    }
}

static int by_merit(const void *first, const void *second) {
    const Equation *a = first, *b = second;
    if (a->doubtful != b->doubtful)
        return a->doubtful - b->doubtful;
    return a->unknowns != b->unknowns ? a->unknowns - b->unknowns : a->row - b->row;
}

static void find_equations(Vertex *vertex, const double *point, double tolerance) {
    const Problem *problem = vertex->problem;
    for (int i = 0; i < problem->rows.count; i++) {
        const Row *row = &problem->rows.at[i];
        Activity activity = activity_of(problem, &row->terms, point);
        double above = (double)(activity.value - row->lower),
               below = (double)(row->upper - activity.value);
        double slack = lesser(above, below) / activity_allowance(&activity, tolerance);
        Equation equation = {.row = i,
                             .doubtful = slack > VERIFY_SHARE_OF_TERMS,
                             .bound = above <= below ? row->lower : row->upper};
        for (int t = 0; t < row->terms.count; t++)
            equation.unknowns += !vertex->known[row->terms.at[t].variable];
        if (slack <= 1 && equation.unknowns && !row->nonlinear.count)
            PUSH(vertex->equations, equation);
    }
    if (vertex->equations.count)
        qsort(vertex->equations.at, (size_t)vertex->equations.count, sizeof(Equation), by_merit);
}

static void add_terms(Vertex *vertex, const TermList *terms, double factor, TermList *touched) {
    vertex->work += terms->count;
    for (int t = 0; t < terms->count; t++) {
        int j = terms->at[t].variable;
        double amount = vertex->known[j] ? 0 : factor * terms->at[t].coefficient;
        if (vertex->size[j] == 0 && amount != 0)
            PUSH(*touched, (Term){j, 0});
        vertex->entry[j] += amount;
        vertex->size[j] += fabs(amount);
    }
}

// Leaves a pivot of 0 in a dependent row.
static void eliminate(Vertex *vertex, int own) {
    Equation *equation = &vertex->equations.at[own];
    TermList touched = {0};
    add_terms(vertex, &vertex->problem->rows.at[equation->row].terms, 1, &touched);
    vertex->work += own;
    for (int e = 0; e < own; e++) {
        const Equation *earlier = &vertex->equations.at[e];
        double *entry = &vertex->entry[earlier->pivot.variable];
        if (earlier->pivot.coefficient == 0 || *entry == 0)
            continue;
        double factor = *entry / earlier->pivot.coefficient;
        PUSH(equation->earlier, (Term){e, factor});
        add_terms(vertex, &earlier->rest, -factor, &touched);
        *entry = 0;
    }
    for (int t = 0; t < touched.count; t++) {
        int j = touched.at[t].variable;
        Term term = {j, vertex->entry[j]};
        if (fabs(term.coefficient) > VERTEX_LEAST_PIVOT * vertex->size[j]) {
            PUSH(equation->rest, term);
            if (fabs(term.coefficient) > fabs(equation->pivot.coefficient))
                equation->pivot = term;
        }
        vertex->entry[j] = vertex->size[j] = 0;
    }
    free(touched.at);
}

static double residual(const Vertex *vertex, const Equation *equation) {
    const TermList *terms = &vertex->problem->rows.at[equation->row].terms;
    DecimalSum sum = sum_of(equation->bound);
    for (int t = 0; t < terms->count; t++)
        if (vertex->value[terms->at[t].variable].high != 0)
            sum = sum_minus(sum, sum_times(sum_of(terms->at[t].coefficient),
                                           vertex->value[terms->at[t].variable]));
    return sum.high;
}

// A variable that no equation decides stays where it is. True if another round could help.
static bool refine(Vertex *vertex) {
    const Equation *equations = vertex->equations.at;
    double *right = NEW(double, vertex->equations.count),
           *step = NEW(double, vertex->problem->variables.count);
    for (int e = 0; e < vertex->equations.count; e++)
        if (equations[e].pivot.coefficient != 0)
            right[e] = residual(vertex, &equations[e]) - terms_value(&equations[e].earlier, right);
    bool again = false;
    for (int e = vertex->equations.count - 1; e >= 0; e--) {
        int j = equations[e].pivot.variable;
        if (equations[e].pivot.coefficient == 0)
            continue;
        step[j] =
            (right[e] - terms_value(&equations[e].rest, step)) / equations[e].pivot.coefficient;
        vertex->value[j] = sum_plus(vertex->value[j], sum_of(step[j]));
        again |= fabs(step[j]) > VERTEX_LAST_CORRECTION * fabs(vertex->value[j].high);
    }
    free(right);
    free(step);
    return again;
}

// Refinement only approaches a 0, so a value that it has all but wiped out is one.
static void solve_for_vertex(const Problem *problem, double *point, double tolerance) {
    int variables = problem->variables.count;
    Vertex vertex = {.problem = problem,
                     .known = NEW(bool, variables),
                     .value = NEW(DecimalSum, variables),
                     .entry = NEW(double, variables),
                     .size = NEW(double, variables)};
    fix_known_variables(&vertex, point);
    find_equations(&vertex, point, tolerance);
    for (int e = 0; e < vertex.equations.count && vertex.work < MOST_WORK; e++)
        eliminate(&vertex, e);
    for (int round = 0; round < REFINEMENTS && refine(&vertex); round++)
        continue;
    for (int j = 0; j < variables; j++) {
        double value = vertex.value[j].high;
        bool vanished = fabs(value) <= VERTEX_LAST_CORRECTION * greater(fabs(point[j]), LP_ZERO);
        if (!vertex.known[j])
            point[j] = clamp(vanished ? 0 : value, problem->variables.at[j].lower,
                             problem->variables.at[j].upper);
    }
    for (int e = 0; e < vertex.equations.count; e++) {
        free(vertex.equations.at[e].earlier.at);
        free(vertex.equations.at[e].rest.at);
    }
    free(vertex.equations.at);
    free(vertex.known);
    free(vertex.value);
    free(vertex.entry);
    free(vertex.size);
}

// A price is decided by the multipliers' rows, which are not among the problem's.
static void round_prices(const Problem *problem, double *point) {
    for (int j = 0; j < problem->variables.count; j++) {
        double rounded = round(point[j] * VERTEX_DECIMALS) / VERTEX_DECIMALS;
        if (fabs(rounded - point[j]) <= VERTEX_NEAR_DECIMAL * fabs(rounded))
            point[j] = rounded;
    }
}

static bool clean_within(const Problem *problem, Solution *solution, double tolerance) {
    Solution clean = solution_copy(solution, problem);
    if (conditions_move(problem))
        round_prices(problem, clean.point);
    solve_for_vertex(problem, clean.point, tolerance);
    bool moved = false;
    for (int j = 0; j < problem->variables.count; j++)
        moved |= clean.point[j] != solution->point[j];
    double before = solution_value(solution, problem), after = solution_value(&clean, problem);
    bool same = before == after || fabs(after - before) <= VERTEX_TOLERANCE * fmax(1, fabs(before));
    bool taken = moved && same && solution_passes(problem, &clean);
    solution_free(taken ? solution : &clean);
    *solution = taken ? clean : *solution;
    return taken;
}

// A local solver, or a cut's safety margin, leaves a point further from its rows than pivots do.
bool solution_clean(const Problem *problem, Solution *solution) {
    return solution->point && (clean_within(problem, solution, DEFAULT_TOLERANCE) ||
                               clean_within(problem, solution, VERTEX_TOLERANCE));
}
