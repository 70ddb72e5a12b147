// The restricted master of the Benders decomposition: minimise theta over the leader's integer
// variables z, subject to the cuts so far. One search tree serves all iterations, since cuts only
// ever raise its bounds.
#pragma once

#include "task/task.h"

// value + slopes'z is at most theta for an optimality cut, and at most 0 for a feasibility cut.
// An exclusion cut is a box, its lower ends and then its upper ends, that holds no better point.
// A subproblem's last note is no cut, but its point.
typedef enum { CUT_OPTIMALITY, CUT_FEASIBILITY, CUT_EXCLUSION, SUBPROBLEM_ENDED } CutKind;

// `numbers` are the slopes, or the box.
void benders_pack_cut(Bytes *note, CutKind kind, double value, const double *numbers, int count);

// Subproblems over a box, solved to widen an exclusion cut; and exclusion cuts of one point, for a
// subproblem whose other cut does not rule that point out.
enum { COUNT_WIDENINGS = NAMED_COUNTERS, COUNT_POINT_EXCLUSIONS };

// A task of this tier holds a value for each integer variable. Tier 0 is the rest of one begun.
#define SUBPROBLEM_TIER 1.0

extern const Director BENDERS_DIRECTOR;
