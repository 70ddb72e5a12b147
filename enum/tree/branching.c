#include "enum/tree/branching.h"

#include "base/numeric.h"
#include "enum/tree/pseudocosts.h"

#include <assert.h>

enum { MOST_WEIGHED_WITHOUT_TABLEAU = 16 };
static const double LARGEST_PENALTY = 1e12, LEAST_PENALTY = 1e-12, SHARE_OF_MEAN = 0.1;

static Move move_of(const Search *search, Decision decision) {
    const Relaxation *relaxation = search->relaxation;
    const Formulation *formulation = &search->tree.formulation;
    double cutoff = relaxation_cutoff(relaxation);
    if (decides_column(decision))
        return (Move){relaxation->lp, decision.index,
                      decision.value / relaxation->unit[decision.index], cutoff};
    assert(decides_inequality(decision));
    if (decision.kind == DECIDE_SLACK)
        return formulation->operations->slack_move(formulation->self, decision.index);
    const Slack *slack = &relaxation->inequalities.at[decision.index];
    return (Move){relaxation->lp, slack->variable, slack->bound, cutoff};
}

// Only a proof removes a child; the penalty says whether one is worth trying.
bool rules_out(Search *search, Decision child, double *penalty) {
    Move move = move_of(search, child);
    *penalty = lp_penalty(move.lp, move.variable, move.target);
    if (lp_objective(move.lp) + *penalty < move.cutoff)
        return false;
    double bound = lp_prove_move(move.lp, move.variable, move.target, move.cutoff);
    if (bound < move.cutoff)
        return false;
    tree_prune_part(&search->tree, bound);
    return true;
}

static bool is_inequality(const Candidate *candidate) {
    return candidate->branch.first.kind == DECIDE_TIGHT;
}

static int by_urgency(const void *a, const void *b) {
    const Candidate *first = a, *second = b;
    if (is_inequality(first) != is_inequality(second))
        return is_inequality(second) - is_inequality(first);
    return (first->violation < second->violation) - (first->violation > second->violation);
}

static void keep_worst_candidates(Search *search) {
    if (search->candidates.count <= MOST_WEIGHED_WITHOUT_TABLEAU)
        return;
    qsort(search->candidates.at, (size_t)search->candidates.count, sizeof(Candidate), by_urgency);
    search->candidates.count = MOST_WEIGHED_WITHOUT_TABLEAU;
}

// The decisions wait until the end, since each changes the solution that the penalties rest on.
bool fix_by_penalties(Search *search) {
    int forced = 0;
    if (!lp_has_tableau(search->relaxation->lp) || search->relaxation->on_ray)
        keep_worst_candidates(search);
    for (int c = 0; c < search->candidates.count && !search->relaxation->on_ray; c++) {
        Candidate *candidate = &search->candidates.at[c];
        Branch branch = candidate->branch;
        if (!candidate->weighed && rules_out(search, branch.first, &candidate->penalty[0]))
            search->candidates.at[forced++].branch.first = branch.second;
        else if (rules_out(search, branch.second, &candidate->penalty[1]))
            search->candidates.at[forced++].branch.first = branch.first;
    }
    for (int c = 0; c < forced; c++)
        tree_force(&search->tree, search->candidates.at[c].branch.first);
    return forced > 0;
}

// Gains are damped by the room under the cutoff, or those under a poor incumbent would outweigh
// all later ones.
void record_gain(Search *search, Outcome outcome) {
    const Tree *tree = &search->tree;
    double room = relaxation_cutoff(tree->relaxation) - tree->parent_objective;
    if (!(room > 0) || isinf(room) || tree->relaxation->on_ray)
        return;
    double gain = lp_objective(tree->relaxation->lp) - tree->parent_objective;
    pseudocosts_record(tree->relaxation, tree->entered_by,
                       (outcome == NODE_CLOSED ? room : clamp(gain, 0, room)) / sqrt(room));
}

// The violation, the two penalties' geometric mean, and the pseudocosts to the power 3/4, with the
// first child's counted twice. `floor` keeps a zero penalty from hiding the rest.
static double score(const Search *search, const Candidate *candidate, const double *floor) {
    double first = pseudocosts_expect(search->relaxation, candidate->branch.first);
    double second = pseudocosts_expect(search->relaxation, candidate->branch.second);
    double penalties = (lesser(candidate->penalty[0], LARGEST_PENALTY) + floor[0]) *
                       (lesser(candidate->penalty[1], LARGEST_PENALTY) + floor[1]);
    double learnt = first * first * second;
    return candidate->violation * sqrt(penalties * learnt * sqrt(learnt));
}

// Inequalities go before integers: the other order makes far larger trees.
Branch choose_branch(Search *search) {
    assert(search->candidates.count > 0);
    const Candidate *candidates = search->candidates.at, *best = candidates;
    int count = 1;
    while (count < search->candidates.count &&
           is_inequality(&candidates[count]) == is_inequality(candidates))
        count++;
    double floor[2] = {LEAST_PENALTY, LEAST_PENALTY}, top = 0;
    for (int c = 0; c < count; c++)
        for (int child = 0; child < 2; child++)
            floor[child] +=
                SHARE_OF_MEAN * lesser(candidates[c].penalty[child], LARGEST_PENALTY) / count;
    for (int c = 0; c < count; c++) {
        double own = score(search, &candidates[c], floor);
        best = own > top ? &candidates[c] : best;
        top = greater(top, own);
    }
    if (!is_inequality(best) && best->penalty[1] < best->penalty[0])
        return (Branch){best->branch.second, best->branch.first};
    return best->branch;
}
