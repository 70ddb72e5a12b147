#include "base/numeric.h"
#include "enum/tree/search.h"

static void find_pair_conflicts(Search *search, double tolerance) {
    const Kkt *kkt = &search->tree.kkt;
    const double *duals = lp_values(kkt->lp[DUAL]);
    for (int p = 0; p < kkt->pairs.count; p++) {
        const Pair *pair = &kkt->pairs.at[p];
        double multiplier = slack_at(&pair->slack[DUAL], duals);
        if (lesser(kkt->slacks[p], multiplier) <= tolerance || kkt_is_closed(kkt, p, PRIMAL) ||
            kkt_is_closed(kkt, p, DUAL))
            continue;
        Branch branch = {{DECIDE_TIGHT, p, 0}, {DECIDE_IDLE, p, 0}};
        PUSH(search->conflicts,
             (Conflict){branch, pair->weight * kkt->slacks[p] * multiplier, {0, 0}});
    }
}

static void find_integer_conflicts(Search *search, double tolerance) {
    const Kkt *kkt = &search->tree.kkt;
    for (int n = 0; n < kkt->integers.count; n++) {
        int j = kkt->integers.at[n];
        double value = kkt->point[j], below = floor(value);
        double distance = lesser(value - below, below + 1 - value);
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

Outcome find_measured_conflicts(Search *search) {
    Kkt *kkt = &search->tree.kkt;
    Outcome outcome = after_lp(&search->tree, DUAL, kkt_solve_dual(kkt));
    if (outcome != NODE_OPEN)
        return outcome;
    if (kkt->integers.count)
        kkt_read_point(kkt);
    find_conflicts(search, kkt_tolerance(kkt));
    return NODE_OPEN;
}

Outcome find_solution_conflicts(Search *search) {
    kkt_measure_solution(&search->tree.kkt);
    return find_measured_conflicts(search);
}
