// Which followers may have integer variables.
#pragma once

#include "model/problem.h"

// False, with the variable and the reason, for one that may not.
bool admits_integer_followers(const Problem *problem, Error *error);
