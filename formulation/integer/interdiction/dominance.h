// An item that is lighter, more profitable and cheaper to block than another is blocked first in
// some optimum: exchanging the two never helps the follower.
#pragma once

#include "formulation/integer/interdiction/game.h"

// Variables of the user's model: `first` blocks if `second` does.
typedef struct {
    int first, second;
} Precedence;

typedef LIST(Precedence) Precedences;

// Without those that follow from two others.
Precedences find_precedences(const Game *game);
