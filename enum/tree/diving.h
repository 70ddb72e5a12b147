// Primal heuristics that round the relaxation's solution.
#pragma once

#include "enum/tree/search.h"

// Under a push: fixes variables until the solution is whole. False if it finds none under the
// cutoff.
bool dive_to_integers(Relaxation *relaxation);

// For a solved LP: whether the fractional column can be rounded alone, at no cost and within its
// rows. Branching on it then only moves the solution sideways.
bool rounds_freely(const Milp *milp, int column, bool up);

// For a solved LP: if its integer variables are nearly whole, fixes them under a push and offers
// the solution. True if the host takes it.
bool offer_if_whole(Milp *milp);

// At a solved node with candidates: dives with propagation, by each rule in turn, as long as dives
// have had no more than their share of the pivots. True if the node must be read again.
bool dive_if_due(Milp *milp);
