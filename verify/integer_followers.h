#pragma once

#include "verify/verify.h"

// Solves each follower's MILP afresh at the point's x, and records the worst regret. There are no
// multipliers, so the duals are 0.
void check_integer_followers(const Problem *problem, const double *point, double tolerance,
                             Verdict *verdict, double *duals);
