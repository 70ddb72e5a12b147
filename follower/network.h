// An LP whose rows are those of a network: scaled, no column has more than a 1 and a -1.
#pragma once

#include "lp/data.h"

typedef struct {
    // By LP variable: the flow in one unit of it, and its connected component.
    double *flow;
    int *component;
    int components;
} Network;

// False, with nothing to free, if the rows are not a network's.
bool network_find(const LpData *data, Network *network);
void network_free(Network *network);

// Writes, by LP variable, how far its reduced cost can be from its cost in any basis: that is the
// cost of a path in a tree. Returns the most times that such a bound exceeds the dearest arc.
double network_bounds(const Network *network, const LpData *data, double *most);
