// The methods that search a tree. docs/methods.md says where each departs from its paper.
#pragma once

#include "task/task.h"

// Branch-and-bound on the complementarity pairs, the integer variables and concave squares.
extern const Method BNB_METHOD;
// Júdice and Faustino's sequence of linear complementarity problems.
extern const Method SLCP_METHOD;
// Etoa's walks on monotonicity networks.
extern const Method ESLP_METHOD;
// Sadeghi and Karimi's decomposition over the leader's integer variables.
extern const Method BENDERS_METHOD;
