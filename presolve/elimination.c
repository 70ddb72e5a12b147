// Only what leaves the follower's own problem the same for every x is done here. So a bound on y
// that follows from the leader's rows never becomes a bound of y.
#include "presolve/elimination.h"

#include "base/numeric.h"
#include "base/sum.h"
#include "base/tolerances.h"
#include "model/origin.h"

#include <math.h>

enum { MOST_PASSES = 10 };

typedef struct {
    const Problem *problem;
    double *lower, *upper, *fixed; // by variable
    DecimalSum *unrounded[2];      // the lower and the upper bounds
    int *side_origin[2];           // of those
    bool *dropped;                 // by row
    bool changed;
} Presolve;

static bool is_open(const Presolve *presolve, int j) {
    return isnan(presolve->fixed[j]);
}

static void set_bound(Presolve *presolve, int j, bool upper, DecimalSum bound) {
    presolve->unrounded[upper][j] = bound;
    (upper ? presolve->upper : presolve->lower)[j] = bound.high;
}

static void fix(Presolve *presolve, int j, DecimalSum value) {
    set_bound(presolve, j, false, value);
    set_bound(presolve, j, true, value);
    presolve->fixed[j] = value.high;
    presolve->changed = true;
}

// The row's side less its fixed terms. False if so much has cancelled that the rounding of long
// numbers shows in what is left: only the LP, which sees the terms, can then judge it.
static bool rest_of_side(const Presolve *presolve, const Row *row, double side, DecimalSum *rest) {
    double magnitude = 0;
    *rest = sum_stated(side);
    for (int t = 0; t < row->terms.count && isfinite(side); t++) {
        Term term = row->terms.at[t];
        if (is_open(presolve, term.variable) || presolve->fixed[term.variable] == 0)
            continue;
        magnitude += fabs(term.coefficient * presolve->fixed[term.variable]);
        *rest = sum_minus(
            *rest, sum_times(sum_stated(term.coefficient), presolve->unrounded[0][term.variable]));
    }
    bool vanished = fabs(rest->high) <= rest->error;
    if (vanished && rest->error <= PRINTING_ERROR * PRINTING_ERROR * magnitude)
        *rest = sum_of(0);
    return rest->error <= 4 * PRINTING_ERROR * fabs(rest->high);
}

// A row is left alone where rounding could make its bound cross the other, or an integer's slip.
static bool becomes_bound(Presolve *presolve, const Row *row, Term term) {
    int j = term.variable;
    const Variable *variable = &presolve->problem->variables.at[j];
    bool rises = term.coefficient > 0;
    DecimalSum lower, upper;
    if (variable->integer || (variable->level == FOLLOWER && row->level == LEADER) ||
        !rest_of_side(presolve, row, row->lower, rises ? &lower : &upper) ||
        !rest_of_side(presolve, row, row->upper, rises ? &upper : &lower))
        return false;
    lower = sum_over(lower, sum_stated(term.coefficient));
    upper = sum_over(upper, sum_stated(term.coefficient));
    lower = lower.high > presolve->lower[j] ? lower : presolve->unrounded[0][j];
    upper = upper.high < presolve->upper[j] ? upper : presolve->unrounded[1][j];
    if (lower.high > upper.high || lower.high == INFINITY || upper.high == -INFINITY)
        return false;
    int i = (int)(row - presolve->problem->rows.at);
    if (lower.high > presolve->lower[j])
        presolve->side_origin[0][j] = inequality_origin(presolve->problem, i, true, !rises);
    if (upper.high < presolve->upper[j])
        presolve->side_origin[1][j] = inequality_origin(presolve->problem, i, true, rises);
    set_bound(presolve, j, false, lower);
    set_bound(presolve, j, true, upper);
    return true;
}

// Whether the bounds keep the row on the right side of its own upper or lower bound.
static bool is_implied(const Presolve *presolve, const Row *row, bool upper) {
    double side = upper ? row->upper : row->lower, excess = -side, magnitude = fabs(side);
    if (isinf(side))
        return true;
    for (int t = 0; t < row->terms.count; t++) {
        Term term = row->terms.at[t];
        const double *end = (term.coefficient > 0) == upper ? presolve->upper : presolve->lower;
        excess += term.coefficient * end[term.variable];
        magnitude += fabs(term.coefficient * end[term.variable]);
    }
    if (!isfinite(magnitude) || fabs(excess) > LP_ROW_ROUNDING * magnitude)
        return upper ? excess <= 0 : excess >= 0;
    DecimalSum sum = sum_stated(-side);
    for (int t = 0; t < row->terms.count; t++) {
        Term term = row->terms.at[t];
        sum = sum_plus(
            sum, sum_times(sum_stated(term.coefficient),
                           presolve->unrounded[(term.coefficient > 0) == upper][term.variable]));
    }
    return (upper ? sum.high : -sum.high) <= sum.error;
}

static bool can_drop(Presolve *presolve, const Row *row) {
    int open = 0;
    Term last = {0};
    for (int t = 0; t < row->terms.count; t++)
        if (is_open(presolve, row->terms.at[t].variable)) {
            open++;
            last = row->terms.at[t];
        }
    return (is_implied(presolve, row, false) && is_implied(presolve, row, true)) ||
           (open == 1 && becomes_bound(presolve, row, last));
}

// If the follower prefers y_j low and none of its rows minds, every response has it at its bound.
static void fix_monotone(Presolve *presolve) {
    const Problem *problem = presolve->problem;
    bool *held = NEW(bool, problem->variables.count);
    for (int i = 0; i < problem->rows.count; i++) {
        const Row *row = &problem->rows.at[i];
        for (int t = 0; row->level == FOLLOWER && !presolve->dropped[i] && t < row->terms.count;
             t++) {
            Term term = row->terms.at[t];
            bool activity_falls =
                (follower_cost(problem, term.variable) > 0) == (term.coefficient > 0);
            held[term.variable] |= isfinite(activity_falls ? row->lower : row->upper);
        }
    }
    for (int j = 0; j < problem->variables.count; j++) {
        const Variable *variable = &problem->variables.at[j];
        double cost = follower_cost(problem, j),
               bound = cost > 0 ? presolve->lower[j] : presolve->upper[j];
        bool pinned = presolve->lower[j] == presolve->upper[j] &&
                      (!variable->integer || bound == floor(bound));
        bool monotone = variable->level == FOLLOWER && cost != 0 && !held[j] &&
                        presolve->lower[j] <= presolve->upper[j];
        if (is_open(presolve, j) && isfinite(bound) && (pinned || monotone))
            fix(presolve, j, presolve->unrounded[cost <= 0][j]);
    }
    free(held);
}

// They stay in the problem, with equal bounds.
static void keep_variables_of_blurred_rows(Presolve *presolve) {
    const Problem *problem = presolve->problem;
    for (bool again = true; again;) {
        again = false;
        for (int i = 0; i < problem->rows.count; i++) {
            const Row *row = &problem->rows.at[i];
            DecimalSum rest;
            if (presolve->dropped[i] || (rest_of_side(presolve, row, row->lower, &rest) &&
                                         rest_of_side(presolve, row, row->upper, &rest)))
                continue;
            for (int t = 0; t < row->terms.count; t++) {
                again |= !is_open(presolve, row->terms.at[t].variable);
                presolve->fixed[row->terms.at[t].variable] = NAN;
            }
        }
    }
}

static double fixed_cost(const Presolve *presolve, double slack) {
    const Problem *problem = presolve->problem;
    DecimalSum sum = sum_of(problem->objective.constant);
    sum = sum_minus(sum, sum_of(problem->objective.sense * slack));
    for (int j = 0; j < problem->variables.count; j++)
        if (!is_open(presolve, j))
            sum_add_product(&sum, problem->variables.at[j].cost[LEADER], presolve->fixed[j]);
    return sum.high;
}

static Reduction *collect(const Presolve *presolve, double slack) {
    const Problem *problem = presolve->problem;
    int *origin = NEW(int, problem->variables.count), *place = NEW(int, problem->variables.count);
    int *rows = NEW(int, problem->rows.count), variable_count = 0, row_count = 0;
    for (int j = 0; j < problem->variables.count; j++) {
        place[j] = -1;
        if (is_open(presolve, j))
            origin[variable_count++] = j;
    }
    for (int i = 0; i < problem->rows.count; i++)
        if (!presolve->dropped[i])
            rows[row_count++] = i;
    Problem *reduced = problem_part(problem, origin, variable_count, rows, row_count, place);
    reduced->objective.constant = fixed_cost(presolve, slack);
    for (int v = 0; v < variable_count; v++) {
        reduced->variables.at[v].lower = presolve->lower[origin[v]];
        reduced->variables.at[v].upper = presolve->upper[origin[v]];
        for (int side = 0; side < 2; side++)
            reduced->variables.at[v].side_origin[side] =
                origin_stored(presolve->side_origin[side][origin[v]]);
    }
    for (int r = 0; r < row_count; r++) {
        Row *row = &reduced->rows.at[r];
        DecimalSum lower, upper;
        rest_of_side(presolve, &problem->rows.at[rows[r]], row->lower, &lower);
        rest_of_side(presolve, &problem->rows.at[rows[r]], row->upper, &upper);
        row->lower = lower.high;
        row->upper = upper.high;
    }
    free(place);
    free(rows);
    return COPY(Reduction, (&(Reduction){reduced, origin, .fixed = presolve->fixed}), 1);
}

// A settled block's rows were verified with it, and are not tested again without a tolerance.
static void settle(Presolve *presolve, const double *values) {
    const Problem *problem = presolve->problem;
    for (int j = 0; j < problem->variables.count; j++)
        if (!isnan(values[j]))
            fix(presolve, j, sum_of(values[j]));
    for (int i = 0; i < problem->rows.count; i++) {
        const TermList *terms = &problem->rows.at[i].terms;
        presolve->dropped[i] = terms->count && !isnan(values[terms->at[0].variable]);
    }
}

Reduction *eliminate(const Problem *problem, const Settled *settled) {
    int variables = problem->variables.count;
    Presolve presolve = {problem,
                         NEW(double, variables),
                         NEW(double, variables),
                         NEW(double, variables),
                         {NEW(DecimalSum, variables), NEW(DecimalSum, variables)},
                         {NEW(int, variables), NEW(int, variables)},
                         NEW(bool, problem->rows.count),
                         true};
    for (int j = 0; j < variables; j++) {
        set_bound(&presolve, j, false, sum_stated(problem->variables.at[j].lower));
        set_bound(&presolve, j, true, sum_stated(problem->variables.at[j].upper));
        presolve.fixed[j] = NAN;
        for (int side = 0; side < 2; side++)
            presolve.side_origin[side][j] = inequality_origin(problem, j, false, side);
    }
    if (settled->values)
        settle(&presolve, settled->values);
    for (int pass = 0; pass < MOST_PASSES && presolve.changed; pass++) {
        presolve.changed = false;
        for (int i = 0; i < problem->rows.count; i++)
            if (!presolve.dropped[i] && can_drop(&presolve, &problem->rows.at[i]))
                presolve.changed = presolve.dropped[i] = true;
        fix_monotone(&presolve);
    }
    keep_variables_of_blurred_rows(&presolve);
    Reduction *reduction = collect(&presolve, settled->slack);
    free(presolve.lower);
    free(presolve.upper);
    for (int side = 0; side < 2; side++) {
        free(presolve.unrounded[side]);
        free(presolve.side_origin[side]);
    }
    free(presolve.dropped);
    return reduction;
}
