// Format 1 identifies a problem by its numbers as they were then read: summed in doubles, so that
// 0.1 + 0.2 was not 0.3.
#pragma once

#include "model/problem.h"

// The problem read again in that way, if that gives this hash; otherwise NULL.
Problem *format1_reading(const Problem *problem, uint64_t hash);
