// Bounds on the multipliers of the follower's sides. For every x at which the follower has an
// optimum, one optimal dual solution keeps them all at once.
#pragma once

#include "follower/parametric.h"
#include "task/settings.h"

typedef struct {
    double *most; // by side; infinite where nothing was proven
    int unproven;
    bool network; // the follower's rows are those of one, but perhaps for packing rows
    // Some bound is only the length of the longest cycle, which is many times any one arc's cost.
    bool loose;
} MultiplierBounds;

// For a form of the follower's rows alone. The caller frees `most`.
MultiplierBounds multiplier_bounds(const ParametricLp *form, const Settings *settings);
