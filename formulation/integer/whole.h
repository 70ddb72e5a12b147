// Combinations of integer variables that take only whole values once they are scaled.
#pragma once

#include "model/problem.h"

// Multiplies the terms by the positive factor that makes their coefficients whole and coprime, and
// returns it. 0, with nothing changed, if a variable is continuous or they would grow too large.
double make_whole(const Problem *problem, TermList *terms);

// Each rounds a bound inwards, unless it is whole but for rounding. A step of 1 is worth `weight`
// in the row that the bound comes from, so that a large coefficient earns that row no tolerance.
double whole_at_most(double bound, double weight);
double whole_at_least(double bound, double weight);
