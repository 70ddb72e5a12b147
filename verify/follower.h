#pragma once

#include "verify/verify.h"

// Solves the follower's LP afresh at the point's x, and records how much better it can do than y.
void check_follower(const Problem *problem, const double *point, double tolerance, Verdict *verdict,
                    double *duals);
