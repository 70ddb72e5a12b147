// Reliability branching (Achterberg, Koch and Martin): a column is chosen by its pseudocosts, and
// its children are solved in advance while those rest on too few trials.
#pragma once

#include "enum/tree/milp.h"

// True if every candidate is an integer column at a fractional value.
bool suits_reliability(const Milp *milp);
// False if it has decided something instead, so that the node must be solved again.
bool choose_reliably(Milp *milp, bool may_fix, Branch *branch);
// After each solve of a node. It learns from the first.
void learn_from_child(Milp *milp, LpStatus status);
