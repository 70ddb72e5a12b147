// Outer approximation of the convex squares of a quadratic objective, and branching on the range
// of the concave ones.
#include "base/numeric.h"
#include "enum/tree/search.h"
#include "relaxation/curves.h"
#include "relaxation/descent.h"

enum { MOST_ROUNDS = 30, MOST_LEAF_ROUNDS = 1000, MOST_POLISHED_VARIABLES = 150 };
// Of the distance to the cutoff: an error below it is not worth a cut, or a branch.
static const double CUT_SHARE = 0.1, BRANCH_SHARE = 0.5;
// How far an unbounded square is followed, relative to where it starts.
static const double REACH = 1e3;

static Decision limit_base(const Kkt *kkt, const Curve *curve, double direction, double value) {
    return (Decision){direction > 0 ? DECIDE_AT_LEAST : DECIDE_AT_MOST, curve->base,
                      value * kkt->unit[PRIMAL][curve->base]};
}

// The base runs off along a ray. If the follower would not follow, branching cuts the ray off.
// Otherwise what lies far out is given up, and the status can no longer be `optimal`.
static Outcome follow_ray(Search *search, const Curve *curve, double direction, double *end) {
    Kkt *kkt = &search->tree.kkt;
    kkt_measure_solution(kkt);
    if (kkt_solve_dual(kkt) != LP_OPTIMAL)
        return NODE_OPEN;
    kkt_read_point(kkt);
    find_conflicts(search, LP_FEASIBILITY);
    if (search->conflicts.count)
        return split_on(search, choose_branch(search));
    kkt_offer_solution(kkt);
    double start = lp_values(kkt->lp[PRIMAL])[curve->base];
    *end = start - direction * REACH * (1 + fabs(start));
    return NODE_OPEN;
}

static Outcome find_missing_bound(Search *search, const Curve *curve, double direction) {
    Tree *tree = &search->tree;
    Kkt *kkt = &tree->kkt;
    double end = NAN;
    kkt_push(kkt);
    LpStatus status = curve_find_end(kkt, curve, direction);
    if (status == LP_OPTIMAL)
        end = direction * lp_proven_bound(kkt->lp[PRIMAL]);
    Outcome outcome =
        status == LP_UNBOUNDED ? follow_ray(search, curve, direction, &end) : NODE_OPEN;
    kkt_pop(kkt);
    if (outcome != NODE_OPEN || status == LP_INFEASIBLE)
        return status == LP_INFEASIBLE ? NODE_CLOSED : outcome;
    if (!isfinite(end)) {
        LpStatus dual = status == LP_INTERRUPTED ? status : lp_solve(kkt->lp[DUAL], INFINITY);
        return after_lp(tree, DUAL, has_point(dual) ? LP_FAILED : dual);
    }
    if (status == LP_UNBOUNDED)
        tree_abandon(tree, COUNT_BOUNDLESS);
    tree_decide(tree, limit_base(kkt, curve, direction, end));
    return NODE_AGAIN;
}

Outcome bound_curves(Search *search) {
    Kkt *kkt = &search->tree.kkt;
    for (int k = 0; k < kkt->curves.count; k++) {
        const Curve *curve = &kkt->curves.at[k];
        double lower = lp_lower(kkt->lp[PRIMAL])[curve->base],
               upper = lp_upper(kkt->lp[PRIMAL])[curve->base];
        if (curve->cost > 0 || kkt_cutoff(kkt) == -INFINITY)
            continue;
        if (isinf(lower) || isinf(upper))
            return find_missing_bound(search, curve, isinf(lower) ? 1 : -1);
        if (isinf(lp_upper(kkt->lp[PRIMAL])[kkt->columns[PRIMAL] + curve->first_row]))
            curve_add_secant(kkt, curve);
    }
    return NODE_OPEN;
}

// What the bound must still gain to end the node; a guess while there is no incumbent.
static double distance_to_cutoff(const Kkt *kkt) {
    double objective = lp_objective(kkt->lp[PRIMAL]), cutoff = kkt_cutoff(kkt);
    return isfinite(cutoff) ? cutoff - objective
                            : 1 + fabs(kkt_leader_bound(kkt, objective)) / kkt->cost_unit;
}

// An error this small leaves a leaf within the gap.
static double negligible_error(const Search *search) {
    const Kkt *kkt = &search->tree.kkt;
    double value = kkt_leader_bound(kkt, lp_objective(kkt->lp[PRIMAL]));
    return 0.2 * (value - settings_cutoff(search->settings, value)) / kkt->cost_unit;
}

Outcome cut_curves(Search *search) {
    Kkt *kkt = &search->tree.kkt;
    bool leaf = !search->conflicts.count;
    if (!kkt->curves.count || ++search->rounds > (leaf ? MOST_LEAF_ROUNDS : MOST_ROUNDS))
        return NODE_OPEN;
    if (kkt->on_ray)
        return curves_cut_ray(kkt) ? NODE_AGAIN : NODE_OPEN;
    CurveError error = curves_error(kkt);
    double allowed =
        greater(negligible_error(search), CUT_SHARE * (leaf ? error.gap : distance_to_cutoff(kkt)));
    return error.cuttable > allowed && curves_cut_point(kkt) ? NODE_AGAIN : NODE_OPEN;
}

Outcome split_curve(Search *search) {
    const Kkt *kkt = &search->tree.kkt;
    const Curve *worst = NULL;
    double largest = 0, total = 0;
    for (int k = 0; k < kkt->curves.count && !kkt->on_ray; k++) {
        double gap = curve_error(kkt, &kkt->curves.at[k]).gap;
        total += gap;
        worst = gap > largest ? &kkt->curves.at[k] : worst;
        largest = greater(largest, gap);
    }
    bool leaf = !search->conflicts.count;
    if (!worst || total <= greater(negligible_error(search),
                                   leaf ? 0 : BRANCH_SHARE * distance_to_cutoff(kkt)))
        return NODE_OPEN;
    const Lp *lp = kkt->lp[PRIMAL];
    double lower = lp_lower(lp)[worst->base], upper = lp_upper(lp)[worst->base],
           width = upper - lower;
    if (width < 1e3 * LP_FEASIBILITY)
        return NODE_OPEN;
    double at = clamp(lp_values(lp)[worst->base], lower + 0.05 * width, upper - 0.05 * width);
    double first = at - lower > upper - at ? 1 : -1;
    return split_on(
        search, (Branch){limit_base(kkt, worst, first, at), limit_base(kkt, worst, -first, at)});
}

// Tangents that close the gap still leave the point off by the gap's square root.
void polish_solution(Search *search) {
    Kkt *kkt = &search->tree.kkt;
    int variables = kkt->problem->variables.count;
    if (!kkt->curves.count || kkt->on_ray || variables > MOST_POLISHED_VARIABLES ||
        (kkt->kind == CLASS_PRODUCT && variables > MOST_POLISHED_VARIABLES / 5))
        return;
    double *point = COPY(double, kkt->point, variables);
    kkt_push(kkt);
    kkt_enter_face(kkt);
    kkt_fix_integers(kkt, point);
    descent_finish(kkt, point);
    kkt_pop(kkt);
    kkt_offer_point(kkt, point);
    kkt->on_ray = false;
    free(point);
}
