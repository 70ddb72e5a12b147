// The choice of formulation for one plain follower, from the problem's structure.
#pragma once

#include "model/problem.h"
#include "task/settings.h"

// As formulation_choose.
bool choose_for_linear_follower(const Problem *problem, Settings *settings, char **findings,
                                Error *error);
