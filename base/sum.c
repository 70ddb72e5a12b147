// Pairs of doubles carry about 32 digits, and a running bound says how many of them hold.
#include "base/sum.h"

#include "base/decimal.h"

#include <assert.h>
#include <float.h>
#include <math.h>
#include <stdbool.h>
#include <stdlib.h>

enum { SHORT_DIGITS = 15, LARGEST_EXACT_POWER = 22 };

static const double SHORT_LIMIT = 1e15;   // the least whole number of more than SHORT_DIGITS
static const double WHOLE_LIMIT = 0x1p53; // every whole number below it is a double
static const double WIDEST = 1e250;       // leaves room in the exponent for a low part
static const double NEGLIGIBLE = 0x1p-90; // a relative error that changes no rounding
static const double LOG10_OF_2 = 0.30102999566398120;

static _Thread_local bool in_doubles;

void sum_use_doubles(bool on) {
    in_doubles = on;
}

bool sum_uses_doubles(void) {
    return in_doubles;
}

// What a + b loses when it is rounded to `sum`, exactly (Knuth).
static double lost_in(double sum, double a, double b) {
    double of_b = sum - a;
    return (a - (sum - of_b)) + (b - of_b);
}

// `small` is the size of the parts that `low` was rounded from.
static DecimalSum joined(double high, double low, double inherited, double small) {
    double sum = high + low, error = inherited + 2 * DBL_EPSILON * small;
    return isfinite(sum) && isfinite(error) ? (DecimalSum){sum, lost_in(sum, high, low), error}
                                            : sum_of(high);
}

static DecimalSum add(DecimalSum a, DecimalSum b) {
    double high = a.high + b.high, lost = lost_in(high, a.high, b.high);
    return joined(high, lost + (a.low + b.low), a.error + b.error,
                  fabs(lost) + fabs(a.low) + fabs(b.low));
}

static DecimalSum multiply(DecimalSum a, DecimalSum b) {
    double high = a.high * b.high, lost = fma(a.high, b.high, -high);
    double left = a.high * b.low, right = a.low * b.high;
    return joined(high, lost + (left + right),
                  fabs(a.high) * b.error + (fabs(b.high) + b.error) * a.error,
                  fabs(lost) + fabs(left) + fabs(right));
}

static DecimalSum divide(DecimalSum a, DecimalSum b) {
    double high = a.high / b.high, rest = fma(-high, b.high, a.high), excess = high * b.low;
    return joined(high, (rest + a.low - excess) / b.high,
                  (a.error + fabs(high) * b.error) / fabs(b.high),
                  (fabs(rest) + fabs(a.low) + fabs(excess)) / fabs(b.high));
}

// sum * 10^places
static DecimalSum shifted(DecimalSum sum, int places) {
    static const double powers[LARGEST_EXACT_POWER + 1] = {
        1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,  1e9,  1e10, 1e11,
        1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    for (int left = abs(places); left > 0; left -= LARGEST_EXACT_POWER) {
        DecimalSum power = sum_of(powers[left < LARGEST_EXACT_POWER ? left : LARGEST_EXACT_POWER]);
        sum = places > 0 ? multiply(sum, power) : divide(sum, power);
    }
    return sum;
}

// The place of the leading digit, or the one below it. Unlike log10, the same on every machine.
static int leading_place(double value) {
    assert(isfinite(value) && value != 0);
    return (int)floor(ilogb(value) * LOG10_OF_2);
}

static int last_short_place(double value) {
    return leading_place(value) - (SHORT_DIGITS - 1);
}

// The nearest multiple of 10^place, or of the next power if that would not be short.
static DecimalSum rounded_at(DecimalSum sum, int place) {
    assert(place >= last_short_place(sum.high));
    double digits = shifted(sum, -place).high;
    if (fabs(digits) > SHORT_LIMIT)
        digits = shifted(sum, -++place).high;
    return shifted(sum_of(rint(digits)), place);
}

static bool in_range(double value) {
    return fabs(value) > 1 / WIDEST && fabs(value) < WIDEST;
}

static bool is_as_written(DecimalSum sum) {
    return sum.low == 0 && sum.error == 0;
}

static bool is_just(DecimalSum sum, double value) {
    return sum.high == value && is_as_written(sum);
}

static bool is_whole(double value) {
    return fabs(value) < WHOLE_LIMIT && value == (double)(long long)value;
}

DecimalSum sum_stated(double value) {
    return (DecimalSum){value, 0, decimal_doubt(value)};
}

DecimalSum sum_of_rounded(double value) {
    return (DecimalSum){value, 0,
                        is_whole(value) || !isfinite(value) ? 0 : DBL_EPSILON * fabs(value)};
}

// Finding the decimal is put off until a number is calculated with, which most never are.
static DecimalSum meant(DecimalSum sum) {
    if (!is_as_written(sum) || is_whole(sum.high) || !in_range(sum.high))
        return sum;
    DecimalSum decimal = rounded_at(sum, last_short_place(sum.high));
    return decimal.high == sum.high ? decimal : sum_of_rounded(sum.high);
}

DecimalSum sum_negated(DecimalSum a) {
    return (DecimalSum){-a.high, -a.low, a.error};
}

DecimalSum sum_plus(DecimalSum a, DecimalSum b) {
    if (is_just(a, 0) || is_just(b, 0))
        return (DecimalSum){a.high + b.high, a.low + b.low, a.error + b.error};
    return in_doubles ? sum_of(a.high + b.high) : add(meant(a), meant(b));
}

DecimalSum sum_minus(DecimalSum a, DecimalSum b) {
    return sum_plus(a, sum_negated(b));
}

static bool is_sign(DecimalSum sum) {
    return is_just(sum, 1) || is_just(sum, -1);
}

static DecimalSum with_sign(DecimalSum sum, DecimalSum sign) {
    return sign.high > 0 ? sum : sum_negated(sum);
}

DecimalSum sum_times(DecimalSum a, DecimalSum b) {
    if (in_doubles)
        return sum_of(a.high * b.high);
    if (is_sign(a))
        return with_sign(b, a);
    return is_sign(b) ? with_sign(a, b) : multiply(meant(a), meant(b));
}

DecimalSum sum_over(DecimalSum a, DecimalSum b) {
    if (in_doubles)
        return sum_of(a.high / b.high);
    return is_sign(b) ? with_sign(a, b) : divide(meant(a), meant(b));
}

double sum_value(DecimalSum sum) {
    assert(sum.error >= 0);
    if (sum.error > 0 && fabs(sum.high) <= sum.error)
        return 0;
    // A short decimal beyond WHOLE_LIMIT may lie midway between two doubles, where any error
    // counts.
    double negligible = fabs(sum.high) < WHOLE_LIMIT ? NEGLIGIBLE * fabs(sum.high) : 0;
    if (!in_range(sum.high) || sum.error <= negligible)
        return sum.high;
    // The shortest decimal within the error is a multiple of one of these two powers of ten.
    int place = leading_place(sum.error) + 1, finest = last_short_place(sum.high);
    for (int coarser = 1; coarser >= 0; coarser--) {
        DecimalSum decimal = rounded_at(sum, place + coarser > finest ? place + coarser : finest);
        if (fabs(add(decimal, sum_negated(sum)).high) <= sum.error)
            return decimal.high;
    }
    return sum.high;
}
