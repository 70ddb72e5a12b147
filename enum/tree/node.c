// What happens at one node of the exact search.
#include "enum/tree/search.h"
#include "relaxation/witness.h"

// The heuristic runs often at first, and then once in this many nodes.
enum { HEURISTIC_SLOWING = 10, LONGEST_HEURISTIC_PAUSE = 100 };
// Bounds on integer variables can push each other along for ever.
enum { MOST_FIXING_ROUNDS = 30 };

Outcome after_lp(Tree *tree, Block block, LpStatus status) {
    if (has_point(status))
        return NODE_OPEN;
    if (status == LP_INTERRUPTED)
        return NODE_INTERRUPTED;
    if (status == LP_FAILED)
        tree_abandon(tree, COUNT_UNRESOLVED);
    else if (block == PRIMAL)
        tree_prune(tree, lp_proven_bound(tree->kkt.lp[PRIMAL]));
    else
        witness_check_prune(&tree->kkt, "the dual block has no point");
    return NODE_CLOSED;
}

Outcome split_on(Search *search, Branch branch) {
    search->branch = branch;
    return NODE_SPLIT;
}

// An exact leaf's best point is known, and no double can come nearer to it than its rounding.
static bool leaf_closes(Search *search) {
    Kkt *kkt = &search->tree.kkt;
    double rounding = kkt->exact ? kkt_rounding_of_value(kkt) : 0;
    if (kkt_offer_solution(kkt))
        polish_solution(search);
    double bound = lp_proven_bound(kkt->lp[PRIMAL]);
    if (bound + rounding < kkt_cutoff(kkt))
        return false;
    tree_prune(&search->tree, bound);
    return true;
}

// NODE_OPEN if GLPK's solution settles nothing either.
static Outcome solve_leaf_anew(Search *search) {
    Kkt *kkt = &search->tree.kkt;
    LpStatus status = lp_solve_carefully(kkt->lp[PRIMAL], kkt_cutoff(kkt));
    kkt->on_ray = status == LP_UNBOUNDED;
    if (status == LP_FAILED)
        return NODE_OPEN;
    Outcome outcome = after_lp(&search->tree, PRIMAL, status);
    if (outcome == NODE_OPEN)
        outcome = find_solution_conflicts(search);
    if (outcome != NODE_OPEN)
        return outcome;
    if (search->conflicts.count)
        return split_on(search, choose_branch(search));
    return leaf_closes(search) ? NODE_CLOSED : NODE_OPEN;
}

// A leaf's point failed verification, or its bound does not reach it. Rounding is the suspect, so
// the node is examined again in rational arithmetic, where even the least violation is branched on.
static Outcome settle_doubtful_leaf(Search *search) {
    Kkt *kkt = &search->tree.kkt;
    if (kkt->exact) {
        tree_abandon(&search->tree, COUNT_UNRESOLVED);
        return NODE_CLOSED;
    }
    Outcome outcome = lp_is_strict(kkt->lp[PRIMAL]) ? NODE_OPEN : solve_leaf_anew(search);
    if (outcome != NODE_OPEN)
        return outcome;
    kkt->exact = true;
    search->rounds = 0;
    return NODE_AGAIN;
}

static Outcome settle_leaf(Search *search) {
    if (leaf_closes(search))
        return NODE_CLOSED;
    Outcome outcome = split_curve(search);
    return outcome != NODE_OPEN ? outcome : settle_doubtful_leaf(search);
}

static bool heuristic_is_due(Search *search) {
    if (search->nodes < search->next_heuristic)
        return false;
    int64_t pause = search->nodes / HEURISTIC_SLOWING;
    search->next_heuristic =
        search->nodes + 1 + (pause < LONGEST_HEURISTIC_PAUSE ? pause : LONGEST_HEURISTIC_PAUSE);
    return true;
}

static Outcome solve_blocks(Search *search) {
    Kkt *kkt = &search->tree.kkt;
    Outcome outcome = bound_curves(search);
    if (outcome == NODE_OPEN)
        outcome = after_lp(&search->tree, PRIMAL, kkt_solve_primal(kkt, kkt_cutoff(kkt)));
    if (outcome == NODE_OPEN) {
        kkt_measure_solution(kkt);
        weigh_pairs(search);
        outcome = find_measured_conflicts(search);
    }

    return outcome;
}

Outcome examine_node(Search *search) {
    Outcome outcome = solve_blocks(search);
    if (outcome == NODE_OPEN)
        outcome = cut_curves(search);
    if (outcome != NODE_OPEN)
        return outcome;
    if (!search->conflicts.count)
        return settle_leaf(search);
    if (!search->tree.kkt.exact && heuristic_is_due(search)) {
        try_nearby_face(search);
        return NODE_AGAIN;
    }
    if (search->fixings++ < MOST_FIXING_ROUNDS && fix_by_penalties(search))
        return NODE_AGAIN;
    outcome = split_curve(search);
    return outcome != NODE_OPEN ? outcome : split_on(search, choose_branch(search));
}
