// What the search does for integer variables, under any formulation: see docs/branch-and-cut.md.
#pragma once

#include "enum/tree/cuts/separation.h"
#include "enum/tree/search.h"

// A proof of the root's bound, kept to fix variables whenever the cutoff falls.
typedef struct {
    double value, cutoff;
    double *slopes, *ends; // by column: the reduced cost, and the bound that it points at
} RootProof;

struct Milp {
    Search *search;
    Relaxation *relaxation;
    Domain *domain;
    Separator *separator; // NULL where there are no cuts
    bool plain;           // the problem has no follower, so the formulation has nothing to add
    bool complete;        // every whole point of the relaxation is feasible
    bool dives;           // whole points of the relaxation are worth offering
    RootProof root;
    Random random;

    // Effort is shared out in pivots.
    int64_t diving_pivots, trial_pivots;
    int dives_made, dives_won;
    int64_t next_dive; // in nodes
    int64_t learnt_at; // the latest node whose gain was recorded
};

// NULL if the search has no use for one.
Milp *milp_new(Search *search);
void milp_free(Milp *milp);

// Without pushes: once after the formulation's `prepare`, and before each task.
void milp_strengthen_root(Milp *milp);
void milp_refresh_root(Milp *milp);

// Before a node's LP is solved. NODE_CLOSED or NODE_OPEN.
Outcome milp_propagate(Milp *milp);
// For a node with candidates: fixes, dives and cuts. NODE_OPEN if the solution still stands.
Outcome milp_improve_node(Milp *milp);

// A look at a part of the node, which neither the path nor the formulation hears of.
void milp_push(Milp *milp);
void milp_pop(Milp *milp);
// Under such a push, in scaled units. False if propagation leaves no point under the cutoff.
bool milp_assume(Milp *milp, int column, double lower, double upper);

static inline bool milp_uses(const Milp *milp, Technique technique) {
    return !(milp->search->without & technique);
}
