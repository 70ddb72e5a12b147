// A primal heuristic: the best point on the face that the node's multipliers name, or on a better
// face that a walk from there reaches.
#include "base/numeric.h"

#include "enum/search.h"
#include "kkt/curves.h"

enum { CUT_ROUNDS = 5, MOST_FACES = 20 };
static const double LEAST_DESCENT = 1e-7;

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

// Each tight inequality's multiplier costs what the leader would gain from opening it.
static void price_openings(Kkt *kkt) {
    LpProof proof = lp_proof(kkt->lp[PRIMAL]);
    for (int p = 0; p < kkt->pairs.count; p++) {
        const Pair *pair = &kkt->pairs.at[p];
        int k = pair->slack[PRIMAL].variable, row = k - kkt->columns[PRIMAL];
        double slope =
            pair->slack[PRIMAL].side * (row < 0 ? proof.slopes[k] : proof.row_slopes[row]);
        kkt->costs[DUAL][pair->slack[DUAL].variable] = pair->slack[DUAL].side * greater(-slope, 0);
    }
    lp_set_costs(kkt->lp[DUAL], kkt->costs[DUAL]);
}

// Leaves the dual block at other multipliers of the same point, so the next face is no worse.
static bool turn_to_next_face(Kkt *kkt) {
    kkt_measure_solution(kkt);
    price_openings(kkt);
    for (int p = 0; p < kkt->pairs.count; p++)
        if (kkt->slacks[p] > LP_FEASIBILITY)
            kkt_close(kkt, p, DUAL);
    return lp_solve(kkt->lp[DUAL], INFINITY) == LP_OPTIMAL;
}

static void read_face(const Kkt *kkt, bool *face) {
    for (int p = 0; p < kkt->pairs.count; p++)
        face[p] = kkt_multiplier(kkt, p) > LP_FEASIBILITY;
}

// Solves on the face and names the next. At the last it offers the point and returns false.
static bool step(Kkt *kkt, bool *face, double *value, bool last) {
    for (int p = 0; p < kkt->pairs.count; p++)
        if (face[p])
            kkt_close(kkt, p, PRIMAL);
    if (kkt_solve_primal(kkt, kkt_cutoff(kkt)) != LP_OPTIMAL)
        return false;
    double before = *value;
    *value = lp_objective(kkt->lp[PRIMAL]);
    if (!last && *value < before - LEAST_DESCENT * (1 + fabs(*value)) && turn_to_next_face(kkt)) {
        read_face(kkt, face);
        return true;
    }
    kkt_offer_solution(kkt);
    return false;
}

// Only a face that beats the incumbent is walked from; other walks cost more than they find.
static void walk_faces(Kkt *kkt) {
    bool *face = NEW(bool, kkt->pairs.count), going = true;
    double value = INFINITY;
    read_face(kkt, face);
    for (int steps = 1; going; steps++) {
        kkt_push(kkt);
        going = step(kkt, face, &value, steps == MOST_FACES);
        kkt_pop(kkt);
    }
    free(face);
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
    if (kkt->kind == CLASS_LINEAR && !kkt->integers.count && !kkt->on_ray &&
        lp_has_tableau(kkt->lp[PRIMAL]))
        walk_faces(kkt);
    else if (!try_face(search) && kkt->integers.count)
        try_face_after_rounding(search);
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
        for (int n = 0; n < kkt->integers.count; n++)
            kkt->point[kkt->integers.at[n]] = round(kkt->point[kkt->integers.at[n]]);
        pose_followers_lp(kkt);
        if (kkt_solve_for_costs(kkt) == LP_OPTIMAL)
            kkt_offer_solution(kkt);
    }
    kkt_pop(kkt);
}
