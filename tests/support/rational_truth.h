// The optimum of a tiny problem by enumeration in rational arithmetic, with every number taken as
// the decimal that it prints as.
#pragma once

#include "tests/support/brute_force.h"

// For at most four continuous variables, and a linear or quadratic leader. An integer variable
// without a bound is tried only up to `reach` from 0.
Truth rational_truth(const Problem *problem, int reach);
