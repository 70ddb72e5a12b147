#include "formulation/kkt/face_walk.h"

#include "base/numeric.h"
#include "lp/walk.h"

enum { MOST_FACES = 20 };
static const double WIDEST_SPREAD = 1.2;

// The bases of the last face are feasible on the next, and much nearer to its optimum than those
// that a pop restores. A tableau would need as many pivots to reach them as it saves.
static void resume(Kkt *kkt, Block block, uint8_t *const *bases) {
    if (bases[block])
        lp_set_basis(kkt->lp[block], bases[block], false);
}

static void remember(Kkt *kkt, uint8_t **bases) {
    for (Block block = PRIMAL; block < BLOCK_COUNT; block++) {
        if (lp_has_tableau(kkt->lp[block]))
            continue;
        bases[block] = mem_resize(bases[block], (size_t)lp_variables(kkt->lp[block]), 1);
        lp_get_basis(kkt->lp[block], bases[block]);
    }
}

// Each tight inequality's multiplier costs what the leader would gain from opening it.
static void price_openings(Kkt *kkt) {
    LpProof proof = lp_proof(kkt->lp[PRIMAL]);
    for (int p = 0; p < kkt->pairs.count; p++) {
        const Pair *pair = &kkt->pairs.at[p];
        double slope = kkt_slack_slope(kkt, PRIMAL, &proof, p);
        kkt_costs(kkt, DUAL)[pair->slack[DUAL].variable] =
            pair->slack[DUAL].side * greater(-slope, 0);
    }
    lp_set_costs(kkt->lp[DUAL], kkt_costs(kkt, DUAL));
}

// Leaves the dual block at other multipliers of the same point, so the next face is no worse.
static bool turn_to_next_face(Kkt *kkt, uint8_t *const *bases) {
    kkt_measure_solution(kkt);
    price_openings(kkt);
    for (int p = 0; p < kkt->pairs.count; p++)
        if (kkt->slacks[p] > LP_FEASIBILITY)
            kkt_close(kkt, p, DUAL);
    resume(kkt, DUAL, bases);
    return lp_solve(kkt->lp[DUAL], INFINITY) == LP_OPTIMAL;
}

static void read_face(const Kkt *kkt, bool *face) {
    for (int p = 0; p < kkt->pairs.count; p++)
        face[p] = kkt_multiplier(kkt, p) > LP_FEASIBILITY;
}

// Solves on the face, and names the next unless the walk is over.
static bool step(Kkt *kkt, bool *face, uint8_t **bases, double *value, double cutoff) {
    for (int p = 0; p < kkt->pairs.count; p++)
        if (face[p])
            kkt_close(kkt, p, PRIMAL);
    resume(kkt, PRIMAL, bases);
    if (relaxation_solve(&kkt->primal, cutoff) != LP_OPTIMAL)
        return false;
    double before = *value;
    *value = lp_objective(kkt->lp[PRIMAL]);
    relaxation_read_point(&kkt->primal);
    if (*value >= before - LEAST_DESCENT * (1 + fabs(*value)) || !turn_to_next_face(kkt, bases))
        return false;
    read_face(kkt, face);
    remember(kkt, bases);
    return true;
}

bool can_walk_faces(const Kkt *kkt) {
    return kkt->primal.kind == CLASS_LINEAR && !kkt->primal.nonlinear_rows &&
           !kkt->primal.integers.count && !kkt->primal.on_ray;
}

bool walk_faces(Kkt *kkt, double cutoff) {
    bool *face = NEW(bool, kkt->pairs.count), going = true;
    uint8_t *bases[BLOCK_COUNT] = {NULL, NULL};
    double value = INFINITY;
    read_face(kkt, face);
    for (int steps = 0; going && steps < MOST_FACES; steps++) {
        kkt_push(kkt);
        going = step(kkt, face, bases, &value, cutoff);
        kkt_pop(kkt);
    }
    free(face);
    free(bases[PRIMAL]);
    free(bases[DUAL]);
    return value < INFINITY;
}

static bool measure_perturbed_optimum(Kkt *kkt, Random *random) {
    const LpData *data = lp_data(kkt->lp[PRIMAL]);
    double size = 0, spread = WIDEST_SPREAD * random_unit(random);
    for (int j = 0; j < data->columns.count; j++)
        size += fabs(data->columns.at[j].cost) / data->columns.count;
    for (int j = 0; j < data->columns.count; j++)
        kkt_costs(kkt, PRIMAL)[j] =
            data->columns.at[j].cost + spread * size * (2 * random_unit(random) - 1);
    lp_push(kkt->lp[PRIMAL]);
    bool found = relaxation_solve_for_costs(&kkt->primal) == LP_OPTIMAL;
    if (found)
        kkt_measure_solution(kkt);
    lp_pop(kkt->lp[PRIMAL]);
    return found;
}

bool walk_from_random_vertex(Kkt *kkt, Random *random) {
    kkt_push(kkt);
    bool found = measure_perturbed_optimum(kkt, random) && kkt_solve_dual(kkt) == LP_OPTIMAL &&
                 walk_faces(kkt, INFINITY);
    kkt_pop(kkt);
    return found;
}
