// The tolerances of propagation, cuts and presolve, with their reasons. On scaled data, unless they
// say otherwise.
#pragma once

#include "base/tolerances.h"

// What a row is widened by before bounds are drawn from it, so that they keep every point that the
// LP would accept. LP_ROW_ROUNDING of its terms comes on top.
#define PROPAGATION_SLACK (2 * LP_FEASIBILITY)
// An implied bound beyond this is of no use, and its rounding would drown the other terms of a row.
#define LARGEST_IMPLIED_BOUND 1e7
// In whole steps: what an integer variable's implied bound is widened by before it is rounded.
#define ROUNDING_MARGIN 1e-6

// In LP tolerances: how far from whole a value may be and not be branched on. A basic value sums
// the errors of several rows, and a large one has fewer decimals.
#define WHOLE_WITHIN_TOLERANCES 16
#define WHOLE_SHARE_OF_VALUE 1e-3

// Presolve, on the model's own data. A row is rewritten only if all its new numbers are exact
// decimals of up to TRUSTED_DIGITS. An implied bound that is none is rounded outwards to this.
#define IMPLIED_BOUND_GRID 1e4
// The furthest that the entries of an equation may lie from the one that is solved for, so that
// working out that variable again magnifies no tolerance beyond what verification allows.
#define LARGEST_SUBSTITUTION_RATIO 100

// In steps of a whole-valued objective: how far a bound must pass one value to reach the next. Far
// above what a proof may be off by, and far below a step.
#define OBJECTIVE_STEP_MARGIN 1e-3
// Relative to the objective: what that margin grows by, since a proof's rounding does.
#define OBJECTIVE_STEP_ROUNDING 1e-7

// Rounding a row magnifies its errors by one over the distance of its side from a whole number, so
// that must be at least this.
#define CUT_LEAST_FRACTION 0.01
// In whole steps: the largest sum of terms of a row that is rounded. Its fraction then keeps nine
// digits.
#define CUT_LARGEST_MAGNITUDE 1e6
// Relative to a cut's largest coefficient: a smaller one is traded for its variable's bound, so
// that the LP stays within LP_BENIGN_SPREAD.
#define CUT_LEAST_COEFFICIENT 1e-5
// What a cut gives away besides its rounding. The LP can then tell it from the rows that imply it,
// so that no cut is tight at a point whose integer variables are fixed.
#define CUT_CLEARANCE (8 * LP_FEASIBILITY)
// In whole steps: what that clearance may move an integer variable by. Such a solution is rounded
// and solved again before it is branched on.
#define NEARLY_WHOLE 1e-5
// The least distance by which a cut must pass the solution to be worth a row.
#define CUT_LEAST_EFFICACY 1e-4
// A value this near to a bound is on it, for choices that prove nothing.
#define NEAR_BOUND 1e-6
