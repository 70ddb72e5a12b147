#include "formulation/kkt/confirm.h"

#include "formulation/kkt/solve.h"

#include <string.h>

// Floating point finds the bases, so that few rational pivots are left.
static LpStatus solve_and_check(Lp *lp) {
    LpStatus status = lp_solve(lp, INFINITY);
    return has_point(status) ? lp_check_exactly(lp, INFINITY) : status;
}

static LpStatus solve_face(Kkt *kkt) {
    if (kkt->primal.on_ray)
        kkt_measure_solution(kkt);
    else
        kkt_measure_point(kkt, kkt->primal.point);
    kkt_price_dual(kkt);
    LpStatus status = solve_and_check(kkt->lp[DUAL]);
    if (status != LP_OPTIMAL)
        return status == LP_UNBOUNDED ? LP_FAILED : status;
    for (int p = 0; p < kkt->pairs.count; p++)
        if (kkt_multiplier(kkt, p) > 0)
            kkt_close(kkt, p, PRIMAL);
    if (!kkt->primal.on_ray)
        relaxation_fix_integers(&kkt->primal, kkt->primal.point);
    relaxation_restore_costs(&kkt->primal);
    return solve_and_check(kkt->lp[PRIMAL]);
}

bool kkt_offer_confirmed(void *self, bool *taken) {
    Kkt *kkt = self;
    size_t variables = (size_t)kkt->problem->variables.count;
    double *point = COPY(double, kkt->primal.point, variables),
           *slacks = COPY(double, kkt->slacks, kkt->pairs.count);
    bool on_ray = kkt->primal.on_ray;
    kkt_push(kkt);
    LpStatus status = solve_face(kkt);
    kkt->primal.on_ray = status == LP_UNBOUNDED;
    if (has_point(status))
        relaxation_read_point(&kkt->primal);
    *taken = has_point(status) && relaxation_offer_as_it_is(&kkt->primal);
    kkt_pop(kkt);
    kkt->primal.on_ray = on_ray;
    memcpy(kkt->primal.point, point, variables * sizeof(double));
    memcpy(kkt->slacks, slacks, (size_t)kkt->pairs.count * sizeof(double));
    free(point);
    free(slacks);
    return status != LP_FAILED;
}
