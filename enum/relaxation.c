// The two LPs of a node, and what their solutions say.
#include "base/numeric.h"
#include "enum/search.h"

#include <math.h>
#include <string.h>

LpStatus solve_primal_block(Search *search) {
    LpStatus status = lp_solve(search->tree.kkt.lp[PRIMAL], tree_cutoff(&search->tree));
    search->on_ray = status == LP_UNBOUNDED;
    return status;
}

// An inequality is tight along a whole ray only if it is tight at the start and does not open.
static void measure_slacks(Search *search) {
    const Kkt *kkt = &search->tree.kkt;
    const double *values = lp_values(kkt->lp[PRIMAL]), *ray = lp_ray(kkt->lp[PRIMAL]);
    for (int p = 0; p < kkt->pairs.count; p++) {
        const Slack *slack = &kkt->pairs.at[p].slack[PRIMAL];
        search->slacks[p] = greater(slack_at(slack, values), 0);
        if (search->on_ray && slack->side * ray[slack->variable] > 0)
            search->slacks[p] += 1 + slack->side * ray[slack->variable];
    }
}

LpStatus solve_dual_block(Search *search) {
    const Kkt *kkt = &search->tree.kkt;
    measure_slacks(search);
    for (int p = 0; p < kkt->pairs.count; p++) {
        const Pair *pair = &kkt->pairs.at[p];
        double slack = search->slacks[p] > LP_FEASIBILITY ? search->slacks[p] : 0;
        search->costs[pair->slack[DUAL].variable] = pair->slack[DUAL].side * pair->weight * slack;
    }
    lp_set_costs(kkt->lp[DUAL], search->costs);
    LpStatus status = lp_solve(kkt->lp[DUAL], INFINITY);
    // A sum of slacks has a floor, so a ray is rounding.
    if (status == LP_UNBOUNDED)
        status = lp_solve_carefully(kkt->lp[DUAL], INFINITY);
    return status == LP_UNBOUNDED ? LP_FAILED : status;
}

static bool is_fixed(const Lp *lp, int variable) {
    return lp_lower(lp)[variable] == lp_upper(lp)[variable];
}

static bool is_closed(const Kkt *kkt, const Pair *pair, Block block) {
    const Slack *slack = &pair->slack[block];
    return is_fixed(kkt->lp[block], slack->variable) &&
           lp_lower(kkt->lp[block])[slack->variable] == slack->bound;
}

static void find_pair_conflicts(Search *search, double tolerance) {
    const Kkt *kkt = &search->tree.kkt;
    const double *duals = lp_values(kkt->lp[DUAL]);
    for (int p = 0; p < kkt->pairs.count; p++) {
        const Pair *pair = &kkt->pairs.at[p];
        double multiplier = slack_at(&pair->slack[DUAL], duals);
        if (lesser(search->slacks[p], multiplier) <= tolerance || is_closed(kkt, pair, PRIMAL) ||
            is_closed(kkt, pair, DUAL))
            continue;
        Branch branch = {{DECIDE_TIGHT, p, 0}, {DECIDE_IDLE, p, 0}};
        PUSH(search->conflicts,
             (Conflict){branch, pair->weight * search->slacks[p] * multiplier, {0, 0}});
    }
}

static void find_integer_conflicts(Search *search, double tolerance) {
    const Kkt *kkt = &search->tree.kkt;
    const Lp *primal = kkt->lp[PRIMAL];
    for (int n = 0; n < kkt->integers.count; n++) {
        int j = kkt->integers.at[n];
        double value =
            kkt->unit[j] * clamp(lp_values(primal)[j], lp_lower(primal)[j], lp_upper(primal)[j]);
        double below = floor(value), distance = lesser(value - below, below + 1 - value);
        if (distance <= tolerance * (16 + 1e-3 * fabs(value)))
            continue;
        Branch branch = {{DECIDE_AT_MOST, j, below}, {DECIDE_AT_LEAST, j, below + 1}};
        PUSH(search->conflicts, (Conflict){branch, distance, {0, 0}});
    }
}

void find_conflicts(Search *search, double tolerance) {
    search->conflicts.count = 0;
    find_pair_conflicts(search, tolerance);
    find_integer_conflicts(search, tolerance);
}

bool offer_primal_point(Search *search) {
    const Kkt *kkt = &search->tree.kkt;
    const Lp *primal = kkt->lp[PRIMAL];
    for (int j = 0; j < kkt->problem->variables.count; j++) {
        double value = clamp(lp_values(primal)[j], lp_lower(primal)[j], lp_upper(primal)[j]);
        value =
            fabs(value) < 1e-14 && lp_lower(primal)[j] <= 0 && lp_upper(primal)[j] >= 0 ? 0 : value;
        search->point[j] = kkt->unit[j] * value;
        if (kkt->problem->variables.at[j].integer)
            search->point[j] = round(search->point[j]);
        search->ray[j] = kkt->unit[j] * lp_ray(primal)[j];
    }
    TaskHost *host = search->tree.host;
    return host->offer(host, search->point, search->on_ray ? search->ray : NULL);
}
