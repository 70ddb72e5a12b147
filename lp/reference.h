// One plain GLPK solve, with none of the search's scaling, tableaux or saved states.
#pragma once

#include "lp/data.h"

typedef enum { REFERENCE_OPTIMAL, REFERENCE_UNBOUNDED, REFERENCE_FAILED } ReferenceStatus;

// Until it is called with NULL, this thread's long solves fail once `interrupted` is true.
void reference_watch(bool (*interrupted)(void *owner), void *owner);

// For an LP in which 0 is feasible. Writes the columns' values and the rows' multipliers.
ReferenceStatus reference_solve(const LpData *data, double *values, double *duals);
// The same by GLPK's rational simplex method, which fails on all but small LPs.
ReferenceStatus reference_solve_exactly(const LpData *data, double *values, double *duals);
