#include "enum/tree/node.h"

#include "base/numeric.h"
#include "base/tolerances_milp.h"
#include "enum/tree/branching.h"
#include "enum/tree/diving.h"
#include "enum/tree/lattice.h"
#include "enum/tree/milp.h"
#include "enum/tree/reliability.h"
#include "enum/tree/spatial.h"
#include "relaxation/points.h"

#include <assert.h>

// The heuristic runs often at first, and then once in this many nodes.
enum { HEURISTIC_SLOWING = 10, LONGEST_HEURISTIC_PAUSE = 100 };
// Bounds on integer variables can push each other along for ever.
enum { MOST_FIXING_ROUNDS = 30 };

Outcome after_lp(Tree *tree, LpStatus status) {
    assert(status != LP_UNSOLVED);
    if (has_point(status))
        return NODE_OPEN;
    if (status == LP_INTERRUPTED)
        return NODE_INTERRUPTED;
    if (status == LP_FAILED)
        tree_abandon(tree, COUNT_UNRESOLVED);
    else
        tree_prune(tree, lp_proven_bound(tree->relaxation->lp));
    return NODE_CLOSED;
}

void add_integer_candidates(Search *search, double tolerance) {
    const Relaxation *relaxation = search->relaxation;
    for (int n = 0; n < relaxation->integers.count; n++) {
        int j = relaxation->integers.at[n];
        double value = relaxation->point[j], below = floor(value);
        double distance = lesser(value - below, below + 1 - value);
        if (distance <= tolerance * (WHOLE_WITHIN_TOLERANCES + WHOLE_SHARE_OF_VALUE * fabs(value)))
            continue;
        Branch branch = {{DECIDE_AT_MOST, j, below}, {DECIDE_AT_LEAST, j, below + 1}};
        PUSH(search->candidates, (Candidate){.branch = branch, .violation = distance});
    }
}

bool solution_is_whole(Search *search) {
    assert(!search->candidates.count);
    relaxation_read_point(search->relaxation);
    add_integer_candidates(search, relaxation_tolerance(search->relaxation));
    bool whole = !search->candidates.count;
    search->candidates.count = 0;
    return whole;
}

Outcome find_candidates(Search *search) {
    const Formulation *formulation = &search->tree.formulation;
    search->candidates.count = 0;
    Outcome outcome = formulation->operations->inspect
                          ? formulation->operations->inspect(formulation->self, search)
                          : NODE_OPEN;
    if (outcome == NODE_OPEN && search->relaxation->integers.count) {
        relaxation_read_point(search->relaxation);
        add_integer_candidates(search, relaxation_tolerance(search->relaxation));
    }
    return outcome;
}

Outcome split_on(Search *search, Branch branch) {
    search->branch = branch;
    return NODE_SPLIT;
}

// An exact leaf's best point is known, and no double can come nearer to it than its rounding.
static bool leaf_closes(Search *search) {
    Relaxation *relaxation = search->relaxation;
    double rounding = relaxation->exact ? relaxation_rounding_of_value(relaxation) : 0;
    if (relaxation_offer_solution(relaxation))
        polish_solution(search);
    double bound = lp_proven_bound(relaxation->lp);
    if (bound + rounding < relaxation_cutoff(relaxation))
        return false;
    tree_prune(&search->tree, bound);
    return true;
}

// NODE_OPEN if GLPK's solution settles nothing either.
static Outcome solve_leaf_anew(Search *search) {
    Relaxation *relaxation = search->relaxation;
    LpStatus status = lp_solve_carefully(relaxation->lp, relaxation_cutoff(relaxation));
    relaxation->on_ray = status == LP_UNBOUNDED;
    if (status == LP_FAILED)
        return NODE_OPEN;
    Outcome outcome = after_lp(&search->tree, status);
    if (outcome == NODE_OPEN)
        outcome = find_candidates(search);
    if (outcome != NODE_OPEN)
        return outcome;
    if (search->candidates.count)
        return split_on(search, choose_branch(search));
    return leaf_closes(search) ? NODE_CLOSED : NODE_OPEN;
}

// A leaf's point failed verification, or its bound does not reach it. Rounding is the suspect, so
// the node is examined again in rational arithmetic, where even the least violation is branched on.
static Outcome settle_doubtful_leaf(Search *search) {
    Relaxation *relaxation = search->relaxation;
    if (host_interrupted(relaxation->host))
        return NODE_INTERRUPTED;
    if (relaxation->exact) {
        tree_abandon(&search->tree, COUNT_UNRESOLVED);
        return NODE_CLOSED;
    }
    Outcome outcome = lp_is_strict(relaxation->lp) ? NODE_OPEN : solve_leaf_anew(search);
    if (outcome != NODE_OPEN)
        return outcome;
    relaxation->exact = true;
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

static Outcome bound_node(Search *search) {
    Relaxation *relaxation = search->relaxation;
    Outcome outcome = search->milp ? milp_propagate(search->milp) : NODE_OPEN;
    if (outcome == NODE_OPEN)
        outcome = bound_curves(search);
    LpStatus status = LP_CUTOFF;
    if (outcome == NODE_OPEN) {
        status = relaxation_solve(relaxation, relaxation_cutoff(relaxation));
        outcome = after_lp(&search->tree, status);
    }
    if (search->milp)
        learn_from_child(search->milp, status);
    if (outcome == NODE_OPEN && search->milp && search->milp->complete &&
        offer_if_whole(search->milp))
        return NODE_AGAIN;
    if (outcome == NODE_OPEN)
        outcome = find_candidates(search);
    return outcome == NODE_OPEN ? cut_curves(search) : outcome;
}

static bool looks_for_points(Search *search) {
    return search->tree.formulation.operations->find_points && !search->relaxation->exact &&
           !(search->milp && search->milp->plain) && heuristic_is_due(search);
}

static Outcome branch_node(Search *search) {
    Branch branch;
    bool may_fix = search->fixings++ < MOST_FIXING_ROUNDS;
    if (search->milp && suits_reliability(search->milp)) {
        if (!choose_reliably(search->milp, may_fix, &branch))
            return NODE_AGAIN;
    } else {
        if (may_fix && fix_by_penalties(search))
            return NODE_AGAIN;
        Outcome outcome = split_curve(search);
        if (outcome != NODE_OPEN)
            return outcome;
        branch = choose_branch(search);
    }
    return split_on(search, lattice_branch(search, branch));
}

Outcome examine_node(Search *search) {
    const Formulation *formulation = &search->tree.formulation;
    Outcome outcome = bound_node(search);
    if (outcome != NODE_OPEN)
        return outcome;
    if (!search->candidates.count)
        return settle_leaf(search);
    if (looks_for_points(search)) {
        formulation->operations->find_points(formulation->self, search);
        return NODE_AGAIN;
    }
    if (search->milp)
        outcome = milp_improve_node(search->milp);
    return outcome != NODE_OPEN ? outcome : branch_node(search);
}
