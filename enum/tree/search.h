// One rank's branch-and-bound, and the steps that it takes at a node.
#pragma once

#include "base/random.h"

#include "enum/tree/tree.h"

// A pair with both slacks positive, or an integer variable between two whole values.
typedef struct {
    Branch branch;
    double violation;
    double penalty[2]; // for the branch's first and second child
} Conflict;

typedef struct {
    Tree tree;

    const Settings *settings;
    bool root_solved;
    bool cuts_root;
    bool off_tree;     // in a neighbourhood, whose nodes are not typical of the tree
    double *penalties; // by pair: for making its inequality tight
    LIST(Conflict) conflicts;
    Branch branch;       // for NODE_SPLIT
    int rounds, fixings; // of cuts and of fixings at this node
    int64_t nodes, next_heuristic;
    // For objectives and rows that the LP cannot bound
    Random random;
    int64_t last_improvement;
    double last_cutoff;
} Search;

typedef enum {
    NODE_OPEN,  // this step settled nothing
    NODE_AGAIN, // the node has changed, and must be solved again
    NODE_CLOSED,
    NODE_SPLIT,
    NODE_INTERRUPTED,
} Outcome;

// search.c. The first two serve as a Method's open and close.
void *search_open(const Problem *problem, const Settings *settings, TaskHost *host);
void search_close(void *state);
// Solves the root, from whose bases every task starts. Later calls do nothing.
void search_prepare(Search *search);
// Runs the task to its end and returns true, or hands back what is left when told to.
bool search_run(Search *search, const Task *task);
// The same for work that may be dropped: false, with nothing handed back, if it takes more nodes.
bool search_try(Search *search, const Task *task, int64_t most_nodes);

// node.c
Outcome examine_node(Search *search);
// Does the books if the status ends the node; NODE_OPEN if the LP has a point to go on with.
Outcome after_lp(Tree *tree, Block block, LpStatus status);
Outcome split_on(Search *search, Branch branch);

// conflicts.c: lists what the measured slacks and kkt.point violate by more than `tolerance`.
void find_conflicts(Search *search, double tolerance);
// The same for the measured solution of the primal block, after solving the dual block for it.
Outcome find_measured_conflicts(Search *search);
// Measures that solution first.
Outcome find_solution_conflicts(Search *search);

// branching.c. True if it decided something, so that the node must be solved again.
bool fix_by_penalties(Search *search);
Branch choose_branch(Search *search);
// Sets the penalties of the measured slacks, and idles the pairs that cannot become tight.
void weigh_pairs(Search *search);
// Learns from the node that has just been examined.
void record_gain(Search *search, Outcome outcome);

// cuts.c: strengthens the solved root.
void cut_root(Search *search);

// faces.c: looks for a feasible point near the node's, and leaves the node as it was.
void try_nearby_face(Search *search);
// The follower's response to any x that fits the rows: far cheaper than the root of a large
// problem.
void try_any_response(Search *search);

// spatial.c: the steps for a quadratic objective.
Outcome bound_curves(Search *search);
Outcome cut_curves(Search *search);
Outcome split_curve(Search *search);
void polish_solution(Search *search);

// local_node.c: examine_node for a general objective or nonlinear rows.
Outcome examine_node_locally(Search *search);
