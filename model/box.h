// Bounds on the variables that the stated ones and the linear rows imply, one row at a time.
#pragma once

#include "model/problem.h"

typedef struct {
    double lower, upper;
} Interval;

// By variable; the caller's to free. A bound that is not a stated one errs outwards, but one
// that only rounding keeps from 0 is 0.
Interval *implied_box(const Problem *problem);
