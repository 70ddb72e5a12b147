// One rank's branch-and-cut, for any formulation.
#pragma once

#include "enum/tree/tree.h"

// A way to branch that cuts off the relaxation's solution.
typedef struct {
    Branch branch;
    double violation;
    double penalty[2]; // for the branch's first and second child
    bool weighed;      // the first child's penalty is known, and does not rule it out
} Candidate;

// What can be left out, to measure its worth.
typedef enum {
    USE_PROPAGATION = 1 << 0,
    USE_REDUCED_COSTS = 1 << 1,
    USE_GOMORY_CUTS = 1 << 2,
    USE_MIR_CUTS = 1 << 3,
    USE_COVER_CUTS = 1 << 4,
    USE_TREE_CUTS = 1 << 5,
    USE_RELIABILITY = 1 << 6,
    USE_DIVES = 1 << 7,
    USE_ROUNDING = 1 << 8,
} Technique;

typedef struct Milp Milp;

struct Search {
    Tree tree;
    Relaxation *relaxation;
    const Settings *settings;
    bool root_solved;
    bool off_tree; // in a neighbourhood, whose nodes are not typical of the tree
    LIST(Candidate) candidates;
    Branch branch;       // for NODE_SPLIT
    int rounds, fixings; // of cuts and of fixings at this node
    int64_t nodes, next_heuristic;
    int64_t next_lattice_try, lattice_pause; // in nodes
    int64_t pivots;                          // of the root and all finished nodes
    Milp *milp;                              // NULL without integer variables
    unsigned without;                        // Techniques
};

// Since the host's latest report, so only differences within a task mean anything.
static inline int64_t pivot_clock(const Search *search) {
    return search->relaxation->host->report.counters.of[COUNT_PIVOTS];
}

// Takes over the formulation.
Search *search_new(Formulation formulation, const Settings *settings);
void search_free(Search *search);
// Solves the root, from whose bases every task starts. Later calls do nothing.
void search_prepare(Search *search);
// Runs the task to its end and returns true, or hands back what is left when told to.
bool search_run(Search *search, const Task *task);
// The same for work that may be dropped: false, with nothing handed back, if it takes more nodes.
bool search_try(Search *search, const Task *task, int64_t most_nodes);
