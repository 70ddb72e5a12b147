// The decimal that a double stands for, and how far its length says that it can be trusted.
#pragma once

#include <stdint.h>

// digits * 10^exponent, without trailing zeros
typedef struct {
    int64_t digits;
    int exponent, length;
} Decimal;

// The shortest decimal that reads back as the value, which must be finite.
Decimal decimal_of(double value);

// A number of many digits was computed, and rounded when it was printed. This is the most that it
// is then off by; 0 for a shorter one, which is taken at its word.
double decimal_doubt(double value);
