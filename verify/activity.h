// Sums that remember how large their parts were, which is what their tolerance depends on.
#pragma once

#include "model/problem.h"

typedef struct {
    long double value;
    double magnitude; // of the terms that a solver has computed
    double rounding;  // the most that the other terms are off by
    double largest_coefficient, largest_of_integer;
} Activity;

void activity_add(Activity *activity, double coefficient, double value);
// An integer variable, or one on its bound, is a constant that earns the row no allowance: with
// z = 1, y <= 1e9 (1 - z) is the row y <= 0.
void activity_add_variable(Activity *activity, const Variable *variable, double coefficient,
                           double value);
Activity activity_of(const Problem *problem, const TermList *terms, const double *point);
// For a vector that is no point, so that no term is a constant.
Activity activity_along(const TermList *terms, const double *direction);

// What a row's bound may be off by. A large one that is not whole has lost its last decimals.
double rounding_of_bound(double bound);
// Tighter for a row of tiny coefficients, and looser by the rounding of large terms.
double activity_allowance(const Activity *activity, double tolerance);
// bound - activity; 0 if that is within the last digits of the terms.
double activity_distance(const Activity *activity, double bound);
