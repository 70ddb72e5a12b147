#pragma once

#include "task/task.h"

// The paper's Node, Nodea and Noded: checks for rationality, improving rational solutions, and
// relaxed LPs.
enum { COUNT_CHECKS = NAMED_COUNTERS, COUNT_IMPROVEMENTS, COUNT_RELAXED_LPS };

// A task is a network's number t and Ro, then the member chosen at each level walked so far; the
// walk goes on from the last of them through its later siblings. A note is the relaxation's bound,
// the number of levels, and the least level at which the task backtracked in the first network.
extern const Director ESLP_DIRECTOR;
