#include "enum/tree/tree.h"

#include "base/numeric.h"
#include "relaxation/witness.h"

#include <assert.h>

enum { YOUNG_FROM_ONE_IN = 5 }; // of a task's steps: the most that is ever done twice

Tree tree_new(Formulation formulation) {
    return (Tree){.formulation = formulation,
                  .relaxation = formulation.relaxation,
                  .host = formulation.relaxation->host,
                  .bound = -INFINITY};
}

void tree_free(Tree *tree) {
    tree->formulation.operations->release(tree->formulation.self);
    domain_free(tree->domain);
    free(tree->path.at);
    free(tree->forks.at);
}

void tree_push(Tree *tree) {
    tree->pushes++;
    lp_push(tree->relaxation->lp);
    if (tree->domain)
        domain_push(tree->domain);
    if (tree->formulation.operations->push)
        tree->formulation.operations->push(tree->formulation.self);
}

void tree_pop(Tree *tree) {
    assert(tree->pushes > 0);
    tree->pushes--;
    lp_pop(tree->relaxation->lp);
    if (tree->domain)
        domain_pop(tree->domain);
    if (tree->formulation.operations->pop)
        tree->formulation.operations->pop(tree->formulation.self);
}

static void apply(Tree *tree, Decision decision) {
    decision_apply(tree->relaxation, decision);
    if (tree->formulation.operations->apply)
        tree->formulation.operations->apply(tree->formulation.self, decision);
}

void tree_enter(Tree *tree, const Task *task) {
    assert(!tree->forks.count && !tree->pushes);
    tree->bound = task->bound;
    tree->steps = 0;
    tree->parent_objective = NAN;
    tree_push(tree);
    path_unpack(&task->payload, tree->relaxation, &tree->path);
    for (int d = 0; d < tree->path.count; d++)
        apply(tree, tree->path.at[d]);
}

void tree_decide(Tree *tree, Decision decision) {
    PUSH(tree->path, decision);
    apply(tree, decision);
}

void tree_force(Tree *tree, Decision decision) {
    witness_check_fixing(tree->relaxation, &tree->path, decision);
    tree_decide(tree, decision);
}

void tree_imply(Tree *tree, Decision decision) {
    witness_check_fixing(tree->relaxation, &tree->path, decision);
    apply(tree, decision);
}

bool tree_raise_bound(Tree *tree, double bound, const char *cause) {
    assert(!isnan(bound));
    witness_check_bound(tree->relaxation, &tree->path, bound, cause);
    tree->bound = greater(tree->bound, bound);
    if (tree->bound < tree->host->cutoff)
        return false;
    report_close(&tree->host->report, tree->bound);
    return true;
}

// Converting the units must not round the bound back under the cutoff.
void tree_prune_part(Tree *tree, double lp_bound) {
    double bound = relaxation_leader_bound(tree->relaxation, lp_bound);
    report_close(&tree->host->report,
                 greater(relaxation_round_bound(tree->relaxation, bound), tree->host->cutoff));
}

void tree_prune(Tree *tree, double lp_bound) {
    witness_check_prune(tree->relaxation, &tree->path, "the relaxation's bound");
    tree_prune_part(tree, lp_bound);
}

static double node_bound(Tree *tree) {
    return greater(tree->bound, relaxation_leader_bound(tree->relaxation,
                                                        lp_proven_bound(tree->relaxation->lp)));
}

void tree_abandon(Tree *tree, Counter reason) {
    host_count(tree->host, reason);
    report_close(&tree->host->report, node_bound(tree));
}

static void spawn(Tree *tree) {
    PUSH(tree->host->report.spawned,
         (Task){node_bound(tree), path_pack(&tree->path, tree->relaxation), 0});
}

static bool has_room(const Tree *tree) {
    const Formulation *formulation = &tree->formulation;
    return lp_room(tree->relaxation->lp) > 0 &&
           (!formulation->operations->room || formulation->operations->room(formulation->self) > 0);
}

static double distance_of(const Relaxation *relaxation, Decision decision) {
    if (!decides_column(decision))
        return 0;
    double value = lp_values(relaxation->lp)[decision.index] * relaxation->unit[decision.index];
    return greater(
        decision.kind == DECIDE_AT_MOST ? value - decision.value : decision.value - value, 0);
}

// A sibling that the stack has no room for goes to the pool instead.
void tree_descend(Tree *tree, Branch branch) {
    assert(branch.first.index == branch.second.index &&
           (branch.first.kind ^ branch.second.kind) == 1);
    tree->entered_by = branch.first;
    tree->parent_objective = tree->relaxation->on_ray ? NAN : lp_objective(tree->relaxation->lp);
    tree->distance = distance_of(tree->relaxation, branch.first);
    if (has_room(tree)) {
        PUSH(tree->forks,
             (Fork){tree->path.count, branch.second, tree->parent_objective, tree->bound,
                    distance_of(tree->relaxation, branch.second), tree->steps});
        tree_push(tree);
    } else {
        PUSH(tree->path, branch.second);
        spawn(tree);
        tree->path.count--;
    }
    tree->steps++;
    tree_decide(tree, branch.first);
}

static Fork return_to_fork(Tree *tree) {
    Fork fork = tree->forks.at[--tree->forks.count];
    tree->path.count = fork.path_length;
    tree->bound = fork.bound;
    return fork;
}

bool tree_backtrack(Tree *tree) {
    tree_pop(tree);
    if (!tree->forks.count) {
        tree->path.count = 0;
        return false;
    }
    Fork fork = return_to_fork(tree);
    tree->entered_by = fork.sibling;
    tree->parent_objective = fork.objective;
    tree->distance = fork.distance;
    tree->steps++;
    tree_decide(tree, fork.sibling);
    return true;
}

// A node's own LP is a few pivots away here and many from the root, and often ends it. A
// formulation that examines nodes in its own way may have no use for that LP.
static void hand_back_node(Tree *tree, bool hurry) {
    Lp *lp = tree->relaxation->lp;
    double inherited = lp_proven_bound(lp);
    bool solves = !hurry && !tree->formulation.operations->examine;
    LpStatus status = solves ? lp_solve(lp, relaxation_cutoff(tree->relaxation)) : LP_UNSOLVED;
    if (status == LP_CUTOFF || status == LP_INFEASIBLE || inherited == INFINITY)
        tree_prune(tree, lp_proven_bound(lp));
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
    while (tree->forks.count > kept) {
        tree_pop(tree);
        return_to_fork(tree);
    }
}

void tree_hand_back(Tree *tree) {
    retreat_from_young_forks(tree);
    do
        hand_back_node(tree, host_interrupted(tree->host));
    while (tree_backtrack(tree));
}

static bool is_applied(const Relaxation *relaxation, Decision decision) {
    if (decision.kind == DECIDE_AT_MOST)
        return relaxation_upper(relaxation, decision.index) <= decision.value;
    if (decision.kind == DECIDE_AT_LEAST)
        return relaxation_lower(relaxation, decision.index) >= decision.value;
    if (decision.kind != DECIDE_TIGHT)
        return true;
    int variable = relaxation->inequalities.at[decision.index].variable;
    return lp_lower(relaxation->lp)[variable] == lp_upper(relaxation->lp)[variable];
}

bool tree_is_sound(const Tree *tree) {
    bool sound = tree->pushes == tree->forks.count + 1 && !isnan(tree->bound);
    for (int f = 0, length = 0; f < tree->forks.count; length = tree->forks.at[f++].path_length)
        sound = sound && tree->forks.at[f].path_length >= length &&
                tree->forks.at[f].path_length < tree->path.count &&
                tree->forks.at[f].bound <= tree->bound;
    for (int d = 0; d < tree->path.count && !lp_bounds_cross(tree->relaxation->lp); d++)
        sound = sound && is_applied(tree->relaxation, tree->path.at[d]);
    return sound;
}
