// The steps for a quadratic objective: outer approximation of its convex squares, and branching on
// the range of the concave ones.
#pragma once

#include "enum/tree/search.h"

Outcome bound_curves(Search *search);
Outcome cut_curves(Search *search);
Outcome split_curve(Search *search);
// After the solution has been taken as the incumbent.
void polish_solution(Search *search);
