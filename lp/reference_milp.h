// One plain solve by GLPK's branch-and-cut, which shares nothing with the search.
#pragma once

#include "lp/reference.h"

// For a MILP in which 0 is feasible. Writes the columns' values, which are the best that were found
// even if the solve fails. It does fail at its node limit, and when it is interrupted.
ReferenceStatus reference_solve_milp(const LpData *data, double *values);

// Asked at every node of this thread's solves, until it is replaced. NULL never interrupts.
void reference_milp_watch(bool (*interrupted)(void *owner), void *owner);
