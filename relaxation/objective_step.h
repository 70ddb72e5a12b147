// Whole-valued objectives, whose bounds can be rounded up.
#pragma once

#include "model/problem.h"

// For a linear problem: the largest number that divides the objective, less its constant, at every
// point with whole integer variables; 0 if none is found. With `at_vertices` it need only hold at
// the best point for each choice of the integer variables.
double objective_step(const Problem *problem, bool at_vertices);
