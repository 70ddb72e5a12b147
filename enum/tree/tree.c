#include "enum/tree/tree.h"

#include "base/numeric.h"

#include "relaxation/witness.h"

#include <math.h>

enum { YOUNG_FROM_ONE_IN = 5 }; // of a task's steps: the most that is ever done twice

void tree_init(Tree *tree, const Problem *problem, const Settings *settings, TaskHost *host,
               KktShape shape) {
    *tree = (Tree){0};
    kkt_build(&tree->kkt, problem, settings, host, shape);
}

void tree_free(Tree *tree) {
    kkt_free(&tree->kkt);
    free(tree->path.at);
    free(tree->forks.at);
}

void tree_enter(Tree *tree, const Task *task) {
    tree->task_bound = task->bound;
    tree->steps = 0;
    tree->parent_objective = NAN;
    kkt_push(&tree->kkt);
    path_unpack(&task->payload, &tree->kkt, &tree->path);
    for (int d = 0; d < tree->path.count; d++)
        decision_apply(&tree->kkt, tree->path.at[d]);
}

void tree_decide(Tree *tree, Decision decision) {
    PUSH(tree->path, decision);
    decision_apply(&tree->kkt, decision);
}

// Converting the units must not round the bound back under the cutoff.
void tree_prune_part(Tree *tree, double lp_bound) {
    report_close(&tree->kkt.host->report,
                 greater(kkt_leader_bound(&tree->kkt, lp_bound), tree->kkt.host->cutoff));
}

void tree_prune(Tree *tree, double lp_bound) {
    witness_check_prune(&tree->kkt, "the primal block's bound");
    tree_prune_part(tree, lp_bound);
}

static double node_bound(Tree *tree) {
    return greater(tree->task_bound,
                   kkt_leader_bound(&tree->kkt, lp_proven_bound(tree->kkt.lp[PRIMAL])));
}

void tree_abandon(Tree *tree, Counter reason) {
    kkt_count(&tree->kkt, reason);
    report_close(&tree->kkt.host->report, node_bound(tree));
}

static void spawn(Tree *tree) {
    PUSH(tree->kkt.host->report.spawned,
         (Task){node_bound(tree), path_pack(&tree->path, &tree->kkt), 0});
}

// A sibling that the stack has no room for goes to the pool instead.
void tree_descend(Tree *tree, Branch branch) {
    tree->entered_by = branch.first;
    tree->parent_objective = tree->kkt.on_ray ? NAN : lp_objective(tree->kkt.lp[PRIMAL]);
    if (lp_room(tree->kkt.lp[PRIMAL]) > 0 && lp_room(tree->kkt.lp[DUAL]) > 0) {
        PUSH(tree->forks,
             (Fork){tree->path.count, branch.second, tree->parent_objective, tree->steps});
        kkt_push(&tree->kkt);
    } else {
        PUSH(tree->path, branch.second);
        spawn(tree);
        tree->path.count--;
    }
    tree->steps++;
    tree_decide(tree, branch.first);
}

bool tree_backtrack(Tree *tree) {
    kkt_pop(&tree->kkt);
    if (!tree->forks.count)
        return false;
    Fork fork = tree->forks.at[--tree->forks.count];
    tree->path.count = fork.path_length;
    tree->entered_by = fork.sibling;
    tree->parent_objective = fork.objective;
    tree->steps++;
    tree_decide(tree, fork.sibling);
    return true;
}

// A node's own LP is a few pivots away here and many from the root, and often ends it.
static void hand_back_node(Tree *tree, bool hurry) {
    Lp *primal = tree->kkt.lp[PRIMAL];
    double inherited = lp_proven_bound(primal);
    LpStatus status = hurry ? LP_UNSOLVED : lp_solve(primal, kkt_cutoff(&tree->kkt));
    if (status == LP_CUTOFF || status == LP_INFEASIBLE || inherited == INFINITY)
        tree_prune(tree, lp_proven_bound(primal));
    else
        spawn(tree);
}

// The siblings of young forks are mostly tiny, and each would cost a message and a solve from the
// root. Their common ancestor goes back in their place, at the price of a little work done twice.
static void retreat_from_young_forks(Tree *tree) {
    int64_t oldest = tree->steps - tree->steps / YOUNG_FROM_ONE_IN;
    int kept = tree->forks.count;
    while (kept > 0 && tree->forks.at[kept - 1].born >= oldest)
        kept--;
    if (tree->forks.count - kept < 2)
        return;
    tree->path.count = tree->forks.at[kept].path_length;
    for (; tree->forks.count > kept; tree->forks.count--)
        kkt_pop(&tree->kkt);
}

void tree_hand_back(Tree *tree) {
    retreat_from_young_forks(tree);
    do
        hand_back_node(tree, kkt_interrupted(&tree->kkt));
    while (tree_backtrack(tree));
}
