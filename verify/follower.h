#pragma once

#include "verify/verify.h"

// Solves each continuous follower's problem afresh at the others' values, and records how much
// better it can do than its y, and how far the point's dual() values are from being optimal.
void check_follower(const Problem *problem, const double *point, double tolerance, Verdict *verdict,
                    double *duals);
// The same for point + t ray and every t >= 0, where `inner` is one of those with t > 0.
void check_followers_along(const Problem *problem, const double *point, const double *ray,
                           const double *inner, double tolerance, Verdict *verdict);
