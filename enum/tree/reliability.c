#include "enum/tree/reliability.h"

#include "base/numeric.h"
#include "base/tolerances_milp.h"
#include "enum/tree/branching.h"
#include "enum/tree/diving.h"
#include "enum/tree/pseudocosts.h"

enum { DOWN, UP };
enum {
    RELIABLE = 8,  // gains recorded for each child
    LOOKAHEAD = 4, // candidates in a row that are no better than the best
    MOST_PIVOTS = 20,
    PIVOTS_PER_TRIAL = 3, // what it costs besides its own
    FREE_PIVOTS = 10000,
};
static const double TRIAL_SHARE = 0.6; // of all pivots
// A floor under each gain, so that one of 0 does not hide the other child's.
static const double LEAST_GAIN = 1e-6, SHARE_OF_MEAN = 0.03;
// A shorter move says little about a whole step.
static const double LEAST_DISTANCE = 0.01, LARGEST_PENALTY = 1e12;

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
                         greater(gain, 0) / greater(distance, LEAST_DISTANCE));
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

static double score_of(const Choice *choice, double least) {
    return (choice->gain[DOWN] + least * choice->distance[DOWN]) *
           (choice->gain[UP] + least * choice->distance[UP]);
}

static double gain_floor(const Relaxation *relaxation) {
    return LEAST_GAIN + SHARE_OF_MEAN * (unit_cost(relaxation, -1, false).mean +
                                         unit_cost(relaxation, -1, true).mean);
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
        choice.gain[side] = cost.mean * choice.distance[side] + lesser(penalty, LARGEST_PENALTY);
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
    milp->trial_pivots += PIVOTS_PER_TRIAL + pivot_clock(milp->search) - start;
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
           (double)milp->trial_pivots < FREE_PIVOTS + TRIAL_SHARE * (double)search->pivots;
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

static void drop_free_roundings(Milp *milp) {
    Search *search = milp->search;
    int kept = 0;
    for (int c = 0; c < search->candidates.count; c++) {
        int j = search->candidates.at[c].branch.first.index;
        if (!rounds_freely(milp, j, false) && !rounds_freely(milp, j, true))
            search->candidates.at[kept++] = search->candidates.at[c];
    }
    search->candidates.count = kept ? kept : search->candidates.count;
}

bool choose_reliably(Milp *milp, bool may_fix, Branch *branch) {
    Search *search = milp->search;
    drop_free_roundings(milp);
    if (may_fix && fix_by_penalties(search))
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
