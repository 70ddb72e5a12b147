#include "enum/tree/reliability.h"

#include "base/numeric.h"
#include "base/tolerances_milp.h"
#include "enum/tree/branching.h"
#include "enum/tree/diving.h"
#include "enum/tree/pseudocosts.h"

enum { DOWN, UP };
#define RELIABLE 4
#define LOOKAHEAD 8
#define MOST_PIVOTS (int)50
#define PIVOTS_PER_TRIAL 3
#define FREE_PIVOTS 2000
#define SHARE 0.4
#define LEAST_GAIN 1e-6

typedef struct {
    Decision child[2];
    double distance[2], gain[2];
    double score;
    bool reliable;
} Choice;

static double value_of(const Relaxation *relaxation, int j) {
    return lp_values(relaxation->lp)[j] * relaxation->unit[j];
}

bool suits_reliability(const Milp *milp) {
    const Search *search = milp->search;
    const Relaxation *relaxation = milp->relaxation;
    if (relaxation->exact || relaxation->on_ray || relaxation->kind != CLASS_LINEAR ||
        !milp_uses(milp, USE_RELIABILITY))
        return false;
    for (int c = 0; c < search->candidates.count; c++) {
        Decision child = search->candidates.at[c].branch.first;
        if (!decides_column(child) || milp->domain->step[child.index] == 0)
            return false;
        double value = value_of(relaxation, child.index);
        if (fabs(value - round(value)) <= LP_FEASIBILITY || fabs(value - child.value) >= 1)
            return false;
    }
    return true;
}

static void learn(const Milp *milp, Decision child, double distance, double gain) {
    if (isfinite(gain) && distance > NEAR_BOUND)
        unit_cost_record(milp->relaxation, child.index, child.kind == DECIDE_AT_LEAST,
                         greater(gain, 0) / greater(distance, 0.01));
}

void learn_from_child(Milp *milp, LpStatus status) {
    const Search *search = milp->search;
    const Tree *tree = &search->tree;
    if (milp->learnt_at == search->nodes || search->off_tree)
        return;
    milp->learnt_at = search->nodes;
    if (status != LP_OPTIMAL && status != LP_CUTOFF && status != LP_INFEASIBLE)
        return;
    double reached = status == LP_OPTIMAL ? lp_objective(milp->relaxation->lp)
                                          : relaxation_cutoff(milp->relaxation);
    learn(milp, tree->entered_by, tree->distance, reached - tree->parent_objective);
}

static double score_of(const Choice *choice, double floor) {
    return (choice->gain[DOWN] + floor * choice->distance[DOWN]) *
           (choice->gain[UP] + floor * choice->distance[UP]);
}

static double gain_floor(const Relaxation *relaxation) {
    return LEAST_GAIN +
           0.01 * (unit_cost(relaxation, -1, false).mean + unit_cost(relaxation, -1, true).mean);
}

static Choice estimate(const Milp *milp, const Candidate *candidate, double floor_gain) {
    int j = candidate->branch.first.index;
    double value = value_of(milp->relaxation, j), below = floor(value);
    Choice choice = {.child = {{DECIDE_AT_MOST, j, below}, {DECIDE_AT_LEAST, j, below + 1}},
                     .distance = {value - below, below + 1 - value},
                     .reliable = true};
    for (int side = DOWN; side <= UP; side++) {
        UnitCost cost = unit_cost(milp->relaxation, j, side);
        double penalty =
            candidate->penalty[candidate->branch.first.kind != choice.child[side].kind];
        choice.gain[side] = cost.mean * choice.distance[side] + 1 * lesser(penalty, 1e12);
        choice.reliable &= cost.count >= RELIABLE;
    }
    choice.score = score_of(&choice, floor_gain);
    return choice;
}

// The child's objective after a few pivots. If that reaches the cutoff, it is proven.
static double try_child(Milp *milp, Decision child) {
    Relaxation *relaxation = milp->relaxation;
    double cutoff = relaxation_cutoff(relaxation), reached = cutoff;
    double bound = child.value / relaxation->unit[child.index];
    double parent = lp_objective(relaxation->lp);
    int64_t start = pivot_clock(milp->search);
    milp_push(milp);
    bool up = child.kind == DECIDE_AT_LEAST;
    if (milp_assume(milp, child.index, up ? bound : -INFINITY, up ? INFINITY : bound)) {
        LpStatus status = lp_solve_within(relaxation->lp, cutoff, MOST_PIVOTS);
        bool estimated = status == LP_OPTIMAL || status == LP_INTERRUPTED;
        if (status != LP_CUTOFF && status != LP_INFEASIBLE)
            reached = lesser(estimated ? lp_objective(relaxation->lp) : parent,
                             nextafter(cutoff, -INFINITY));
        if (status == LP_OPTIMAL)
            offer_if_whole(milp);
    }
    milp_pop(milp);
    milp->probing_pivots += PIVOTS_PER_TRIAL + pivot_clock(milp->search) - start;
    return reached;
}

// False if a child is ruled out, and the other has been taken.
static bool try_children(Milp *milp, Choice *choice, bool may_fix) {
    Tree *tree = &milp->search->tree;
    double objective = lp_objective(milp->relaxation->lp);
    for (int side = UP; side >= DOWN; side--) {
        double cutoff = relaxation_cutoff(milp->relaxation);
        double reached = try_child(milp, choice->child[side]);
        choice->gain[side] = greater(reached - objective, 0);
        learn(milp, choice->child[side], choice->distance[side], reached - objective);
        if (reached >= cutoff && may_fix) {
            tree_prune_part(tree, reached);
            tree_force(tree, choice->child[!side]);
            return false;
        }
    }
    return true;
}

static bool can_afford_trial(const Milp *milp) {
    const Search *search = milp->search;
    return !search->off_tree &&
           (double)milp->probing_pivots < FREE_PIVOTS + SHARE * (double)search->pivots;
}

static int by_score(const void *a, const void *b) {
    const Choice *first = a, *second = b;
    if (first->score != second->score)
        return first->score < second->score ? 1 : -1;
    return first->child->index - second->child->index;
}

// NULL if something was fixed.
static const Choice *find_best(Milp *milp, Choice *choices, int count, bool may_fix,
                               double floor_gain) {
    const Choice *best = NULL;
    qsort(choices, (size_t)count, sizeof(Choice), by_score);
    for (int c = 0, idle = 0; c < count && idle < LOOKAHEAD; c++) {
        Choice *choice = &choices[c];
        if (!choice->reliable && can_afford_trial(milp)) {
            if (!try_children(milp, choice, may_fix))
                return NULL;
            choice->score = score_of(choice, floor_gain);
        }
        bool better = !best || choice->score > best->score;
        best = better ? choice : best;
        idle = better ? 0 : idle + 1;
    }
    return best;
}

bool choose_reliably(Milp *milp, bool may_fix, Branch *branch) {
    Search *search = milp->search;
    if (may_fix && lp_has_tableau(milp->relaxation->lp) && fix_by_penalties(search))
        return false;
    int count = search->candidates.count;
    double floor_gain = gain_floor(milp->relaxation);
    Choice *choices = NEW(Choice, count);
    for (int c = 0; c < count; c++)
        choices[c] = estimate(milp, &search->candidates.at[c], floor_gain);
    const Choice *best = find_best(milp, choices, count, may_fix, floor_gain);
    if (best) {
        int first = best->gain[UP] <= best->gain[DOWN];
        *branch = (Branch){best->child[first], best->child[!first]};
    }
    free(choices);
    return best != NULL;
}
