// Primal heuristics: points on the faces of the inducible region that multipliers name.
#include "enum/tree/search.h"
#include "formulation/kkt/face_walk.h"
#include "relaxation/curves.h"

enum { CUT_ROUNDS = 5 };

static int nearest_fractional(const Kkt *kkt) {
    int nearest = -1;
    double least = INFINITY;
    for (int n = 0; n < kkt->integers.count; n++) {
        int j = kkt->integers.at[n];
        double distance = fabs(kkt->point[j] - round(kkt->point[j]));
        if (distance > 16 * LP_FEASIBILITY && distance < least) {
            least = distance;
            nearest = j;
        }
    }
    return nearest;
}

// Rounds one variable at a time, the nearest to a whole value first.
static bool dive_to_integers(Kkt *kkt) {
    int rounds = kkt->curves.count ? CUT_ROUNDS : 0;
    for (int steps = 0; has_point(kkt_solve_primal(kkt, kkt_cutoff(kkt)));) {
        if (rounds-- > 0 && !kkt->on_ray && curves_cut_point(kkt))
            continue;
        kkt_read_point(kkt);
        int j = nearest_fractional(kkt);
        if (j < 0 || steps++ > kkt->integers.count)
            return j < 0;
        double whole = round(kkt->point[j]) / kkt->unit[PRIMAL][j];
        lp_tighten(kkt->lp[PRIMAL], j, whole, whole);
    }
    return false;
}

static bool try_face(Search *search) {
    Kkt *kkt = &search->tree.kkt;
    kkt_push(kkt);
    kkt_enter_face(kkt);
    bool found = dive_to_integers(kkt) && kkt_offer_solution(kkt);
    if (found)
        polish_solution(search);
    kkt_pop(kkt);
    return found;
}

// The follower's optimal multipliers at a whole x name a face that has a point at that x.
static void try_face_after_rounding(Search *search) {
    Kkt *kkt = &search->tree.kkt;
    kkt_push(kkt);
    if (dive_to_integers(kkt)) {
        kkt_measure_solution(kkt);
        kkt_fix_integers(kkt, kkt->point);
        if (kkt_solve_dual(kkt) == LP_OPTIMAL)
            try_face(search);
    }
    kkt_pop(kkt);
}

void try_nearby_face(Search *search) {
    Kkt *kkt = &search->tree.kkt;
    if (!can_walk_faces(kkt)) {
        if (!try_face(search) && kkt->integers.count)
            try_face_after_rounding(search);
    } else if (walk_faces(kkt, kkt_cutoff(kkt))) {
        kkt_offer_point(kkt, kkt->point);
    }
}

static void pose_followers_lp(Kkt *kkt) {
    const Problem *problem = kkt->problem;
    double *costs = kkt->costs[PRIMAL];
    for (int j = 0; j < problem->variables.count; j++) {
        double unit = kkt->unit[PRIMAL][j];
        if (problem->variables.at[j].level == FOLLOWER)
            costs[j] =
                problem->objective[FOLLOWER].sense * problem->variables.at[j].cost[FOLLOWER] * unit;
        else
            lp_tighten(kkt->lp[PRIMAL], j, kkt->point[j] / unit, kkt->point[j] / unit);
    }
    double typical = typical_magnitude(costs, problem->variables.count);
    for (int j = 0; j < problem->variables.count; j++)
        costs[j] /= typical;
}

void try_any_response(Search *search) {
    Kkt *kkt = &search->tree.kkt;
    kkt_push(kkt);
    if (kkt_solve_for_costs(kkt) == LP_OPTIMAL) {
        kkt_read_point(kkt);
        kkt_round_integers(kkt);
        pose_followers_lp(kkt);
        if (kkt_solve_for_costs(kkt) == LP_OPTIMAL)
            kkt_offer_solution(kkt);
    }
    kkt_pop(kkt);
}
