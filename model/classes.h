// Which followers a problem may have.
#pragma once

#include "model/problem.h"

// False, with the term or variable, the reason and what would work, for one that it may not.
bool admits_followers(const Problem *problem, Error *error);
