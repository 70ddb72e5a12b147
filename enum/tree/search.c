#include "enum/tree/search.h"

#include "relaxation/curves.h"
#include "relaxation/witness.h"

// From here on the root may outlast a time limit, so a point is looked for first.
enum { LARGE_ROWS = 1000 };

void *search_open(const Problem *problem, const Settings *settings, TaskHost *host) {
    Search *search = NEW(Search, 1);
    *search = (Search){.settings = settings,

                       .random = {(uint64_t)settings->seed},
                       .last_cutoff = INFINITY};
    KktShape shape = {.without_curves = problem_size(problem).nonlinear_rows > 0};
    tree_init(&search->tree, problem, settings, host, shape);

    search->penalties = NEW(double, search->tree.kkt.pairs.count);
    return search;
}

void search_close(void *state) {
    Search *search = state;
    tree_free(&search->tree);

    free(search->penalties);
    free(search->conflicts.at);
    free(search);
}

void search_prepare(Search *search) {
    Kkt *kkt = &search->tree.kkt;
    if (search->root_solved)
        return;
    witness_init(kkt);
    if (lp_data(kkt->lp[PRIMAL])->rows.count >= LARGE_ROWS && kkt->host->incumbent == INFINITY)
        try_any_response(search);
    curves_bound(kkt);
    kkt_solve_root(kkt);

    if (search->cuts_root)
        cut_root(search);
    search->root_solved = true;
}

static Outcome process_node(Search *search) {
    Kkt *kkt = &search->tree.kkt;
    bool exact = kkt->kind != CLASS_GENERAL && !kkt->nonlinear_rows;
    kkt_count(kkt, COUNT_NODES);
    search->nodes++;
    search->rounds = search->fixings = 0;
    Outcome outcome;
    do
        outcome = exact ? examine_node(search) : examine_node_locally(search);
    while (outcome == NODE_AGAIN && !kkt_interrupted(kkt));
    outcome = outcome == NODE_AGAIN ? NODE_INTERRUPTED : outcome;
    kkt->exact = false;
    if (exact && outcome != NODE_INTERRUPTED && !search->off_tree)
        record_gain(search, outcome);
    return outcome;
}

// Leaves the tree at the node where it stopped, unless it returns true.
static bool walk(Search *search, const Task *task, int64_t most_nodes) {
    Tree *tree = &search->tree;
    TaskHost *host = tree->kkt.host;
    search_prepare(search);

    tree_enter(tree, task);
    for (; most_nodes > 0 && host->poll(host) == ORDER_CONTINUE; most_nodes--) {
        Outcome outcome = process_node(search);
        if (outcome == NODE_INTERRUPTED)
            break;
        if (outcome == NODE_SPLIT)
            tree_descend(tree, search->branch);
        else if (!tree_backtrack(tree))
            return true;
    }
    return false;
}

bool search_run(Search *search, const Task *task) {
    bool finished = walk(search, task, INT64_MAX);
    if (!finished)
        tree_hand_back(&search->tree);
    return finished;
}

bool search_try(Search *search, const Task *task, int64_t most_nodes) {
    TaskList *spawned = &search->tree.kkt.host->report.spawned;
    int before = spawned->count;
    bool finished = walk(search, task, most_nodes);
    while (!finished && tree_backtrack(&search->tree))
        continue;
    for (; spawned->count > before; finished = false)
        free(spawned->at[--spawned->count].payload.data);
    return finished;
}
