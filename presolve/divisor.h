// The greatest common divisor of decimals as they were written: that of 0.6 and 1.5 is 0.3.
#pragma once

#include <stdbool.h>
#include <stdint.h>

// A zeroed Divisor has seen no number.
typedef struct {
    int64_t millionths;
    bool failed; // some number has more than six places, or too many digits
} Divisor;

void divisor_add(Divisor *divisor, double number);
// 0 if there is none.
double divisor_value(Divisor divisor);
