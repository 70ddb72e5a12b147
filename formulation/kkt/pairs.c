// Which pairs the primal block's solution violates, and which can no longer become tight.
#include "base/numeric.h"
#include "enum/tree/branching.h"
#include "enum/tree/node.h"
#include "formulation/kkt/formulation.h"
#include "formulation/kkt/solve.h"
#include "relaxation/witness.h"

Outcome after_dual_lp(Tree *tree, LpStatus status) {
    if (status != LP_INFEASIBLE)
        return after_lp(tree, status);
    witness_check_prune(tree->relaxation, &tree->path, "the dual block has no point");
    return NODE_CLOSED;
}

void add_pair_candidates(const KktFormulation *own, Search *search, double tolerance) {
    const Kkt *kkt = &own->kkt;
    const double *duals = lp_values(kkt->lp[DUAL]);
    for (int p = 0; p < kkt->pairs.count; p++) {
        const Pair *pair = &kkt->pairs.at[p];
        double multiplier = slack_at(&pair->slack[DUAL], duals);
        if (lesser(kkt->slacks[p], multiplier) <= tolerance || kkt_is_closed(kkt, p, PRIMAL) ||
            kkt_is_closed(kkt, p, DUAL))
            continue;
        PUSH(search->candidates,
             (Candidate){.branch = {{DECIDE_TIGHT, p, 0}, {DECIDE_SLACK, p, 0}},
                         .violation = pair->weight * kkt->slacks[p] * multiplier});
    }
}

static void weigh_pairs(KktFormulation *own, Search *search) {
    Kkt *kkt = &own->kkt;
    for (int p = 0; p < kkt->pairs.count; p++) {
        own->penalties[p] = 0;
        if (kkt->slacks[p] > LP_FEASIBILITY && !kkt_is_closed(kkt, p, DUAL) &&
            rules_out(search, (Decision){DECIDE_TIGHT, p, 0}, &own->penalties[p]))
            tree_force(&search->tree, (Decision){DECIDE_SLACK, p, 0});
    }
}

// A ratio test costs the tableau a row, and the other engines a solve with their factors.
Outcome inspect_pairs(void *self, Search *search) {
    KktFormulation *own = self;
    Kkt *kkt = &own->kkt;
    bool weighs = lp_has_tableau(kkt->lp[PRIMAL]) && !kkt->primal.on_ray;
    kkt_measure_solution(kkt);
    if (weighs)
        weigh_pairs(own, search);
    Outcome outcome = after_dual_lp(&search->tree, kkt_solve_dual(kkt));
    if (outcome == NODE_OPEN)
        add_pair_candidates(own, search, relaxation_tolerance(&kkt->primal));
    for (int c = 0; c < search->candidates.count && weighs; c++) {
        Candidate *candidate = &search->candidates.at[c];
        candidate->penalty[0] = own->penalties[candidate->branch.first.index];
        candidate->weighed = true;
    }
    return outcome;
}
