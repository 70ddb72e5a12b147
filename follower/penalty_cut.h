// Benders's cut for a min-max problem. Any response, with a penalty for each side that it breaks,
// bounds the follower's cost at every x, provided that the penalties bound the multipliers.
#pragma once

#include "follower/response.h"

typedef struct PenaltyCuts PenaltyCuts;

// NULL unless the objectives are opposed, the leader pays only for integer variables, the linking
// ones are binary, and the multipliers have proven bounds.
PenaltyCuts *penalty_cuts_new(const Problem *problem, const Settings *settings, TaskHost *host);
void penalty_cuts_free(PenaltyCuts *cuts);

// From the response to x: the leader's objective, minimised, is at least the value returned plus
// slopes'(any x - this x). Both go by variable. Minus infinity if there is no response.
double penalty_cut(PenaltyCuts *cuts, const double *x, double *slopes);
