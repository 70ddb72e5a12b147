// An LP whose rows are those of a network: scaled, no column has more than a 1 and a -1.
#pragma once

#include "lp/data.h"

typedef struct {
    // All by LP variable.
    double *flow; // in one unit of it
    // For a row or an arc with one end: what its price gains with that node's potential. Else 0.
    double *slope;
    int *component;
    int components;
} Network;

// False, with nothing to free, if the rows are not a network's.
bool network_find(const LpData *data, Network *network);
void network_free(Network *network);

// Writes how far the reduced cost of LP variable k can be above its cost in any basis to most[2k],
// and how far below to most[2k + 1]: that is the cost of a path in a tree. Returns the most times
// that such a bound exceeds the dearest arc.
double network_bounds(const Network *network, const LpData *data, double *most);
