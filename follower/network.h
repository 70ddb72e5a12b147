// Whether an LP's rows are those of a network: scaled, no column has more than a 1 and a -1.
#pragma once

#include "lp/data.h"

// False if they are not. Otherwise writes, by LP variable, a bound on the size of its reduced cost
// in any basis: each is the cost of a cycle or a path, and so of few arcs.
bool network_bounds(const LpData *data, double *most);
