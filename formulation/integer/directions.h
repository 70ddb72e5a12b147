// The shortest improving directions of a follower, which are known before any solve.
#pragma once

#include "formulation/integer/clause.h"

// Adds the clauses of whole steps in one integer variable, and of a few where there is room.
void add_short_directions(const Relaxation *relaxation, const FollowerModel *model,
                          Clauses *clauses);
