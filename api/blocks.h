// Parts of a linear problem that share no row are independent bilevel programs. Searched together
// their trees would multiply, so they are solved apart.
#pragma once

#include "api/request.h"

typedef struct {
    Settled settled;
    Solution start; // the blocks' best points side by side, if each has one
    double bound;   // on the whole, minimised
    Counters counters;
} Blocks;

// Leaves the hardest block, and any that it could not prove, to the main search.
Blocks solve_blocks(const Request *request, Solver *solve);
