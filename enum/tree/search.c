#include "enum/tree/search.h"

#include "enum/tree/branching.h"
#include "enum/tree/milp.h"
#include "enum/tree/node.h"
#include "relaxation/witness.h"

#include <assert.h>

Search *search_new(Formulation formulation, const Settings *settings) {
    Search *search = NEW(Search, 1);
    *search = (Search){
        .tree = tree_new(formulation), .relaxation = formulation.relaxation, .settings = settings};
    return search;
}

void search_free(Search *search) {
    milp_free(search->milp);
    tree_free(&search->tree);
    free(search->candidates.at);
    free(search);
}

void search_prepare(Search *search) {
    const Formulation *formulation = &search->tree.formulation;
    if (search->root_solved)
        return;
    search->root_solved = true;
    int64_t start = pivot_clock(search);
    witness_init(search->relaxation);
    search->milp = milp_new(search);
    if (formulation->operations->prepare)
        formulation->operations->prepare(formulation->self, search);
    if (search->milp && !formulation->operations->examine)
        milp_strengthen_root(search->milp);
    search->pivots += pivot_clock(search) - start;
}

static Outcome process_node(Search *search) {
    Tree *tree = &search->tree;
    const Formulation *formulation = &tree->formulation;
    assert(tree_is_sound(tree));
    host_count(tree->host, COUNT_NODES);
    search->nodes++;
    search->rounds = search->fixings = 0;
    int64_t start = pivot_clock(search);
    Outcome outcome;
    do
        outcome = formulation->operations->examine
                      ? formulation->operations->examine(formulation->self, search)
                      : examine_node(search);
    while (outcome == NODE_AGAIN && !host_interrupted(tree->host));
    assert(outcome != NODE_OPEN && tree_is_sound(tree));
    search->relaxation->exact = false;
    search->pivots += pivot_clock(search) - start;
    if (outcome == NODE_AGAIN || outcome == NODE_INTERRUPTED)
        return NODE_INTERRUPTED;
    if (!formulation->operations->examine && !search->off_tree)
        record_gain(search, outcome);
    return outcome;
}

// Leaves the tree at the node where it stopped, unless it returns true.
static bool walk(Search *search, const Task *task, int64_t most_nodes) {
    Tree *tree = &search->tree;
    TaskHost *host = tree->host;
    search_prepare(search);
    if (search->milp)
        milp_refresh_root(search->milp);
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
    TaskList *spawned = &search->tree.host->report.spawned;
    int before = spawned->count;
    bool finished = walk(search, task, most_nodes);
    while (!finished && tree_backtrack(&search->tree))
        continue;
    for (; spawned->count > before; finished = false)
        free(spawned->at[--spawned->count].payload.data);
    return finished;
}
