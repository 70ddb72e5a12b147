// A known optimal point, followed through the search. Each check is fatal if the step that it is
// told of loses the point while that could still beat the incumbent. Without a known point they do
// nothing.
#pragma once

#include "relaxation/decision.h"

// Finds the point's multipliers. Call it before anything is decided.
void witness_init(Kkt *kkt);

void witness_check_prune(const Kkt *kkt, const char *cause);
// Before a decision that is taken without branching.
void witness_check_fixing(const Kkt *kkt, Decision decision);
void witness_check_cut(const Kkt *kkt, const TermList *terms, double lower, double upper);
