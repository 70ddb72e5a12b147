// A node where the LP cannot bound the objective, or lacks nonlinear rows. The LP still proves what
// it can. Beyond that a local solve steers the branching, and what it drops is left unproven.
#include "base/numeric.h"
#include "enum/tree/branching.h"
#include "enum/tree/node.h"
#include "formulation/kkt/formulation.h"
#include "formulation/kkt/solve.h"
#include "relaxation/descent.h"

enum {
    // Nodes times variables for which no local result is trusted, so that a small problem has
    // every face searched.
    THOROUGH_WORK = 3000,
    THOROUGH_STARTS = 4,
    // Nodes on one rank without a better point, after which the search ends.
    PATIENCE = 1000,
    PATIENCE_WITHOUT_POINT = 20000,
};

static KktFormulation *own_of(const Search *search) {
    return search->tree.formulation.self;
}

static bool is_thorough(const Search *search) {
    return search->nodes * search->relaxation->problem->variables.count <= THOROUGH_WORK;
}

static bool is_out_of_patience(Search *search) {
    double cutoff = search->tree.host->cutoff;
    if (cutoff < own_of(search)->last_cutoff - DEFAULT_TOLERANCE * fabs(cutoff)) {
        own_of(search)->last_cutoff = cutoff;
        own_of(search)->last_improvement = search->nodes;
    }
    return search->nodes - own_of(search)->last_improvement >
           (isinf(cutoff) ? PATIENCE_WITHOUT_POINT : PATIENCE);
}

static Outcome leave_unproven(Search *search) {
    tree_abandon(&search->tree, COUNT_UNPROVEN);
    return NODE_CLOSED;
}

// Solves on the face that the multipliers name, with the integer variables rounded.
static void try_face(Search *search, const double *near) {
    Kkt *kkt = &own_of(search)->kkt;
    double *point = NEW(double, kkt->problem->variables.count);
    kkt_push(kkt);
    kkt_enter_face(kkt);
    relaxation_fix_integers(&kkt->primal, near);
    if (descent_multistart(&kkt->primal, &own_of(search)->random, 1, point).violation == 0)
        relaxation_offer_point(&kkt->primal, point);
    kkt_pop(kkt);
    free(point);
}

// For a point without candidates: a choice that is still open, with the point's own side first.
static bool find_open_choice(const Kkt *kkt, const double *point, Branch *branch) {
    for (int p = 0; p < kkt->pairs.count; p++)
        if (kkt_multiplier(kkt, p) > LP_FEASIBILITY && !kkt_is_closed(kkt, p, PRIMAL) &&
            !kkt_is_closed(kkt, p, DUAL)) {
            *branch = (Branch){{DECIDE_TIGHT, p, 0}, {DECIDE_SLACK, p, 0}};
            return true;
        }
    for (int n = 0; n < kkt->primal.integers.count; n++) {
        int j = kkt->primal.integers.at[n];
        double lower = lp_lower(kkt->lp[PRIMAL])[j] * kkt->unit[PRIMAL][j];
        double upper = lp_upper(kkt->lp[PRIMAL])[j] * kkt->unit[PRIMAL][j];
        double below = lesser(round(point[j]), upper - 1);
        if (lower < upper && isfinite(upper - lower)) {
            *branch = (Branch){{DECIDE_AT_MOST, j, below}, {DECIDE_AT_LEAST, j, below + 1}};
            return true;
        }
    }
    return false;
}

static Outcome branch_from(Search *search, const double *point, Merit merit) {
    Kkt *kkt = &own_of(search)->kkt;
    kkt_measure_point(kkt, point);
    Outcome outcome = after_dual_lp(&search->tree, kkt_solve_dual(kkt));
    if (outcome != NODE_OPEN)
        return outcome;
    for (int j = 0; j < kkt->problem->variables.count; j++)
        kkt->primal.point[j] = point[j];
    search->candidates.count = 0;
    add_pair_candidates(own_of(search), search, NEARLY_TIGHT);
    add_integer_candidates(search, NEARLY_TIGHT);
    bool feasible = merit.violation == 0, promising = merit.value < kkt->host->cutoff;
    bool taken =
        feasible && !search->candidates.count && relaxation_offer_point(&kkt->primal, point);
    if (promising && !taken)
        try_face(search, point);
    if (lp_proven_bound(kkt->lp[PRIMAL]) >= relaxation_cutoff(&kkt->primal))
        return NODE_AGAIN;
    bool doubted = is_thorough(search) || isinf(kkt->host->cutoff);
    if (search->candidates.count && (doubted || (feasible && promising)))
        return split_on(search, choose_branch(search));
    return doubted && find_open_choice(kkt, point, &search->branch) ? NODE_SPLIT
                                                                    : leave_unproven(search);
}

// With a linear objective, a vertex that happens to meet the nonlinear rows needs no local solve.
static Merit solve_locally(Search *search, double *point) {
    Kkt *kkt = &own_of(search)->kkt;
    relaxation_read_point(&kkt->primal);
    Merit merit = merit_at(kkt->problem, kkt->primal.point);
    for (int j = 0; j < kkt->problem->variables.count; j++)
        point[j] = kkt->primal.point[j];
    if (kkt->primal.kind == CLASS_LINEAR && !kkt->primal.on_ray && merit.violation == 0)
        return merit;
    return descent_multistart(&kkt->primal, &own_of(search)->random,
                              is_thorough(search) ? THOROUGH_STARTS : 1, point);
}

Outcome examine_node_locally(void *self, Search *search) {
    Kkt *kkt = self;
    Outcome outcome =
        after_lp(&search->tree, relaxation_solve(&kkt->primal, relaxation_cutoff(&kkt->primal)));
    if (outcome != NODE_OPEN)
        return outcome;
    if (is_out_of_patience(search))
        return leave_unproven(search);
    double *point = NEW(double, kkt->problem->variables.count);
    Merit merit = solve_locally(search, point);
    outcome = host_interrupted(kkt->host) ? NODE_INTERRUPTED : branch_from(search, point, merit);
    free(point);
    return outcome;
}
