// A known optimal point, followed through the search. Each check is fatal if the step that it is
// told of loses the point while that could still beat the incumbent. Without a known point they do
// nothing.
#pragma once

#include "relaxation/decision.h"

// Call it before anything is decided.
void witness_init(Relaxation *relaxation);

// The path is that of the present node, which the LP's bounds alone do not tell.
void witness_check_prune(const Relaxation *relaxation, const Path *path, const char *cause);
// Before a decision that is taken without branching.
void witness_check_fixing(const Relaxation *relaxation, const Path *path, Decision decision);
// For a bound on the leader's objective, minimised.
void witness_check_bound(const Relaxation *relaxation, const Path *path, double bound,
                         const char *cause);
void witness_check_cut(const Relaxation *relaxation, const LpRow *cut);
