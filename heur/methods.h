// The heuristics without a tree. docs/methods.md says where each departs from its paper.
#pragma once

#include "task/task.h"

// Radjef and Anzi's difference-of-convex algorithm on an exact penalty.
extern const Method DCA_METHOD;
// Li and Fang's evolution of the follower's dual bases.
extern const Method EADP_METHOD;
