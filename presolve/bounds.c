// Bounds on the leader's variables that single rows imply.
#include "base/numeric.h"
#include "base/tolerances_milp.h"
#include "presolve/rewriting.h"

#include <math.h>

enum { MOST_PASSES = 6, NONE = -1, SEVERAL = -2 };
static const double LEAST_GAIN = 0.05; // of a continuous variable's range

// As an upper bound on sign * variable.
static double safe_bound(DecimalSum bound, bool integer) {
    double value, loose = bound.high + bound.error + ROUNDING_MARGIN;
    if (integer)
        return floor(loose);
    return is_exact(bound, &value) ? value : ceil(loose * IMPLIED_BOUND_GRID) / IMPLIED_BOUND_GRID;
}

static bool is_worth_having(const Rewriter *rewriter, int j, bool upper, double bound) {
    double sign = upper ? 1 : -1, near = sign * rewriter->implied[upper][j],
           far = sign * rewriter->implied[!upper][j];
    const Variable *variable = &rewriter->problem->variables.at[j];
    if (variable->level != LEADER || !(fabs(bound) < LARGEST_IMPLIED_BOUND) || near == far)
        return false;
    if (variable->integer || isinf(near))
        return bound + ROUNDING_MARGIN < near;
    return near - bound > LEAST_GAIN * (isfinite(far) ? near - far : 1 + fabs(bound));
}

// Bounds that would cross are left to the LP, which knows what rounding may explain.
static bool take_bound(Rewriter *rewriter, int j, bool upper, double bound) {
    double sign = upper ? 1 : -1;
    if (bound >= sign * rewriter->implied[upper][j] || bound < sign * rewriter->implied[!upper][j])
        return false;
    rewriter->implied[upper][j] = sign * bound + 0.0;
    return true;
}

// Returns the term that has no such end, NONE or SEVERAL.
static int rough_activity(const Rewriter *rewriter, const Row *row, bool most, double *sum) {
    int open = NONE;
    *sum = 0;
    for (int t = 0; t < row->terms.count && open != SEVERAL; t++) {
        Term term = row->terms.at[t];
        double end = rewriter->implied[(term.coefficient > 0) == most][term.variable];
        if (isinf(end))
            open = open == NONE ? t : SEVERAL;
        else
            *sum += term.coefficient * end;
    }
    return open;
}

// Doubles say which bounds are worth working out in decimals.
static bool imply_by_side(Rewriter *rewriter, const Row *row, bool of_upper) {
    double side = of_upper ? row->upper : row->lower, rough;
    int open = isinf(side) ? SEVERAL : rough_activity(rewriter, row, !of_upper, &rough);
    bool found = false, summed = false;
    DecimalSum room = {0};
    for (int t = 0; t < row->terms.count && open != SEVERAL; t++) {
        Term term = row->terms.at[t];
        bool upper = (term.coefficient > 0) == of_upper;
        double sign = upper ? 1 : -1,
               end = open == t ? 0 : rewriter->implied[!upper][term.variable];
        if ((open != NONE && open != t) ||
            !is_worth_having(rewriter, term.variable, upper,
                             sign * (end + (side - rough) / term.coefficient)))
            continue;
        if (!summed)
            room = sum_minus(sum_stated(side), extreme_activity(rewriter, row, !of_upper, open));
        summed = true;
        DecimalSum bound = sum_plus(sum_stated(end), sum_over(room, sum_stated(term.coefficient)));
        bool integer = rewriter->problem->variables.at[term.variable].integer;
        found |= take_bound(rewriter, term.variable, upper,
                            safe_bound(upper ? bound : sum_negated(bound), integer));
    }
    return found;
}

void imply_bounds(Rewriter *rewriter) {
    Problem *problem = rewriter->problem;
    for (int j = 0; j < problem->variables.count; j++) {
        const Variable *variable = &problem->variables.at[j];
        rewriter->implied[0][j] =
            variable->integer ? ceil(variable->lower - LP_FEASIBILITY) + 0.0 : variable->lower;
        rewriter->implied[1][j] =
            variable->integer ? floor(variable->upper + LP_FEASIBILITY) : variable->upper;
    }
    bool found = true;
    for (int pass = 0; pass < MOST_PASSES && found; pass++) {
        found = false;
        for (int i = 0; i < problem->rows.count; i++)
            for (int side = 0; side < 2; side++)
                found |= imply_by_side(rewriter, &problem->rows.at[i], side);
    }
    for (int j = 0; j < problem->variables.count; j++) {
        Variable *variable = &problem->variables.at[j];
        double lower = rewriter->implied[0][j], upper = rewriter->implied[1][j];
        if (variable->level != LEADER || (!variable->integer && lower != upper))
            continue;
        rewriter->changes += variable->lower != lower || variable->upper != upper;
        variable->lower = lower;
        variable->upper = upper;
    }
}
