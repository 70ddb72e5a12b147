#pragma once

#include "task/task.h"

// The paper's Node, Nodea and Noded: checks for rationality, improving rational solutions, and
// relaxed LPs.
enum { COUNT_CHECKS = NAMED_COUNTERS, COUNT_IMPROVEMENTS, COUNT_RELAXED_LPS };

// A task is an M-path (path.h). The first network's root starts the rotations if its Ro is 1. A
// note is the relaxation's bound, the number of levels, and the least level at which a rational
// solution ended a path of the first network.
extern const Director ESLP_DIRECTOR;
