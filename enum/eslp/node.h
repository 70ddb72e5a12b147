// ESLP's work at one node: the relaxation with the path's inequalities tight, and the check of its
// point against the follower.
#pragma once

#include "base/random.h"
#include "formulation/kkt/solve.h"

typedef struct {
    Kkt kkt;
    const Settings *settings;
    bool convex;   // so a node's value bounds those below it
    double *point; // z^k, for a nonlinear leader
    double *other; // scratch
    Random random;
} EslpNodes;

void eslp_nodes_init(EslpNodes *nodes, const Problem *problem, const Settings *settings,
                     TaskHost *host);
void eslp_nodes_free(EslpNodes *nodes);

// Offers the best rational solution that has the multipliers of the latest check.
void eslp_follow_response(EslpNodes *nodes);
// Which backtracking rule applies: none, (i) or (iii), or (ii). Unless one does, kkt.slacks are
// those of the node's point.
typedef enum { WALK_ON, WALK_NO_DESCENT, WALK_RATIONAL } WalkRule;
WalkRule eslp_examine(EslpNodes *nodes);
