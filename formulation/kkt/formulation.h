// The optimality conditions as a formulation: the search branches on the pairs.
#pragma once

#include "enum/tree/search.h"
#include "formulation/kkt/kkt.h"

typedef struct {
    Kkt kkt;
    bool cuts_root;
    double *penalties; // by pair: for making its inequality tight
    // For objectives and rows that the LP cannot bound
    Random random;
    int64_t last_improvement;
    double last_cutoff;
} KktFormulation;

Formulation kkt_formulation(const Problem *problem, const Settings *settings, TaskHost *host,
                            bool cuts_root);

// pairs.c: does the books if the dual block's status ends the node.
Outcome after_dual_lp(Tree *tree, LpStatus status);
// Adds a candidate for each pair that the measured slacks and the multipliers violate.
void add_pair_candidates(const KktFormulation *own, Search *search, double tolerance);
// FormulationOperations.inspect
Outcome inspect_pairs(void *self, Search *search);

// clause_cuts.c: strengthens the solved root.
void cut_root(KktFormulation *own, Search *search);

// faces.c: FormulationOperations.find_points
void try_nearby_face(void *self, Search *search);
// The follower's response to any x that fits the rows: far cheaper than the root of a large
// problem.
void try_any_response(Kkt *kkt);

// local_node.c: FormulationOperations.examine for a general objective or nonlinear rows.
Outcome examine_node_locally(void *self, Search *search);
