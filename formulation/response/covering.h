// A search for small budgets. A node's x has only the flips that its path makes. To do better than
// that x, a further flip must make its response infeasible; so only those are branched on. At worst
// that is every x, each a few pivots from the one with a flip less.
#pragma once

#include "enum/tree/search.h"
#include "follower/budget.h"
#include "follower/oracle.h"

typedef struct Covering Covering;

// The objective must be linear, and every given variable binary.
bool covering_fits(const Structure *structure, const Budgets *budgets);
// About how many x the search will solve for, from the flips that threaten the first response.
double covering_estimate(const Structure *structure, const Settings *settings);
Covering *covering_new(Oracle *oracle);
void covering_free(Covering *covering);

// These follow the tree.
void covering_push(Covering *covering);
void covering_pop(Covering *covering);
void covering_prepare(Covering *covering);
// NODE_OPEN if all flips are decided and responses have not settled the node.
Outcome covering_examine(Covering *covering, Search *search);
