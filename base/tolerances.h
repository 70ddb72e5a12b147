// Every tolerance, with its reason.
#pragma once

// The LPs. All are absolute and on scaled data, unless they say otherwise.

// How far a value may lie outside its bounds: a thousandth of what verification allows, which
// leaves room for undoing the scaling.
#define LP_FEASIBILITY 1e-9
// How far a reduced cost may point the wrong way. Twice this ends the primal method, and a
// certificate forgives five times it, so that what an engine calls optimal can be proven.
#define LP_OPTIMALITY 2e-10
// The least entry to pivot on: dividing by less would lift rounding above LP_FEASIBILITY.
#define LP_LEAST_PIVOT 1e-9
// The least entry that counts in a ray or a penalty. Leaving one out there overstates the claim,
// so this is well below LP_LEAST_PIVOT.
#define LP_LEAST_ENTRY 1e-12
// Entries below this are the residue of cancellation, and are dropped to keep vectors sparse.
#define LP_ZERO 1e-14
// A value that has been this large is no longer exact to LP_FEASIBILITY.
#define LP_FAR 1e5
// Relative to the terms of a sum: a row that misses its bound by less does so by rounding alone.
#define LP_ROW_ROUNDING 1e-11
// A step that changes the objective by less is degenerate, and counts towards a stall.
#define LP_LEAST_PROGRESS 1e-13
// How far costs are moved to break ties: far above LP_OPTIMALITY, so that the ratio test sees it,
// and small enough that few pivots undo it.
#define LP_PERTURBATION 1e-6
// What LP_OPTIMALITY widens to while the costs are shifted anyway: larger pivots then qualify, and
// the perturbation still decides the ties.
#define LP_SHIFTED_OPTIMALITY (LP_PERTURBATION / 32)
// A basis whose elimination finds no larger pivot is singular. Below LP_LEAST_PIVOT, so that a
// basis which the simplex method has reached is seldom refused.
#define LP_SINGULAR 1e-11
// Relative to its column: the least pivot of a factorisation. The usual balance between the growth
// of the entries and their number.
#define LP_PIVOT_THRESHOLD 0.1
// Relative: if a pivot's row and column disagree on it by more, the updated factors have drifted.
#define LP_PIVOT_AGREEMENT 1e-8
// A smaller pivot may be the drift of updated factors, so it is taken only from new ones.
#define LP_SMALL_PIVOT 1e-6
// Relative to the largest entry of a vector: a residual that no rounding explains, for assertions.
#define LP_INVARIANT 1e-4
// Relative to the objective: how far below it the proven bound of an optimum may lie. A tenth of
// the default gap.
#define LP_PROOF_SLACK 1e-7
// Relative: what a bound from single rows gives away, to cover the rounding of its sums.
#define LP_BOX_MARGIN 1e-9
// A coefficient of a disjunctive cut below this is rounding. The cut is proven afterwards, so this
// only decides whether one is tried.
#define LP_NEGLIGIBLE_IN_CUT 1e-11
