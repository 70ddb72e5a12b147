#include "base/decimal.h"

#include "base/tolerances.h"

#include <assert.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { SHORT_DIGITS = 15, LARGEST_EXACT_POWER = 22 };
static const double SHORT_LIMIT = 1e15;

static Decimal trimmed(int64_t digits, int exponent) {
    Decimal decimal = {digits, digits ? exponent : 0, 0};
    for (; decimal.digits && decimal.digits % 10 == 0; decimal.digits /= 10)
        decimal.exponent++;
    for (int64_t rest = decimal.digits; rest; rest /= 10)
        decimal.length++;
    return decimal;
}

static Decimal printed(double value) {
    char text[40];
    int length = SHORT_DIGITS;
    while (snprintf(text, sizeof text, "%.*e", length - 1, value) && strtod(text, NULL) != value)
        length++;
    int64_t digits = 0;
    const char *at = text;
    for (; *at != 'e'; at++)
        digits = *at >= '0' && *at <= '9' ? 10 * digits + (*at - '0') : digits;
    return trimmed(value < 0 ? -digits : digits, (int)strtol(at + 1, NULL, 10) - (length - 1));
}

// Both operands of the division are exact, so it rounds as reading the decimal does.
Decimal decimal_of(double value) {
    assert(isfinite(value));
    double power = 1;
    for (int places = 0; places <= LARGEST_EXACT_POWER && fabs(value * power) < SHORT_LIMIT;
         places++) {
        double digits = rint(value * power);
        if (digits / power == value)
            return trimmed((int64_t)digits, -places);
        power *= 10;
    }
    return printed(value);
}

double decimal_doubt(double value) {
    if (!isfinite(value) || (value == rint(value) && fabs(value) < SHORT_LIMIT))
        return 0;
    return decimal_of(value).length > TRUSTED_DIGITS ? PRINTING_ERROR * fabs(value) : 0;
}
