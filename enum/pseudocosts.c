#include "enum/pseudocosts.h"

// Old gains fade, since they come from other parts of the tree.
static const double DECAY = 0.9, FLOOR = 0.01, TINY = 1e-3;

Pseudocosts pseudocosts_new(const Kkt *kkt) {
    return (Pseudocosts){
        .gains = NEW(Average, DECISION_KINDS * (kkt->pairs.count + kkt->columns[PRIMAL]))};
}

void pseudocosts_free(Pseudocosts *costs) {
    free(costs->gains);
}

static Average *gains_of(const Pseudocosts *costs, Decision decision) {
    return &costs->gains[DECISION_KINDS * decision.index + (int)decision.kind];
}

void pseudocosts_record(Pseudocosts *costs, Decision decision, double gain) {
    Average *own = gains_of(costs, decision), *all = &costs->of_kind[decision.kind];
    *own = (Average){DECAY * own->sum + gain, DECAY * own->count + 1};
    *all = (Average){all->sum + gain, all->count + 1};
}

// The mean of the kind counts as one more observation.
double pseudocosts_expect(const Pseudocosts *costs, Decision decision) {
    const Average *own = gains_of(costs, decision), *all = &costs->of_kind[decision.kind];
    double mean = (all->sum + TINY) / (all->count + TINY);
    return (own->sum / mean + 1) / (own->count + 1) + FLOOR;
}
