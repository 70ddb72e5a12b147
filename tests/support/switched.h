// Seeded small problems whose leader switches parts of the follower on and off, and their optimum.
#pragma once

#include "tests/support/brute_force.h"

// Degenerate networks, packing rows and general ones; budgets, equalities, coupling rows, and x
// that leave the follower no point. The linking variables are integer, and mostly binary.
Problem *switched_problem(int seed);
// The same problem with its rows and variables in another order, and most of them rescaled or
// negated.
Problem *disguised_problem(const Problem *problem, int seed);

// Tries every value of the integer variables, with two LPs by GLPK for each.
Truth every_x_in_turn(const Problem *problem);
