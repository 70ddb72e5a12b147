#include "formulation/kkt/confirm.h"

#include "formulation/kkt/solve.h"

#include <string.h>

static void load_leader_costs(Kkt *kkt) {
    double *costs = NEW(double, kkt->variables[PRIMAL]);
    for (int j = 0; j < kkt->columns[PRIMAL]; j++)
        costs[j] = lp_data(kkt->lp[PRIMAL])->columns.at[j].cost;
    lp_set_costs(kkt->lp[PRIMAL], costs);
    free(costs);
}

// Floating point finds the bases, so that few rational pivots are left.
static LpStatus solve_and_check(Lp *lp) {
    LpStatus status = lp_solve(lp, INFINITY);
    return has_point(status) ? lp_check_exactly(lp, INFINITY) : status;
}

static LpStatus solve_face(Kkt *kkt) {
    if (kkt->on_ray)
        kkt_measure_solution(kkt);
    else
        kkt_measure_point(kkt, kkt->point);
    kkt_price_dual(kkt);
    LpStatus status = solve_and_check(kkt->lp[DUAL]);
    if (status != LP_OPTIMAL)
        return status == LP_UNBOUNDED ? LP_FAILED : status;
    for (int p = 0; p < kkt->pairs.count; p++)
        if (kkt_multiplier(kkt, p) > 0)
            kkt_close(kkt, p, PRIMAL);
    if (!kkt->on_ray)
        kkt_fix_integers(kkt, kkt->point);
    load_leader_costs(kkt);
    return solve_and_check(kkt->lp[PRIMAL]);
}

bool kkt_offer_confirmed(Kkt *kkt, bool *taken) {
    size_t variables = (size_t)kkt->problem->variables.count;
    double *point = COPY(double, kkt->point, variables),
           *slacks = COPY(double, kkt->slacks, kkt->pairs.count);
    bool on_ray = kkt->on_ray;
    kkt_push(kkt);
    LpStatus status = solve_face(kkt);
    kkt->on_ray = status == LP_UNBOUNDED;
    if (has_point(status))
        kkt_read_point(kkt);
    *taken = has_point(status) && kkt_offer_as_it_is(kkt, kkt->on_ray);
    kkt_pop(kkt);
    kkt->on_ray = on_ray;
    memcpy(kkt->point, point, variables * sizeof(double));
    memcpy(kkt->slacks, slacks, (size_t)kkt->pairs.count * sizeof(double));
    free(point);
    free(slacks);
    return status != LP_FAILED;
}
