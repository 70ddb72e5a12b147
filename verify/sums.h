// Sums that remember how large their parts were, which is what their tolerance depends on.
#pragma once

#include "model/problem.h"

#include <math.h>

typedef struct {
    long double value;
    double magnitude, largest_coefficient;
} Sum;

static inline void sum_add(Sum *sum, double coefficient, double value) {
    sum->value += (long double)coefficient * value;
    sum->magnitude += fabs(coefficient * value);
    if (fabs(coefficient) > sum->largest_coefficient)
        sum->largest_coefficient = fabs(coefficient);
}

static inline Sum sum_terms(const TermList *terms, const double *point) {
    Sum sum = {0};
    for (int t = 0; t < terms->count; t++)
        sum_add(&sum, terms->at[t].coefficient, point[terms->at[t].variable]);
    return sum;
}

// Tighter for a row of tiny coefficients, and looser by the rounding of large terms.
static inline double sum_allowance(const Sum *sum, double tolerance) {
    double scale = sum->largest_coefficient > 0 ? fmin(1, sum->largest_coefficient) : 1;
    return tolerance * (scale + 1e-3 * sum->magnitude);
}
