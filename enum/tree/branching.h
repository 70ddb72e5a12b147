// What one ratio test says about each child of a candidate: which children cannot beat the
// incumbent, and which candidate is best to branch on.
#pragma once

#include "enum/tree/search.h"

// Sets the child's penalty. True, with the books done, if it is proven to hold no better point.
bool rules_out(Search *search, Decision child, double *penalty);
// True if it decided something, so that the node must be solved again.
bool fix_by_penalties(Search *search);
Branch choose_branch(Search *search);
// Learns from the node that has just been examined.
void record_gain(Search *search, Outcome outcome);
