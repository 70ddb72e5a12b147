// Decimal numbers, read the same in every locale.
#pragma once

#include <stddef.h>

enum { MAX_NUMBER_BYTES = 400 };

// Reads digits with an optional point and an exponent marked by one of `exponent_letters`.
// Returns the length read: 0 if no number, or one that is too long, starts here.
size_t number_scan(const char *text, const char *exponent_letters, double *value);
