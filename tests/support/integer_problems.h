// Tiny problems with integer followers, and their optima by enumeration, with no LP solver.
#pragma once

#include "tests/support/brute_force.h"

enum { MOST_INTEGER_PROBLEM_VARIABLES = 16 };

typedef struct {
    int followers;
    bool decimals;   // tenths in rows and costs
    bool continuous; // one variable of each follower, and one of the leader that they do not see
    bool coupling;   // the leader's rows hold the followers' variables
    bool quadratic;  // the leader's objective, in its integer variables
    bool big_m;      // a binary of the leader switches some rows off, by up to 1e9
} IntegerShape;

Problem *random_integer_problem(int seed, IntegerShape shape);
// Down-closed, in each of the ways that a file may put it.
Problem *random_interdiction_game(int seed);
// For the problems above. Writes an optimal point, if there is one.
Truth enumerate_integer_problem(const Problem *problem, double *optimum);
