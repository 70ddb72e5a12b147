// What happens at one node.
#pragma once

#include "enum/tree/search.h"

Outcome examine_node(Search *search);

// Does the books if the relaxation's status ends the node; NODE_OPEN if it has a point to go on
// with.
Outcome after_lp(Tree *tree, LpStatus status);
Outcome split_on(Search *search, Branch branch);

// Lists the candidates of the solved relaxation: the formulation's first, then the integers'.
Outcome find_candidates(Search *search);
// Adds those of the relaxation's `point`.
void add_integer_candidates(Search *search, double tolerance);
// Reads that point from the solution. For `inspect`, before it has added a candidate.
bool solution_is_whole(Search *search);
