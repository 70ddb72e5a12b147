// The optimality conditions, helped by the follower's responses. Those bound its cost, block by
// block, and where the linking variables are integer they name the ones to branch on. The pairs are
// left with what responses cannot settle.
#pragma once

#include "enum/tree/formulation.h"

// For one plain follower, linear rows, and a linear or quadratic leader.
Formulation response_formulation(const Problem *problem, const Settings *settings, TaskHost *host);
// The same, searched as in covering.h, for a problem that fits it.
Formulation covering_formulation(const Problem *problem, const Settings *settings, TaskHost *host);
