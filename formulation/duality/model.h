// For binary linking variables: the follower's optimality as strong duality, in a MILP.
//
// The follower's dual objective holds products of a multiplier and a linking variable. Each is
// replaced by a column that can be no larger, so every solution is feasible; and with proven bounds
// on the multipliers it can be as large, so no optimum is lost.
#pragma once

#include "follower/parametric.h"
#include "follower/structure.h"

// `most` bounds the multiplier of each side. With `dual_alone` the follower's own variables and
// rows are left out. That is right for opposed objectives without coupling rows, but nothing then
// rules out an x at which the follower has no point. The problem's variables keep their places at
// the front, where those that are left out are fixed at 0.
Problem *duality_model(const Structure *structure, const ParametricLp *form, const double *most,
                       bool dual_alone);
