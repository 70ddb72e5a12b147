// The optimum of a tiny problem by enumeration, with no LP solver.
#pragma once

#include "task/result.h"

typedef struct {
    Status status;
    double value;
} Truth;

// For small whole-number data, at most six variables, and bounded integer ones. The objective may
// be quadratic if all variables are bounded.
Truth brute_force(const Problem *problem);
