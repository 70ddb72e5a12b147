// Seeded MILPs: problems whose follower has no variables.
#pragma once

#include "model/problem.h"

// Small and mixed: general integers, equations, decimals, big-M rows and multiples of other rows.
Problem *random_milp(int seed);
// Binary knapsack rows, with whole profits.
Problem *knapsack_milp(int seed, int items, int rows);
// Capacitated facility location, without the rows that make its relaxation strong.
Problem *facility_milp(int seed, int sites, int towns);
// Shortest-path interdiction on a square lattice, in potentials.
Problem *path_milp(int seed, int side, int budget);
// A linear complementarity problem with a big-M binary for each pair.
Problem *complementarity_milp(int seed, int pairs);
