// One rank's branch-and-bound, and the steps that it takes at a node.
#pragma once

#include "enum/tree.h"

// A pair with both slacks positive, or an integer variable between two whole values.
typedef struct {
    Branch branch;
    double violation;
    double penalty[2]; // for the branch's first and second child
} Conflict;

typedef struct {
    Tree tree;
    bool root_solved;
    bool on_ray;    // the node's primal block is unbounded
    double *slacks; // by pair: the primal slack, with its growth along the ray
    double *costs;  // for the dual block
    double *point, *ray;
    LIST(Conflict) conflicts;
    int64_t nodes, next_heuristic;
} Search;

// relaxation.c: each returns the LP's status, and has done the books if that ends the node.
LpStatus solve_primal_block(Search *search);
// Finds the multipliers that come nearest to complementing the primal point.
LpStatus solve_dual_block(Search *search);
// Lists what the two blocks' points violate by more than `tolerance`.
void find_conflicts(Search *search, double tolerance);
// Hands the primal block's point to the host.
bool offer_primal_point(Search *search);

// branching.c. True if it decided something, so that the node must be solved again.
bool fix_by_penalties(Search *search);
Branch choose_branch(Search *search);

// faces.c: looks for a feasible point near the node's, and leaves the node as it was.
void try_nearby_faces(Search *search);
