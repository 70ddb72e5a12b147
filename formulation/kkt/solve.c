#include "formulation/kkt/solve.h"

#include "base/numeric.h"

// The distance to a far bound would drown the other prices in rounding.
static const double LARGEST_PRICE = 1e5;

void kkt_push(Kkt *kkt) {
    lp_push(kkt->lp[PRIMAL]);
    lp_push(kkt->lp[DUAL]);
}

void kkt_pop(Kkt *kkt) {
    lp_pop(kkt->lp[PRIMAL]);
    lp_pop(kkt->lp[DUAL]);
}

// An inequality is tight along a whole ray only if it is tight at the start and does not open.
void kkt_measure_solution(Kkt *kkt) {
    const double *values = lp_values(kkt->lp[PRIMAL]), *ray = lp_ray(kkt->lp[PRIMAL]);
    for (int p = 0; p < kkt->pairs.count; p++) {
        const Slack *slack = &kkt->pairs.at[p].slack[PRIMAL];
        kkt->slacks[p] = greater(slack_at(slack, values), 0);
        if (kkt->primal.on_ray && slack->side * ray[slack->variable] > 0)
            kkt->slacks[p] += 1 + slack->side * ray[slack->variable];
    }
}

void kkt_measure_point(Kkt *kkt, const double *point) {
    for (int p = 0; p < kkt->pairs.count; p++)
        kkt->slacks[p] =
            greater(relaxation_slack_at(&kkt->primal, &kkt->pairs.at[p].slack[PRIMAL], point), 0);
}

void kkt_price_dual(Kkt *kkt) {
    for (int p = 0; p < kkt->pairs.count; p++) {
        const Pair *pair = &kkt->pairs.at[p];
        double slack = kkt->slacks[p] > relaxation_tolerance(&kkt->primal) ? kkt->slacks[p] : 0;
        kkt->dual_costs[pair->slack[DUAL].variable] =
            pair->slack[DUAL].side * lesser(pair->weight * slack, LARGEST_PRICE);
    }
    lp_set_costs(kkt->lp[DUAL], kkt->dual_costs);
}

LpStatus kkt_solve_dual(Kkt *kkt) {
    kkt_price_dual(kkt);
    LpStatus status = (kkt->primal.exact ? lp_solve_exactly : lp_solve)(kkt->lp[DUAL], INFINITY);
    // A sum of slacks has a floor, so a ray is rounding.
    if (status == LP_UNBOUNDED)
        status = lp_solve_carefully(kkt->lp[DUAL], INFINITY);
    if (status == LP_UNBOUNDED || (status == LP_FAILED && !kkt->primal.exact))
        status = lp_solve_exactly(kkt->lp[DUAL], INFINITY);
    return status == LP_UNBOUNDED ? LP_FAILED : status;
}

double kkt_multiplier(const Kkt *kkt, int pair) {
    return slack_at(&kkt->pairs.at[pair].slack[DUAL], lp_values(kkt->lp[DUAL]));
}

bool kkt_is_complementary(const Kkt *kkt, double tolerance) {
    for (int p = 0; p < kkt->pairs.count; p++)
        if (kkt->slacks[p] > tolerance && kkt_multiplier(kkt, p) > tolerance)
            return false;
    return true;
}

bool kkt_is_closed(const Kkt *kkt, int pair, Block block) {
    const Slack *slack = &kkt->pairs.at[pair].slack[block];
    return lp_lower(kkt->lp[block])[slack->variable] == slack->bound &&
           lp_upper(kkt->lp[block])[slack->variable] == slack->bound;
}

void kkt_close(const Kkt *kkt, int pair, Block block) {
    const Slack *slack = &kkt->pairs.at[pair].slack[block];
    lp_tighten(kkt->lp[block], slack->variable, slack->bound, slack->bound);
}

void kkt_enter_face(const Kkt *kkt) {
    for (int p = 0; p < kkt->pairs.count; p++)
        if (kkt_multiplier(kkt, p) > relaxation_tolerance(&kkt->primal))
            kkt_close(kkt, p, PRIMAL);
}

double kkt_slack_slope(const Kkt *kkt, Block block, const LpProof *proof, int pair) {
    const Slack *slack = &kkt->pairs.at[pair].slack[block];
    int row = slack->variable - kkt->columns[block];
    return slack->side * (row < 0 ? proof->slopes[slack->variable] : proof->row_slopes[row]);
}

void kkt_apply_to_dual(const Kkt *kkt, Decision decision) {
    if (decision.kind == DECIDE_SLACK)
        kkt_close(kkt, decision.index, DUAL);
    else if (decision.kind == DECIDE_TIGHT && kkt->pairs.at[decision.index].opposite != NO_PAIR)
        kkt_close(kkt, kkt->pairs.at[decision.index].opposite, DUAL);
}

double kkt_solve_root(Kkt *kkt) {
    if (has_point(relaxation_solve(&kkt->primal, INFINITY))) {
        kkt_measure_solution(kkt);
        if (kkt_solve_dual(kkt) == LP_INFEASIBLE)
            return INFINITY;
    }
    return relaxation_leader_bound(&kkt->primal, lp_proven_bound(kkt->lp[PRIMAL]));
}
