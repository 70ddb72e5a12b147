// The simplex method in rational arithmetic, for what floating point cannot settle. It takes each
// number as the decimal that the model had before scaling. Private to lp/.
#pragma once

#include "lp/engine.h"

typedef struct {
    const LpData *data;
    const LpContext *context;
    LpState *state; // its values say at which bound each nonbasic variable starts
    bool *basic;    // by variable: the basis to start from, and the one reached
    double *ray;
    bool lenient;      // towards numbers that were printed with few digits
    int64_t work_left; // in about the time of one operation on small numbers
} ExactSolve;

// LP_FAILED if the work runs out. An LP that misses feasibility only by the rounding in its longest
// numbers is solved with the offending bounds moved by that much.
LpStatus exact_solve(ExactSolve *solve);
