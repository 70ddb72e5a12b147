// A caller's stackel_sum in the model's own terms.
#pragma once

#include "include/stackel.h"
#include "model/problem.h"

// On failure there is nothing to free.
bool sum_split(const stackel_sum *sum, const Problem *problem, SplitExpression *split,
               Error *error);
