// The leader's side of the game as a problem: its own variables and rows, and last a variable for
// the follower's profit, which only cuts hold up.
#pragma once

#include "formulation/integer/interdiction/game.h"

// Writes each of the user's variables' place in it, or -1 for the follower's.
Problem *leader_problem(const Game *game, bool with_dominance, int *place);
