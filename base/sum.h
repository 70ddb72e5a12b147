// Arithmetic on a model's numbers as their author wrote them: 0.1 + 0.2 - 0.3 is 0, and
// 1e9 + 1e-6 - 1e9 is 1e-6.
//
// A double that prints in 15 digits stands for that decimal. A longer one has been rounded already,
// so its last bit is in doubt. Keep a calculation in DecimalSums to its end, and round once.
#pragma once

#include <stdbool.h>

// high + low, give or take error. With both of those 0, high is a number as written.
// A zeroed DecimalSum is 0. Infinities and NaN behave as in doubles.
typedef struct {
    double high, low, error;
} DecimalSum;

static inline DecimalSum sum_of(double value) {
    return (DecimalSum){value, 0, 0};
}

// For a number of a model, which may have been rounded in printing: see decimal_doubt.
DecimalSum sum_stated(double value);
// For a value that a function such as sqrt has rounded.
DecimalSum sum_of_rounded(double value);

// For migrate/ alone: while this is on, the thread calculates in plain doubles.
void sum_use_doubles(bool on);
bool sum_uses_doubles(void);

DecimalSum sum_negated(DecimalSum a);
DecimalSum sum_plus(DecimalSum a, DecimalSum b);
DecimalSum sum_minus(DecimalSum a, DecimalSum b);
DecimalSum sum_times(DecimalSum a, DecimalSum b);
DecimalSum sum_over(DecimalSum a, DecimalSum b);

// The nearest double; but 0, or a short decimal, if the sum cannot be told from it.
// A number that was only negated, added to 0 or multiplied by 1 comes back as it was.
double sum_value(DecimalSum sum);

static inline void sum_add_term(DecimalSum *sum, double term) {
    *sum = sum_plus(*sum, sum_of(term));
}

static inline void sum_add_product(DecimalSum *sum, double a, double b) {
    *sum = sum_plus(*sum, sum_times(sum_of(a), sum_of(b)));
}

// For calculations of one step.
static inline double decimal_sum(double a, double b) {
    return sum_value(sum_plus(sum_of(a), sum_of(b)));
}

static inline double decimal_product(double a, double b) {
    return sum_value(sum_times(sum_of(a), sum_of(b)));
}
