// Which followers may have integer variables.
#pragma once

#include "model/problem.h"

bool has_integer_follower(const Problem *problem);
// False, with the variable or row and the reason, for a problem outside the class.
bool admits_integer_followers(const Problem *problem, Error *error);
