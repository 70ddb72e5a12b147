// Checkpoints of format 1, whose tasks name pairs and columns by their place in the presolved
// problem. Nothing outside this folder knows that format.
#pragma once

#include "model/problem.h"

// Rewrites the run's state, which follows the method's name, in format 2. Fatal if it is damaged.
Bytes migrate_format1(ByteReader *state, const Problem *problem, const char *method);
