// A follower's bound that its rows imply changes no response, and only adds a multiplier.
#pragma once

#include "follower/structure.h"

// Flags, at 2 * variable + upper, bounds that can all go at once. The caller frees them.
bool *implied_bounds(const Structure *structure);
