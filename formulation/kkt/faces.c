// Primal heuristics: points on the faces of the inducible region that multipliers name.
#include "enum/tree/diving.h"
#include "enum/tree/spatial.h"
#include "formulation/kkt/face_walk.h"
#include "formulation/kkt/formulation.h"

static bool try_face(Kkt *kkt, Search *search) {
    kkt_push(kkt);
    kkt_enter_face(kkt);
    bool found = dive_to_integers(&kkt->primal) && relaxation_offer_solution(&kkt->primal);
    if (found)
        polish_solution(search);
    kkt_pop(kkt);
    return found;
}

// The follower's optimal multipliers at a whole x name a face that has a point at that x.
static void try_face_after_rounding(Kkt *kkt, Search *search) {
    kkt_push(kkt);
    if (dive_to_integers(&kkt->primal)) {
        kkt_measure_solution(kkt);
        relaxation_fix_integers(&kkt->primal, kkt->primal.point);
        if (kkt_solve_dual(kkt) == LP_OPTIMAL)
            try_face(kkt, search);
    }
    kkt_pop(kkt);
}

void try_nearby_face(void *self, Search *search) {
    Kkt *kkt = self;
    if (!can_walk_faces(kkt)) {
        if (!try_face(kkt, search) && kkt->primal.integers.count)
            try_face_after_rounding(kkt, search);
    } else if (walk_faces(kkt, relaxation_cutoff(&kkt->primal))) {
        relaxation_offer_point(&kkt->primal, kkt->primal.point);
    }
}

static void pose_followers_lp(Kkt *kkt) {
    const Problem *problem = kkt->problem;
    double *costs = kkt_costs(kkt, PRIMAL);
    for (int j = 0; j < problem->variables.count; j++) {
        double unit = kkt->unit[PRIMAL][j];
        if (problem->variables.at[j].level == FOLLOWER)
            costs[j] = follower_cost(problem, j) * unit;
        else
            lp_tighten(kkt->lp[PRIMAL], j, kkt->primal.point[j] / unit,
                       kkt->primal.point[j] / unit);
    }
    double typical = typical_magnitude(costs, problem->variables.count);
    for (int j = 0; j < problem->variables.count; j++)
        costs[j] /= typical;
}

void try_any_response(Kkt *kkt) {
    kkt_push(kkt);
    if (relaxation_solve_for_costs(&kkt->primal) == LP_OPTIMAL) {
        relaxation_read_point(&kkt->primal);
        relaxation_round_integers(&kkt->primal);
        pose_followers_lp(kkt);
        if (relaxation_solve_for_costs(&kkt->primal) == LP_OPTIMAL)
            relaxation_offer_solution(&kkt->primal);
    }
    kkt_pop(kkt);
}
