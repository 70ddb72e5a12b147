// A search on the MILP of model.h, whose choices of x the follower then answers.
#pragma once

#include "enum/tree/formulation.h"
#include "follower/structure.h"

typedef struct {
    bool possible; // the linking variables are binary, and every multiplier has a proven bound
    bool network, loose; // as in MultiplierBounds
    bool dual_alone;
} DualityFit;

DualityFit duality_fit(const Structure *structure, const Settings *settings);
// For a problem where that is possible.
Formulation duality_formulation(const Problem *problem, const Settings *settings, TaskHost *host);
