#include "formulation/integer/whole.h"

#include "base/rational.h"
#include "formulation/integer/tolerances.h"

#include <math.h>

static int64_t common_divisor(int64_t a, int64_t b) {
    while (b) {
        int64_t rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}

// Of the decimal or small fraction that the value stands for; infinite if that is long.
static double denominator_of(double value) {
    if (value == rint(value))
        return 1;
    mpq_t fraction;
    mpq_init(fraction);
    rational_from(fraction, value);
    double denominator = mpz_get_d(mpq_denref(fraction));
    mpq_clear(fraction);
    return denominator < 0x1p50 ? denominator : INFINITY;
}

double make_whole(const Problem *problem, TermList *terms) {
    double multiple = 1, largest = 0;
    for (int t = 0; t < terms->count; t++) {
        if (!problem->variables.at[terms->at[t].variable].integer)
            return 0;
        double denominator = denominator_of(terms->at[t].coefficient);
        if (isinf(denominator))
            return 0;
        multiple *= denominator / (double)common_divisor((int64_t)multiple, (int64_t)denominator);
        largest = fmax(largest, fabs(terms->at[t].coefficient));
        if (multiple * fmax(largest, 1) >= 0x1p50)
            return 0;
    }
    int64_t divisor = 0;
    for (int t = 0; t < terms->count; t++)
        divisor = common_divisor(llround(fabs(multiple * terms->at[t].coefficient)), divisor);
    if (!divisor || multiple * largest / (double)divisor > LARGEST_WHOLE_COEFFICIENT)
        return 0;
    for (int t = 0; t < terms->count; t++)
        terms->at[t].coefficient = round(multiple * terms->at[t].coefficient) / (double)divisor;
    return multiple / (double)divisor;
}

double whole_at_most(double bound, double weight) {
    double margin = WHOLE_WITHIN / fmax(1, weight) + WHOLE_WITHIN_RELATIVE * fabs(bound);
    return isinf(bound) ? bound : floor(bound + margin);
}

double whole_at_least(double bound, double weight) {
    return 0 - whole_at_most(-bound, weight);
}
