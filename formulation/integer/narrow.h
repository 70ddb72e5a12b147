#pragma once

#include "enum/tree/search.h"

// Branching on lattice forms ends a march along wide domains. On dense rows over narrow ones it
// only makes deep dives, so there this turns it off.
void branch_on_variables_if_narrow(Search *search);
