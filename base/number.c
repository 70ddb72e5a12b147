#include "base/number.h"

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { EXACT_DIGITS = 15, EXACT_POWER = 22, EXPONENT_CAP = 100000 };

static bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

static size_t scan_exponent(const char *text, const char *letters, int *exponent) {
    if (!*text || !strchr(letters, *text))
        return 0;
    size_t at = text[1] == '+' || text[1] == '-' ? 2 : 1;
    if (!is_digit(text[at]))
        return 0;
    for (; is_digit(text[at]); at++)
        if (*exponent < EXPONENT_CAP)
            *exponent = 10 * *exponent + text[at] - '0';
    if (text[1] == '-')
        *exponent = -*exponent;
    return at;
}

// digits * 10^exponent, correctly rounded. strtod never sees a point, so the locale is moot.
static double decimal_value(char *digits, int count, size_t room, int exponent) {
    static const double powers[EXACT_POWER + 1] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                                   1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                                   1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    if (count > EXACT_DIGITS || exponent > EXACT_POWER || exponent < -EXACT_POWER) {
        snprintf(digits + count, room - (size_t)count, "e%d", exponent);
        return strtod(digits, NULL);
    }
    int64_t whole = 0;
    for (int i = 0; i < count; i++)
        whole = 10 * whole + digits[i] - '0';
    return exponent < 0 ? (double)whole / powers[-exponent] : (double)whole * powers[exponent];
}

size_t number_scan(const char *text, const char *exponent_letters, double *value) {
    char digits[MAX_NUMBER_BYTES + 16];
    int count = 0, point = -1;
    size_t at = 0;
    for (; is_digit(text[at]) || (text[at] == '.' && point < 0); at++) {
        if (count == MAX_NUMBER_BYTES)
            return 0;
        if (text[at] == '.')
            point = count;
        else
            digits[count++] = text[at];
    }
    if (!count)
        return 0;
    int exponent = 0;
    at += scan_exponent(text + at, exponent_letters, &exponent);
    *value =
        decimal_value(digits, count, sizeof digits, exponent - (point < 0 ? 0 : count - point));
    return at;
}
