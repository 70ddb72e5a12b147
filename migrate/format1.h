// Checkpoints of format 1, whose tasks name pairs and columns by their place in the presolved
// problem. Nothing outside this folder knows that format.
#pragma once

#include "model/problem.h"
#include "task/settings.h"

// For a hash that is not problem_hash's: whether format 1 gave it to this problem.
bool format1_identifies(uint64_t hash, const Problem *problem);

// Rewrites the run's state, which follows the method's name, in format 2. Fatal if it is damaged.
// Returns no bytes if its incumbent leaks through a big-M, since what that pruned is then not
// proven.
Bytes migrate_format1(ByteReader *state, const Problem *problem, uint64_t hash,
                      MethodChoice method);
