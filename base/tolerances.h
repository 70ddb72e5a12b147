// Every tolerance, with its reason.
#pragma once

// The model's own numbers.

// A number of up to this many digits is taken at its word: 1806766017.18 may well be meant.
#define TRUSTED_DIGITS 12
// Relative: a longer one was computed, and is off by up to this. Spreadsheets print 15 digits.
#define PRINTING_ERROR 1e-14
// Other programs print as few as 10. What that explains is forgiven too, but only up to
// LP_FEASIBILITY, so that rational arithmetic does not refuse what floating point would take.
#define SHORT_PRINTING_DIGITS 9
#define SHORT_PRINTING_ERROR 1e-9

// Relative to its terms: what a sum of doubles loses to rounding.
#define SUM_ROUNDING 0x1p-50
// The same for long calculations in pairs of doubles.
#define PAIR_ROUNDING 1e-26
// The most that a bound gives away for terms of a quadratic that only rounded numbers leave over.
// A hundredth of the default gap.
#define MOST_PAID_FOR_ROUNDING 1e-8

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

// Certificates.

// Relative to the multipliers' sum: a reduced cost below it is the rounding of that sum.
#define PROOF_ROUNDING 1e-12
// A reduced cost that points at an absent bound may be this large, times the margin for a ray.
#define PROOF_DUAL_FEASIBILITY 1e-9
// The least margin of a proof of infeasibility, so that no residue of the data makes one.
#define PROOF_LEAST_MARGIN 1e-10
// In a strict LP a reduced cost counts as 0 only if it is this small beside its own terms.
#define PROOF_CANCELLATION 1e-12
// Relative to its terms: what a cut gives away, so that the rounding of its coefficients does not
// cut off a point that lies on it.
#define CUT_SAFETY 1e-10
// An LP is strict if its scaled numbers lie further than this from 1. A tolerance times such a
// number is no longer small.
#define LP_BENIGN_SPREAD 1e5
// The same for an LP so small that rational arithmetic costs next to nothing.
#define LP_BENIGN_SPREAD_IF_TINY 1e3
// Relative to the objective: a point is confirmed in rational arithmetic if the tolerance that it
// has used could be worth more. The rows may magnify that, so this is far below the default gap.
#define HARMLESS_BLUR 1e-10

// The search.

// A combination of integer variables is branched on only if it is this far from whole.
#define LEAST_FRACTION 1e-6
// Relative: numbers that differ by less are taken for equal when structure is looked for. Rescaling
// a model in doubles leaves about 1e-16, and printing it in 12 digits 1e-12.
#define STRUCTURE_TOLERANCE 1e-11
// Relative to its terms: what the value of a response is raised by, since the response is feasible
// only within LP_FEASIBILITY.
#define RESPONSE_SAFETY 1e-10
// Relative: a follower whose cost is this far above its optimum is not taken for optimal.
#define LEAST_REGRET 1e-7
// On scaled data: pairs whose violations add up to less may be violated by tolerances alone.
#define NEARLY_COMPLEMENTARY 1e-5
// A slack below this counts as tight where that only steers: in a neighbourhood, or at the point of
// a local solver, which meets its rows less exactly than a vertex does.
#define NEARLY_TIGHT 1e-7
// Relative: a heuristic that gains less has not moved, and stops.
#define LEAST_DESCENT 1e-7
// A clause is built only from slacks above this, since a cut divides by them.
#define LEAST_SLACK_IN_CLAUSE 1e-6
// A cut that is violated by less, for its length, is not worth a row.
#define LEAST_CLAUSE_EFFICACY 1e-4
// The same for a cut of Benders's master, whose LP is scaled by its first cut.
#define LEAST_BENDERS_VIOLATION 1e-7
// The point that --debug-optimum follows is itself only feasible within a tolerance.
#define WITNESS_TOLERANCE 1e-7

// Verification, on the model's own data.

// How far a row, a bound, an integer or the follower's objective may be off.
#define DEFAULT_TOLERANCE 1e-6
// That tolerance also applies to this share of the computed terms, for the rounding in large ones.
#define VERIFY_SHARE_OF_TERMS 1e-3
// A row leaks if it is off by this share of its computed terms, and of that tolerance.
#define LEAK_SHARE 1e-3
// Rounding in a ray grows without limit along it, so its tolerance is this much tighter.
#define RAY_TIGHTENING 1e-3
// Relative to what was subtracted from it: a smaller pivot in solving for the vertex is rounding.
#define VERTEX_LEAST_PIVOT 1e-10
// Relative: after a smaller correction of the vertex the next would change no digit.
#define VERTEX_LAST_CORRECTION 1e-11
// Relative: a price this near to a multiple of 1 / VERTEX_DECIMALS is off by a few pivots'
// rounding.
#define VERTEX_NEAR_DECIMAL 1e-13
#define VERTEX_DECIMALS 1e6
// GLPK's tolerances in the follower's check: tighter than the search's, so that it is the judge.
#define REFERENCE_TOLERANCE 1e-10
// A row or bound within this tolerance is taken for tight when the vertex is solved for, and the
// objective may change by as much in that.
#define VERTEX_TOLERANCE 1e-9

// Local solves.

// How far a nonlinear row may be off: a hundredth of what verification allows.
#define NLP_ROW_TOLERANCE 1e-8
// The same for linear rows, which a step can meet exactly; and the least entry that counts in them.
#define NLP_REGION_TOLERANCE 1e-10
// A step this short ends a solve: the square root of the gap would not do near a kink.
#define NLP_LEAST_STEP 1e-11
