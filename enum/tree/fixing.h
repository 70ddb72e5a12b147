// Bounds on integer variables that need no further LP: from propagation and from reduced costs.
#pragma once

#include "enum/tree/milp.h"

// Propagates the domain, and gives the LP the integer bounds from its trail since `since`. False,
// with the books done, if the node has no point left.
bool fix_by_propagation(Milp *milp, int since);

// Each tightens only the domain. The first needs a node that is solved to its optimum.
void fix_by_reduced_costs(Milp *milp);
void fix_by_root_proof(Milp *milp);
// For the solved root.
void keep_root_proof(Milp *milp);
