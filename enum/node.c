// What happens at one node of the exact search.
#include "enum/search.h"
#include "kkt/witness.h"

// The heuristic runs often at first, and then once in this many nodes.
enum { HEURISTIC_SLOWING = 10, LONGEST_HEURISTIC_PAUSE = 100 };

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

static bool leaf_closes(Search *search) {
    Kkt *kkt = &search->tree.kkt;
    if (kkt_offer_solution(kkt))
        polish_solution(search);
    double bound = lp_proven_bound(kkt->lp[PRIMAL]);
    if (bound < kkt_cutoff(kkt))
        return false;
    tree_prune(&search->tree, bound);
    return true;
}

// A leaf's point failed verification, or its bound does not reach it. Rounding is the suspect, so
// the blocks are solved anew, and then even the least violation is branched on.
static Outcome settle_doubtful_leaf(Search *search) {
    Tree *tree = &search->tree;
    Kkt *kkt = &tree->kkt;
    LpStatus status = lp_solve_carefully(kkt->lp[PRIMAL], kkt_cutoff(kkt));
    kkt->on_ray = status == LP_UNBOUNDED;
    Outcome outcome = after_lp(tree, PRIMAL, status);
    if (outcome == NODE_OPEN)
        outcome = find_solution_conflicts(search);
    if (outcome == NODE_OPEN)
        outcome = after_lp(tree, DUAL, lp_solve_carefully(kkt->lp[DUAL], INFINITY));
    if (outcome != NODE_OPEN)
        return outcome;
    find_conflicts(search, LP_FEASIBILITY);
    if (!search->conflicts.count && leaf_closes(search))
        return NODE_CLOSED;
    kkt_read_point(kkt);
    find_conflicts(search, 0);
    if (search->conflicts.count)
        return split_on(search, choose_branch(search));
    tree_abandon(tree, COUNT_UNRESOLVED);
    return NODE_CLOSED;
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
    if (heuristic_is_due(search)) {
        try_nearby_face(search);
        return NODE_AGAIN;
    }
    if (fix_by_penalties(search))
        return NODE_AGAIN;
    outcome = split_curve(search);
    return outcome != NODE_OPEN ? outcome : split_on(search, choose_branch(search));
}
