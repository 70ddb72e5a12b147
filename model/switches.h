// A binary of the leader times a follower's variable, in that follower's row.
#pragma once

#include "model/problem.h"

// A copy in which each such product is a new variable of the follower, held to it by new rows.
// Responses and the multipliers of the old rows are the same, and so are all old indices.
// Unless it is NULL, `factors` gains the two factors of each new variable.
Problem *problem_without_switches(const Problem *problem, Indices *factors);
