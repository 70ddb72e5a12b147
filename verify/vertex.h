// A search leaves the rounding of its pivots in a point. This solves for the point anew, from the
// rows that are tight there and the numbers as written, so that y <= 4 gives 4.
#pragma once

#include "task/result.h"

// Moves the solution to that point and returns true, if it passes verification and is worth the
// same up to rounding. The solution need not have passed before.
bool solution_clean(const Problem *problem, Solution *solution);
