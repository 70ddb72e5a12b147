// A node where the LP cannot bound the objective, or lacks nonlinear rows. The LP still proves what
// it can. Beyond that a local solve steers the branching, and what it drops is left unproven.
#include "base/numeric.h"
#include "enum/tree/search.h"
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
// A local solver meets its constraints less exactly than a vertex does.
static const double LOCAL_TOLERANCE = 1e-7;

static bool is_thorough(const Search *search) {
    return search->nodes * search->tree.kkt.problem->variables.count <= THOROUGH_WORK;
}

static bool is_out_of_patience(Search *search) {
    double cutoff = search->tree.kkt.host->cutoff;
    if (cutoff < search->last_cutoff - 1e-6 * fabs(cutoff)) {
        search->last_cutoff = cutoff;
        search->last_improvement = search->nodes;
    }
    return search->nodes - search->last_improvement >
           (isinf(cutoff) ? PATIENCE_WITHOUT_POINT : PATIENCE);
}

static Outcome leave_unproven(Search *search) {
    tree_abandon(&search->tree, COUNT_UNPROVEN);
    return NODE_CLOSED;
}

// Solves on the face that the multipliers name, with the integer variables rounded.
static void try_face(Search *search, const double *near) {
    Kkt *kkt = &search->tree.kkt;
    double *point = NEW(double, kkt->problem->variables.count);
    kkt_push(kkt);
    kkt_enter_face(kkt);
    kkt_fix_integers(kkt, near);
    if (descent_multistart(kkt, &search->random, 1, point).violation == 0)
        kkt_offer_point(kkt, point);
    kkt_pop(kkt);
    free(point);
}

// For a point without conflicts: a choice that is still open, with the point's own side first.
static bool find_open_choice(const Kkt *kkt, const double *point, Branch *branch) {
    for (int p = 0; p < kkt->pairs.count; p++)
        if (kkt_multiplier(kkt, p) > LP_FEASIBILITY && !kkt_is_closed(kkt, p, PRIMAL) &&
            !kkt_is_closed(kkt, p, DUAL)) {
            *branch = (Branch){{DECIDE_TIGHT, p, 0}, {DECIDE_IDLE, p, 0}};
            return true;
        }
    for (int n = 0; n < kkt->integers.count; n++) {
        int j = kkt->integers.at[n];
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
    Kkt *kkt = &search->tree.kkt;
    kkt_measure_point(kkt, point);
    Outcome outcome = after_lp(&search->tree, DUAL, kkt_solve_dual(kkt));
    if (outcome != NODE_OPEN)
        return outcome;
    for (int j = 0; j < kkt->problem->variables.count; j++)
        kkt->point[j] = point[j];
    find_conflicts(search, LOCAL_TOLERANCE);
    bool feasible = merit.violation == 0, promising = merit.value < kkt->host->cutoff;
    bool taken = feasible && !search->conflicts.count && kkt_offer_point(kkt, point);
    if (promising && !taken)
        try_face(search, point);
    if (lp_proven_bound(kkt->lp[PRIMAL]) >= kkt_cutoff(kkt))
        return NODE_AGAIN;
    bool doubted = is_thorough(search) || isinf(kkt->host->cutoff);
    if (search->conflicts.count && (doubted || (feasible && promising)))
        return split_on(search, choose_branch(search));
    return doubted && find_open_choice(kkt, point, &search->branch) ? NODE_SPLIT
                                                                    : leave_unproven(search);
}

// With a linear objective, a vertex that happens to meet the nonlinear rows needs no local solve.
static Merit solve_locally(Search *search, double *point) {
    Kkt *kkt = &search->tree.kkt;
    kkt_read_point(kkt);
    Merit merit = merit_at(kkt->problem, kkt->point);
    for (int j = 0; j < kkt->problem->variables.count; j++)
        point[j] = kkt->point[j];
    if (kkt->kind == CLASS_LINEAR && !kkt->on_ray && merit.violation == 0)
        return merit;
    return descent_multistart(kkt, &search->random, is_thorough(search) ? THOROUGH_STARTS : 1,
                              point);
}

Outcome examine_node_locally(Search *search) {
    Kkt *kkt = &search->tree.kkt;
    Outcome outcome = after_lp(&search->tree, PRIMAL, kkt_solve_primal(kkt, kkt_cutoff(kkt)));
    if (outcome != NODE_OPEN)
        return outcome;
    if (is_out_of_patience(search))
        return leave_unproven(search);
    double *point = NEW(double, kkt->problem->variables.count);
    Merit merit = solve_locally(search, point);
    outcome = kkt_interrupted(kkt) ? NODE_INTERRUPTED : branch_from(search, point, merit);
    free(point);
    return outcome;
}
