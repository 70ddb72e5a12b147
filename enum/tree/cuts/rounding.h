// Cuts from one shifted base row. Each is true if it has pooled one.
#pragma once

#include "enum/tree/cuts/base_row.h"

// Mixed-integer rounding of the row as it is, which for a row of the tableau is Gomory's cut.
bool round_as_it_is(BaseRow *base, CutPool *pool);
// The same with the best divisor and bounds that a short search finds (Marchand and Wolsey).
bool round_at_best(BaseRow *base, CutPool *pool);
// A lifted cover of the knapsack sign * row <= sign * side (Balas).
bool lift_cover(BaseRow *base, double sign, CutPool *pool);
