// Local minimisation of a nonlinear leader's objective over the LP as it stands. Points
// are in the problem's own units, and the block is left as it was.
#pragma once

#include "base/random.h"
#include "nlp/local.h"
#include "relaxation/relaxation.h"

// A random point of the block, inside the functions' domains if one is found. False if the block
// has no point.
bool descent_start(Relaxation *relaxation, Random *random, double *point);

// Leaves in relaxation->point the block's best point for the gradient at `point`. This changes its
// costs.
bool descent_lp_vertex(Relaxation *relaxation, const double *point);

// One step of sequential linear programming from a point of the block: towards the LP's best point
// for the gradient, as far as the objective falls. False if that gains less than the given share.
// This one changes the block's costs.
bool descent_lp_step(Relaxation *relaxation, double *point, double least_gain);

// NLopt alone, for a point of the block. It starts from the hint, if there is one.
Merit descent_near(Relaxation *relaxation, const double *hint, double *point);

// From a point of the block. Uses NLopt, after LP steps where those are of use.
Merit descent_finish(Relaxation *relaxation, double *point);

// The best of `starts` descents from random points; its violation is infinite if there was none.
Merit descent_multistart(Relaxation *relaxation, Random *random, int starts, double *point);
