// On 2a - 2b = 1, branching on a and b marches on for ever. Branching on a - b ends at once. Such a
// form is found in the Hermite normal form of the rows that are tight at the solution.
#pragma once

#include "enum/tree/search.h"

// The branch to take in the place of this one, if that is on a variable that keeps coming back.
Branch lattice_branch(Search *search, Branch branch);
