// Any dual point names a face of the inducible region: tighten the inequalities whose multipliers
// are positive, and every point that is left is bilevel feasible.
#include "enum/search.h"

#include <math.h>

static void tighten_priced_rows(Search *search) {
    const Kkt *kkt = &search->tree.kkt;
    for (int p = 0; p < kkt->pairs.count; p++) {
        const Slack *slack = kkt->pairs.at[p].slack;
        if (slack_at(&slack[DUAL], lp_values(kkt->lp[DUAL])) > LP_FEASIBILITY)
            lp_tighten(kkt->lp[PRIMAL], slack[PRIMAL].variable, slack[PRIMAL].bound,
                       slack[PRIMAL].bound);
    }
}

static bool is_solved(LpStatus status) {
    return status == LP_OPTIMAL || status == LP_UNBOUNDED;
}

// Rounds one variable at a time, the nearest to a whole value first.
static bool dive_to_integers(Search *search) {
    const Kkt *kkt = &search->tree.kkt;
    for (int steps = 0; is_solved(solve_primal_block(search)); steps++) {
        int nearest = -1;
        double least = INFINITY;
        for (int n = 0; n < kkt->integers.count; n++) {
            int j = kkt->integers.at[n];
            double value = kkt->unit[j] * lp_values(kkt->lp[PRIMAL])[j],
                   distance = fabs(value - round(value));
            if (distance > 16 * LP_FEASIBILITY && distance < least) {
                least = distance;
                nearest = j;
            }
        }
        if (nearest < 0 || steps > kkt->integers.count)
            return nearest < 0;
        double whole =
            round(kkt->unit[nearest] * lp_values(kkt->lp[PRIMAL])[nearest]) / kkt->unit[nearest];
        lp_tighten(kkt->lp[PRIMAL], nearest, whole, whole);
    }
    return false;
}

void try_nearby_faces(Search *search) {
    bool on_ray = search->on_ray;
    tree_save(&search->tree);
    tighten_priced_rows(search);
    if (dive_to_integers(search))
        offer_primal_point(search);
    tree_restore(&search->tree);
    search->on_ray = on_ray;
}
