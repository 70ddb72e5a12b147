#include "model/box.h"

#include "base/numeric.h"
#include "base/tolerances.h"

#include <math.h>

enum { MOST_ROUNDS = 8 };
// A finite bound moves only for at least this share of its size.
static const double LEAST_GAIN = 1e-3;

static double least_of(Term term, double side, const Interval *box) {
    double coefficient = side * term.coefficient;
    return coefficient * (coefficient > 0 ? box[term.variable].lower : box[term.variable].upper);
}

// side * terms <= limit. True if a bound moved.
static bool tighten_by(const TermList *terms, double side, double limit, Interval *box) {
    double least = 0, size = fabs(limit);
    int unbounded = 0;
    for (int t = 0; t < terms->count; t++) {
        double own = least_of(terms->at[t], side, box);
        unbounded += isinf(own) != 0;
        least += isinf(own) ? 0 : own;
        size += isinf(own) ? 0 : fabs(own);
    }
    bool moved = false;
    for (int t = 0; t < terms->count && unbounded <= 1 && isfinite(limit); t++) {
        double own = least_of(terms->at[t], side, box);
        if (unbounded && !isinf(own))
            continue;
        double coefficient = side * terms->at[t].coefficient, sign = copysign(1, coefficient);
        double room = limit - least + (unbounded ? 0 : own);
        double rounding = terms->count * SUM_ROUNDING * size;
        double bound = fabs(room) <= rounding ? 0 : (room + rounding) / fabs(coefficient);
        Interval *range = &box[terms->at[t].variable];
        double *end = sign > 0 ? &range->upper : &range->lower;
        if (bound + LEAST_GAIN * (1 + fabs(bound)) < sign * *end) {
            *end = sign * greater(bound, sign > 0 ? range->lower : -range->upper);
            moved = true;
        }
    }
    return moved;
}

Interval *implied_box(const Problem *problem) {
    Interval *box = NEW(Interval, problem->variables.count);
    for (int j = 0; j < problem->variables.count; j++)
        box[j] = (Interval){problem->variables.at[j].lower, problem->variables.at[j].upper};
    bool moved = true;
    for (int round = 0; moved && round < MOST_ROUNDS; round++) {
        moved = false;
        for (int i = 0; i < problem->rows.count; i++) {
            const Row *row = &problem->rows.at[i];
            if (row->nonlinear.count)
                continue;
            moved |= tighten_by(&row->terms, 1, row->upper, box);
            moved |= tighten_by(&row->terms, -1, -row->lower, box);
        }
    }
    return box;
}
