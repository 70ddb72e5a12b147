// The tolerances of integer followers, with their reasons.
#pragma once

// Coefficients are made whole only up to this size. A step of 1 in the row's activity then stays
// far above the LP's tolerance.
#define LARGEST_WHOLE_COEFFICIENT 1e7
// Before a bound on a whole quantity is rounded it gives way by this much, and by the next relative
// to its size: a decimal bound times its scale may fall just short of the whole number that it is.
#define WHOLE_WITHIN 1e-9
#define WHOLE_WITHIN_RELATIVE 1e-14
// Relative: the gap of a follower's MILP, the least that the LPs can close. What it leaves open
// only weakens a cut.
#define RESPONSE_GAP 1e-9
// Relative to its least coefficient, at most 1: how far a response may break a row of integer
// variables, as 3 * 0.333333333 >= 1 does. A hundredth of what verification allows.
#define RESPONSE_FEASIBILITY 1e-8
// Relative to its terms: how far it may break any other row. This is the drift of a tableau.
#define RESPONSE_RESIDUAL 1e-12
// Relative to its continuous terms: what a bound on the follower's cost gives away, so that the
// rounding in a response does not cut off an equally good one.
#define RESPONSE_ROUNDING 1e-10
// Relative: a y this near to the response differs by that margin alone, and is replaced by it.
#define SAME_RESPONSE 1e-8
// In the LP's scaled units: a literal that is broken by less counts as met. Far above the LP's
// tolerance, so that a branch or a cut on it moves the solution.
#define LEAST_VIOLATION 1e-6
// The same where the follower's cost is bounded directly, which needs no such margin.
#define LEAST_OVERPAYMENT 1e-9
// The same for an interdiction cut at a whole x: enough that the LP cannot take it for met.
#define LEAST_SHORTFALL 1e-8
// How far a bound on a whole cost must pass one value before it is rounded up to the next. It
// covers the slack of the bound's proof.
#define STEP_MARGIN 1e-4
// Relative to the largest entry of a ray: less drift than this is rounding.
#define LEAST_DRIFT 1e-9
// The distance by which a cut must remove the solution, in scaled units, to be worth its row.
#define LEAST_EFFICACY 1e-4
