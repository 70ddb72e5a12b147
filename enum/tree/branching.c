// What one ratio test says about each child of a conflict: which children cannot beat the
// incumbent, and which conflict is best to branch on.
#include "base/numeric.h"
#include "enum/tree/pseudocosts.h"
#include "enum/tree/search.h"
#include "relaxation/witness.h"

#include <math.h>

enum { MOST_CONFLICTS_FOR_GLPK = 16 };
static const double LARGEST_PENALTY = 1e12, LEAST_PENALTY = 1e-12, SHARE_OF_MEAN = 0.1;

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
    tree_prune_part(tree, bound);
    return true;
}

static void force(Tree *tree, Decision decision) {
    witness_check_fixing(&tree->kkt, decision);
    tree_decide(tree, decision);
}

// A ratio test costs the tableau a row, and GLPK a solve with its factors.
static bool weighs_all(const Kkt *kkt) {
    return lp_has_tableau(kkt->lp[PRIMAL]) && !kkt->on_ray;
}

void weigh_pairs(Search *search) {
    Kkt *kkt = &search->tree.kkt;
    for (int p = 0; p < kkt->pairs.count && weighs_all(kkt); p++) {
        search->penalties[p] = 0;
        if (kkt->slacks[p] > LP_FEASIBILITY && !kkt_is_closed(kkt, p, DUAL) &&
            rules_out(search, (Decision){DECIDE_TIGHT, p, 0}, &search->penalties[p]))
            force(&search->tree, (Decision){DECIDE_IDLE, p, 0});
    }
}

static bool is_pair(const Conflict *conflict) {
    return conflict->branch.first.kind == DECIDE_TIGHT;
}

static int by_urgency(const void *a, const void *b) {
    const Conflict *first = a, *second = b;
    if (is_pair(first) != is_pair(second))
        return is_pair(second) - is_pair(first);
    return (first->violation < second->violation) - (first->violation > second->violation);
}

static void keep_worst_conflicts(Search *search) {
    if (search->conflicts.count <= MOST_CONFLICTS_FOR_GLPK)
        return;
    qsort(search->conflicts.at, (size_t)search->conflicts.count, sizeof(Conflict), by_urgency);
    search->conflicts.count = MOST_CONFLICTS_FOR_GLPK;
}

// The decisions wait until the end, since each changes the solution that the penalties rest on.
bool fix_by_penalties(Search *search) {
    int forced = 0;
    bool weighed = weighs_all(&search->tree.kkt);
    if (!weighed)
        keep_worst_conflicts(search);
    for (int c = 0; c < search->conflicts.count && !search->tree.kkt.on_ray; c++) {
        Conflict *conflict = &search->conflicts.at[c];
        Branch branch = conflict->branch;
        bool known = weighed && is_pair(conflict);
        if (known)
            conflict->penalty[0] = search->penalties[branch.first.index];
        if (!known && rules_out(search, branch.first, &conflict->penalty[0]))
            search->conflicts.at[forced++].branch.first = branch.second;
        else if (rules_out(search, branch.second, &conflict->penalty[1]))
            search->conflicts.at[forced++].branch.first = branch.first;
    }
    for (int c = 0; c < forced; c++)
        force(&search->tree, search->conflicts.at[c].branch.first);
    return forced > 0;
}

// Gains are damped by the room under the cutoff, or those under a poor incumbent would outweigh
// all later ones.
void record_gain(Search *search, Outcome outcome) {
    const Tree *tree = &search->tree;
    double room = kkt_cutoff(&tree->kkt) - tree->parent_objective;
    if (!(room > 0) || isinf(room) || tree->kkt.on_ray)
        return;
    double gain = lp_objective(tree->kkt.lp[PRIMAL]) - tree->parent_objective;
    pseudocosts_record(&tree->kkt, tree->entered_by,
                       (outcome == NODE_CLOSED ? room : clamp(gain, 0, room)) / sqrt(room));
}

// The violation, the two penalties' geometric mean, and the pseudocosts to the power 3/4, with the
// primal child's counted twice. `floor` keeps a zero penalty from hiding the rest.
static double score(const Search *search, const Conflict *conflict, const double *floor) {
    double first = pseudocosts_expect(&search->tree.kkt, conflict->branch.first);
    double second = pseudocosts_expect(&search->tree.kkt, conflict->branch.second);
    double penalties = (lesser(conflict->penalty[0], LARGEST_PENALTY) + floor[0]) *
                       (lesser(conflict->penalty[1], LARGEST_PENALTY) + floor[1]);
    double learnt = first * first * second;
    return conflict->violation * sqrt(penalties * learnt * sqrt(learnt));
}

// Pairs go before integers: the other order makes far larger trees.
Branch choose_branch(Search *search) {
    const Conflict *conflicts = search->conflicts.at, *best = conflicts;
    int count = 1;
    while (count < search->conflicts.count && is_pair(&conflicts[count]) == is_pair(conflicts))
        count++;
    double floor[2] = {LEAST_PENALTY, LEAST_PENALTY}, top = 0;
    for (int c = 0; c < count; c++)
        for (int child = 0; child < 2; child++)
            floor[child] +=
                SHARE_OF_MEAN * lesser(conflicts[c].penalty[child], LARGEST_PENALTY) / count;
    for (int c = 0; c < count; c++) {
        double own = score(search, &conflicts[c], floor);
        best = own > top ? &conflicts[c] : best;
        top = greater(top, own);
    }
    if (!is_pair(best) && best->penalty[1] < best->penalty[0])
        return (Branch){best->branch.second, best->branch.first};
    return best->branch;
}
