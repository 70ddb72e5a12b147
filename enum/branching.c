// What one ratio test says about each child of a conflict: which children cannot beat the
// incumbent, and which conflict is best to branch on.
#include "base/numeric.h"
#include "enum/search.h"

#include <math.h>

typedef struct {
    Lp *lp;
    int variable;
    double target;
} Move;

static Move move_of(const Kkt *kkt, Decision decision) {
    if (decision.kind >= DECIDE_AT_MOST)
        return (Move){kkt->lp[PRIMAL], decision.index,
                      decision.value / kkt->unit[PRIMAL][decision.index]};
    const Slack *slack = &kkt->pairs.at[decision.index].slack[decision.kind];
    return (Move){kkt->lp[decision.kind], slack->variable, slack->bound};
}

// Only a proof removes a child; the penalty says whether one is worth trying.
static bool rules_out(Search *search, Decision child, double *penalty) {
    Tree *tree = &search->tree;
    Move move = move_of(&tree->kkt, child);
    double cutoff = child.kind == DECIDE_IDLE ? INFINITY : kkt_cutoff(&tree->kkt);
    *penalty = lp_penalty(move.lp, move.variable, move.target);
    if (lp_objective(move.lp) + *penalty < cutoff)
        return false;
    double bound = lp_prove_move(move.lp, move.variable, move.target, cutoff);
    if (bound < cutoff)
        return false;
    tree_prune(tree, bound);
    return true;
}

bool fix_by_penalties(Search *search) {
    Tree *tree = &search->tree;
    int forced = 0;
    for (int c = 0; c < search->conflicts.count && !search->tree.kkt.on_ray; c++) {
        Conflict *conflict = &search->conflicts.at[c];
        Branch branch = conflict->branch;
        if (rules_out(search, branch.first, &conflict->penalty[0]))
            search->conflicts.at[forced++].branch.first = branch.second;
        else if (rules_out(search, branch.second, &conflict->penalty[1]))
            search->conflicts.at[forced++].branch.first = branch.first;
    }
    for (int c = 0; c < forced; c++)
        tree_decide(tree, search->conflicts.at[c].branch.first);
    return forced > 0;
}

static bool is_pair(const Conflict *conflict) {
    return conflict->branch.first.kind == DECIDE_TIGHT;
}

static double score(const Conflict *conflict, const double *mean) {
    double first = lesser(conflict->penalty[0], 1e12), second = lesser(conflict->penalty[1], 1e12);
    return conflict->violation * (first + 0.1 * mean[0] + 1e-12) * (second + 0.1 * mean[1] + 1e-12);
}

Branch choose_branch(Search *search) {
    const Conflict *conflicts = search->conflicts.at, *best = conflicts;
    int count = 1;
    while (count < search->conflicts.count && is_pair(&conflicts[count]) == is_pair(conflicts))
        count++;
    double mean[2] = {0, 0};
    for (int c = 0; c < count; c++)
        for (int child = 0; child < 2; child++)
            mean[child] += lesser(conflicts[c].penalty[child], 1e12) / count;
    for (int c = 1; c < count; c++)
        if (score(&conflicts[c], mean) > score(best, mean))
            best = &conflicts[c];
    if (!is_pair(best) && best->penalty[1] < best->penalty[0])
        return (Branch){best->branch.second, best->branch.first};
    return best->branch;
}
