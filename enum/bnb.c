#include "enum/bnb.h"

#include "enum/search.h"

#include <math.h>

typedef enum { NODE_CLOSED, NODE_SPLIT, NODE_AGAIN, NODE_INTERRUPTED } Outcome;

// NODE_AGAIN if the LP has a point to go on with.
static Outcome after_lp(Tree *tree, Block block, LpStatus status) {
    if (status == LP_OPTIMAL || status == LP_UNBOUNDED)
        return NODE_AGAIN;
    if (status == LP_INTERRUPTED)
        return NODE_INTERRUPTED;
    if (status == LP_FAILED)
        tree_abandon(tree);
    else if (block == PRIMAL)
        tree_prune(tree, lp_proven_bound(tree->kkt.lp[PRIMAL]));
    return NODE_CLOSED;
}

static Outcome solve_blocks(Search *search) {
    Outcome outcome = after_lp(&search->tree, PRIMAL, solve_primal_block(search));
    return outcome != NODE_AGAIN ? outcome
                                 : after_lp(&search->tree, DUAL, solve_dual_block(search));
}

static bool leaf_closes(Search *search) {
    Tree *tree = &search->tree;
    offer_primal_point(search);
    double bound = lp_proven_bound(tree->kkt.lp[PRIMAL]);
    if (bound < tree_cutoff(tree))
        return false;
    tree_prune(tree, bound);
    return true;
}

// A leaf's point failed verification, or its bound does not reach it. Rounding is the suspect, so
// the blocks are solved anew, and then even the least violation is branched on.
static Outcome settle_doubtful_leaf(Search *search) {
    Tree *tree = &search->tree;
    LpStatus status = lp_solve_carefully(tree->kkt.lp[PRIMAL], tree_cutoff(tree));
    search->on_ray = status == LP_UNBOUNDED;
    Outcome outcome = after_lp(tree, PRIMAL, status);
    if (outcome == NODE_AGAIN)
        outcome = after_lp(tree, DUAL, solve_dual_block(search));
    if (outcome == NODE_AGAIN)
        outcome = after_lp(tree, DUAL, lp_solve_carefully(tree->kkt.lp[DUAL], INFINITY));
    if (outcome != NODE_AGAIN)
        return outcome;
    find_conflicts(search, LP_FEASIBILITY);
    if (!search->conflicts.count && leaf_closes(search))
        return NODE_CLOSED;
    find_conflicts(search, 0);
    if (search->conflicts.count)
        return NODE_SPLIT;
    tree_abandon(tree);
    return NODE_CLOSED;
}

static bool heuristic_is_due(Search *search) {
    if (search->nodes < search->next_heuristic)
        return false;
    search->next_heuristic = search->nodes + 1 + (search->nodes < 1000 ? search->nodes / 10 : 100);
    return true;
}

static Outcome examine_node(Search *search) {
    Outcome outcome = solve_blocks(search);
    if (outcome != NODE_AGAIN)
        return outcome;
    find_conflicts(search, LP_FEASIBILITY);
    if (!search->conflicts.count)
        return leaf_closes(search) ? NODE_CLOSED : settle_doubtful_leaf(search);
    if (heuristic_is_due(search)) {
        try_nearby_faces(search);
        return NODE_AGAIN;
    }
    return fix_by_penalties(search) ? NODE_AGAIN : NODE_SPLIT;
}

static Outcome process_node(Search *search) {
    tree_count(&search->tree, COUNT_NODES);
    search->nodes++;
    Outcome outcome;
    do
        outcome = examine_node(search);
    while (outcome == NODE_AGAIN);
    return outcome;
}

// Every task starts from the root's bases.
static void solve_root(Search *search) {
    LpStatus status = solve_primal_block(search);
    if (status == LP_OPTIMAL || status == LP_UNBOUNDED)
        solve_dual_block(search);
    search->root_solved = true;
}

static void run(void *state, const Task *task) {
    Search *search = state;
    Tree *tree = &search->tree;
    if (!search->root_solved)
        solve_root(search);
    tree_enter(tree, task);
    while (tree->host->poll(tree->host) == ORDER_CONTINUE) {
        Outcome outcome = process_node(search);
        if (outcome == NODE_INTERRUPTED)
            break;
        if (outcome == NODE_SPLIT)
            tree_descend(tree, choose_branch(search));
        else if (!tree_backtrack(tree))
            return;
    }
    tree_hand_back(tree);
}

static bool accepts(const Problem *problem, Error *error) {
    const Objective *objective = &problem->objective[LEADER];
    if (objective->nonlinear.count)
        return FAIL_INPUT(error, problem->path, objective->line,
                          "the leader's objective is nonlinear, and only linear ones are solved");
    for (int i = 0; i < problem->rows.count; i++)
        if (problem->rows.at[i].nonlinear.count)
            return FAIL_INPUT(error, problem->path, problem->rows.at[i].line,
                              "this row is nonlinear, and only linear ones are solved");
    return true;
}

static void seed(const Problem *problem, const Settings *settings, TaskList *tasks) {
    (void)problem;
    (void)settings;
    PUSH(*tasks, (Task){-INFINITY, {0}});
}

static void *open_search(const Problem *problem, const Settings *settings, TaskHost *host) {
    Search *search = NEW(Search, 1);
    tree_init(&search->tree, problem, settings, host);
    const Kkt *kkt = &search->tree.kkt;
    search->slacks = NEW(double, kkt->pairs.count);
    search->costs = NEW(double, kkt->variables[DUAL]);
    search->point = NEW(double, problem->variables.count);
    search->ray = NEW(double, problem->variables.count);
    return search;
}

static void close_search(void *state) {
    Search *search = state;
    tree_free(&search->tree);
    free(search->slacks);
    free(search->costs);
    free(search->point);
    free(search->ray);
    free(search->conflicts.at);
    free(search);
}

const Method BNB_METHOD = {"bnb", accepts, seed, open_search, run, close_search};
