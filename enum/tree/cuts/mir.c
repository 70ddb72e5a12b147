// For whole t and any s >= 0, a't + c's <= b with f = b - floor(b) implies
// sum((floor(a) + max(0, frac(a) - f) / (1 - f)) t) + sum(min(0, c) s) / (1 - f) <= floor(b).
#include "base/numeric.h"
#include "base/tolerances_milp.h"
#include "enum/tree/cuts/rounding.h"

enum { MOST_DIVISORS = 6, HALVINGS = 3, MOST_FLIPS = 6 };

typedef struct {
    double factor, fraction, limit;
} Rounding;

static bool plan(const BaseRow *base, double factor, Rounding *rounding) {
    double side = factor * base->side;
    *rounding = (Rounding){factor, side - floor(side), floor(side)};
    return rounding->fraction >= CUT_LEAST_FRACTION &&
           rounding->fraction <= 1 - CUT_LEAST_FRACTION &&
           fabs(factor) * base->magnitude <= CUT_LARGEST_MAGNITUDE;
}

static double rounded(const Rounding *rounding, const Distance *distance) {
    double coefficient = rounding->factor * distance->coefficient;
    if (distance->step == 0)
        return lesser(coefficient, 0) / (1 - rounding->fraction);
    double whole = floor(coefficient);
    return whole + greater(coefficient - whole - rounding->fraction, 0) / (1 - rounding->fraction);
}

// As measured among the distances.
static double efficacy_of(BaseRow *base, double factor) {
    Rounding rounding;
    if (!plan(base, factor, &rounding))
        return 0;
    double excess = -rounding.limit, squares = LP_ZERO;
    for (int d = 0; d < base->distances.count; d++) {
        const Distance *distance = &base->distances.at[d];
        double coefficient = rounded(&rounding, distance);
        excess += coefficient * distance->value;
        squares += coefficient * coefficient;
    }
    base->work += base->distances.count;
    return excess / sqrt(squares);
}

static bool round_by(BaseRow *base, double factor, CutPool *pool) {
    Rounding rounding;
    if (!plan(base, factor, &rounding))
        return false;
    for (int d = 0; d < base->distances.count; d++)
        base->distances.at[d].in_cut = rounded(&rounding, &base->distances.at[d]);
    return base_row_pool_cut(base, rounding.limit, fabs(factor) / (1 - rounding.fraction), pool);
}

bool round_as_it_is(BaseRow *base, CutPool *pool) {
    return round_by(base, 1, pool);
}

static bool is_inside(const Distance *distance) {
    return distance->step > 0 && distance->value > NEAR_BOUND &&
           fabs(distance->coefficient) > NEAR_BOUND;
}

typedef struct {
    double factor, efficacy;
} Best;

static bool improves(BaseRow *base, Best *best, double factor) {
    double efficacy = efficacy_of(base, factor);
    if (efficacy <= best->efficacy + LP_FEASIBILITY)
        return false;
    *best = (Best){factor, efficacy};
    return true;
}

static Best try_divisors(BaseRow *base) {
    Best best = {0, CUT_LEAST_EFFICACY};
    double tried[MOST_DIVISORS];
    for (int d = 0, count = 0; d < base->distances.count && count < MOST_DIVISORS; d++) {
        double divisor = fabs(base->distances.at[d].coefficient);
        bool fresh = is_inside(&base->distances.at[d]);
        for (int c = 0; c < count && fresh; c++)
            fresh = tried[c] != divisor;
        if (!fresh)
            continue;
        tried[count++] = divisor;
        improves(base, &best, 1 / divisor);
        improves(base, &best, -1 / divisor);
    }
    return best;
}

bool round_at_best(BaseRow *base, CutPool *pool) {
    Best best = try_divisors(base);
    double factor = best.factor;
    if (factor == 0)
        return false;
    for (int h = 1; h <= HALVINGS; h++)
        improves(base, &best, ldexp(factor, h));
    for (int d = 0, flips = 0; d < base->distances.count && flips < MOST_FLIPS; d++) {
        Distance *distance = &base->distances.at[d];
        if (!is_inside(distance) || distance->range > LP_FAR)
            continue;
        flips++;
        base_row_flip(base, distance);
        if (!improves(base, &best, best.factor))
            base_row_flip(base, distance);
    }
    return round_by(base, best.factor, pool);
}
