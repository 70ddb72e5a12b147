// Bounds on multipliers for circulations that share packing rows, as several commodities do.
#pragma once

#include "follower/parametric.h"

// False unless 0 meets the rows of a network, and every other row, and every side that moves, can
// only resist a flow from 0. Otherwise writes a bound for each side.
bool circulation_bounds(const ParametricLp *form, double *most);
