#include "enum/search.h"

#include "kkt/curves.h"

void search_init(Search *search, const Problem *problem, const Settings *settings, TaskHost *host) {
    *search = (Search){
        .settings = settings, .random = {(uint64_t)settings->seed}, .last_cutoff = INFINITY};
    KktShape shape = {.without_curves = problem_size(problem).nonlinear_rows > 0};
    tree_init(&search->tree, problem, settings, host, shape);
}

void search_free(Search *search) {
    tree_free(&search->tree);
    free(search->conflicts.at);
}

void search_prepare(Search *search) {
    Kkt *kkt = &search->tree.kkt;
    if (search->root_solved)
        return;
    curves_bound(kkt);
    if (has_point(kkt_solve_primal(kkt, INFINITY))) {
        kkt_measure_solution(kkt);
        kkt_solve_dual(kkt);
    }
    search->root_solved = true;
}

static Outcome process_node(Search *search) {
    const Kkt *kkt = &search->tree.kkt;
    bool exact = kkt->kind != CLASS_GENERAL && !kkt->nonlinear_rows;
    kkt_count(kkt, COUNT_NODES);
    search->nodes++;
    search->rounds = 0;
    Outcome outcome;
    do
        outcome = exact ? examine_node(search) : examine_node_locally(search);
    while (outcome == NODE_AGAIN);
    return outcome;
}

bool search_run(Search *search, const Task *task) {
    Tree *tree = &search->tree;
    TaskHost *host = tree->kkt.host;
    search_prepare(search);
    tree_enter(tree, task);
    while (host->poll(host) == ORDER_CONTINUE) {
        Outcome outcome = process_node(search);
        if (outcome == NODE_INTERRUPTED)
            break;
        if (outcome == NODE_SPLIT)
            tree_descend(tree, search->branch);
        else if (!tree_backtrack(tree))
            return true;
    }
    tree_hand_back(tree);
    return false;
}
