#include "base/rational.h"

#include "base/decimal.h"
#include "base/memory.h"

#include <math.h>
#include <stdbool.h>

enum { EXACT_DIGITS = 15, LARGEST_DENOMINATOR = 10000 };
static const double LARGEST_FRACTION = 1e6;

// A .blp file may say 25/9, which no decimal gives. It is among the continued fraction's steps.
static bool set_small_fraction(mpq_t result, double value) {
    double rest = fabs(value) - floor(fabs(value)), before = 0, denominator = 1;
    while (rest > 0 && fabs(value) < LARGEST_FRACTION) {
        double whole = floor(1 / rest), next = whole * denominator + before;
        if (next > LARGEST_DENOMINATOR)
            break;
        rest = 1 / rest - whole;
        before = denominator;
        denominator = next;
        if (round(value * denominator) / denominator == value) {
            mpq_set_si(result, lround(value * denominator), (unsigned long)denominator);
            mpq_canonicalize(result);
            return true;
        }
    }
    return false;
}

void rational_from(mpq_t result, double value) {
    Decimal decimal = decimal_of(value);
    if (decimal.length > EXACT_DIGITS && set_small_fraction(result, value))
        return;
    mpz_set_si(mpq_numref(result), decimal.digits);
    mpz_ui_pow_ui(mpq_denref(result), 10, (unsigned long)abs(decimal.exponent));
    if (decimal.exponent > 0) {
        mpz_mul(mpq_numref(result), mpq_numref(result), mpq_denref(result));
        mpz_set_ui(mpq_denref(result), 1);
    }
    mpq_canonicalize(result);
}

// GMP cuts off, so what it left is added.
double rational_value(const mpq_t value) {
    double high = mpq_get_d(value);
    if (!isfinite(high))
        return high;
    mpq_t rest;
    mpq_init(rest);
    mpq_set_d(rest, high);
    mpq_sub(rest, value, rest);
    double low = mpq_get_d(rest);
    mpq_clear(rest);
    return high + low;
}

void rational_add_product(mpq_t sum, const mpq_t a, const mpq_t b) {
    if (!mpq_sgn(a) || !mpq_sgn(b))
        return;
    mpq_t product;
    mpq_init(product);
    mpq_mul(product, a, b);
    mpq_add(sum, sum, product);
    mpq_clear(product);
}

mpq_t *rationals_new(size_t count) {
    mpq_t *values = mem_zeroed(count, sizeof(mpq_t));
    for (size_t k = 0; k < count; k++)
        mpq_init(values[k]);
    return values;
}

void rationals_free(mpq_t *values, size_t count) {
    for (size_t k = 0; k < count; k++)
        mpq_clear(values[k]);
    free(values);
}
