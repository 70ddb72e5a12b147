#pragma once

#include "verify/verify.h"

// Has the followers' optimality checked in the way that their class needs.
void check_responses(const Problem *problem, const double *point, double tolerance,
                     Verdict *verdict, double *duals);
