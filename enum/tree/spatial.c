#include "enum/tree/spatial.h"

#include "base/numeric.h"
#include "enum/tree/branching.h"
#include "enum/tree/node.h"
#include "relaxation/curves.h"
#include "relaxation/descent.h"
#include "relaxation/points.h"

enum { MOST_ROUNDS = 30, MOST_LEAF_ROUNDS = 1000, MOST_POLISHED_VARIABLES = 150 };
enum { ALWAYS_ENVELOPED = 100, ENVELOPE_PAUSE = 16 }; // in nodes
// Of the distance to the cutoff: an error below it is not worth a cut, or a branch.
static const double CUT_SHARE = 0.1, BRANCH_SHARE = 0.5;
// How far an unbounded square is followed, relative to where it starts.
static const double REACH = 1e3;

static Decision limit_base(const Relaxation *relaxation, const Curve *curve, double direction,
                           double value) {
    return (Decision){direction > 0 ? DECIDE_AT_LEAST : DECIDE_AT_MOST, curve->base,
                      value * relaxation->unit[curve->base]};
}

// The base runs off along a ray. If that is not feasible, branching cuts the ray off.
// Otherwise what lies far out is given up, and the status can no longer be `optimal`.
static Outcome follow_ray(Search *search, const Curve *curve, double direction, double *end) {
    Relaxation *relaxation = search->relaxation;
    Outcome outcome = find_candidates(search);
    if (outcome != NODE_OPEN)
        return outcome;
    if (search->candidates.count)
        return split_on(search, choose_branch(search));
    relaxation_offer_solution(relaxation);
    double start = lp_values(relaxation->lp)[curve->base];
    *end = start - direction * REACH * (1 + fabs(start));
    return NODE_OPEN;
}

static Outcome find_missing_bound(Search *search, const Curve *curve, double direction) {
    Tree *tree = &search->tree;
    Relaxation *relaxation = tree->relaxation;
    double end = NAN;
    LpStatus status;
    Outcome outcome;
    tree_push(tree);
    do { // the pop would undo what the formulation has tightened, so that is solved for here
        status = curve_find_end(relaxation, curve, direction);
        outcome = status == LP_UNBOUNDED ? follow_ray(search, curve, direction, &end) : NODE_OPEN;
    } while (outcome == NODE_AGAIN && !host_interrupted(tree->host));
    if (status == LP_OPTIMAL)
        end = direction * lp_proven_bound(relaxation->lp);
    tree_pop(tree);
    if (outcome != NODE_OPEN || status == LP_INFEASIBLE)
        return status == LP_INFEASIBLE ? NODE_CLOSED : outcome;
    if (!isfinite(end))
        return after_lp(tree, status == LP_INTERRUPTED ? status : LP_FAILED);
    if (status == LP_UNBOUNDED)
        tree_abandon(tree, COUNT_BOUNDLESS);
    tree_decide(tree, limit_base(relaxation, curve, direction, end));
    return NODE_AGAIN;
}

Outcome bound_curves(Search *search) {
    Relaxation *relaxation = search->relaxation;
    for (int k = 0; k < relaxation->curves.count; k++) {
        const Curve *curve = &relaxation->curves.at[k];
        double lower = lp_lower(relaxation->lp)[curve->base],
               upper = lp_upper(relaxation->lp)[curve->base];
        if (curve->cost > 0 || relaxation_cutoff(relaxation) == -INFINITY)
            continue;
        if (isinf(lower) || isinf(upper))
            return find_missing_bound(search, curve, isinf(lower) ? 1 : -1);
        if (isinf(lp_upper(relaxation->lp)[relaxation->columns + curve->first_row]))
            curve_add_secant(relaxation, curve);
    }
    return NODE_OPEN;
}

// What the bound must still gain to end the node; a guess while there is no incumbent.
static double distance_to_cutoff(const Relaxation *relaxation) {
    double objective = lp_objective(relaxation->lp), cutoff = relaxation_cutoff(relaxation);
    return isfinite(cutoff)
               ? cutoff - objective
               : 1 + fabs(relaxation_leader_bound(relaxation, objective)) / relaxation->cost_unit;
}

// An error this small leaves a leaf within the gap.
static double negligible_error(const Search *search) {
    const Relaxation *relaxation = search->relaxation;
    double value = relaxation_leader_bound(relaxation, lp_objective(relaxation->lp));
    return 0.2 * (value - settings_cutoff(search->settings, value)) / relaxation->cost_unit;
}

Outcome cut_curves(Search *search) {
    Relaxation *relaxation = search->relaxation;
    bool leaf = !search->candidates.count;
    if (!relaxation->curves.count || ++search->rounds > (leaf ? MOST_LEAF_ROUNDS : MOST_ROUNDS))
        return NODE_OPEN;
    if (relaxation->on_ray)
        return curves_cut_ray(relaxation) ? NODE_AGAIN : NODE_OPEN;
    CurveError error = curves_error(relaxation);
    double allowed = greater(negligible_error(search),
                             CUT_SHARE * (leaf ? error.gap : distance_to_cutoff(relaxation)));
    return error.cuttable > allowed && curves_cut_point(relaxation) ? NODE_AGAIN : NODE_OPEN;
}

// Squares fit a product badly where its optimum is not isolated, as along x = 0 for x * y. The
// bound is inherited, so it need not be found at every node.
static bool envelope_closes(Search *search) {
    Tree *tree = &search->tree;
    double bound = -INFINITY;
    if (search->nodes <= ALWAYS_ENVELOPED || search->nodes % ENVELOPE_PAUSE == 0) {
        tree_push(tree);
        bound = curves_envelope_bound(tree->relaxation);
        tree_pop(tree);
    }
    return tree_raise_bound(tree, bound, "the envelope of the objective's products");
}

Outcome split_curve(Search *search) {
    const Relaxation *relaxation = search->relaxation;
    const Curve *worst = NULL;
    double largest = 0, total = 0;
    for (int k = 0; k < relaxation->curves.count && !relaxation->on_ray; k++) {
        double gap = curve_error(relaxation, &relaxation->curves.at[k]).gap;
        total += gap;
        worst = gap > largest ? &relaxation->curves.at[k] : worst;
        largest = greater(largest, gap);
    }
    bool leaf = !search->candidates.count;
    if (!worst || total <= greater(negligible_error(search),
                                   leaf ? 0 : BRANCH_SHARE * distance_to_cutoff(relaxation)))
        return NODE_OPEN;
    const Lp *lp = relaxation->lp;
    double lower = lp_lower(lp)[worst->base], upper = lp_upper(lp)[worst->base],
           width = upper - lower;
    if (width < 1e3 * LP_FEASIBILITY)
        return NODE_OPEN;
    if (envelope_closes(search))
        return NODE_CLOSED;
    double at = clamp(lp_values(lp)[worst->base], lower + 0.05 * width, upper - 0.05 * width);
    double first = at - lower > upper - at ? 1 : -1;
    return split_on(search, (Branch){limit_base(relaxation, worst, first, at),
                                     limit_base(relaxation, worst, -first, at)});
}

// Tangents that close the gap still leave the point off by the gap's square root.
void polish_solution(Search *search) {
    Relaxation *relaxation = search->relaxation;
    int variables = relaxation->problem->variables.count;
    if (!relaxation->curves.count || relaxation->on_ray || variables > MOST_POLISHED_VARIABLES ||
        (relaxation->kind == CLASS_PRODUCT && variables > MOST_POLISHED_VARIABLES / 5))
        return;
    double *point = COPY(double, relaxation->point, variables);
    const Formulation *formulation = &search->tree.formulation;
    tree_push(&search->tree);
    if (formulation->operations->enter_face)
        formulation->operations->enter_face(formulation->self);
    relaxation_fix_integers(relaxation, point);
    descent_finish(relaxation, point);
    tree_pop(&search->tree);
    relaxation_offer_point(relaxation, point);
    relaxation->on_ray = false;
    free(point);
}
