#include "lp/walk.h"

#include "base/numeric.h"
#include "lp/lp_private.h"

#include <assert.h>
#include <math.h>

void lp_begin_walk(Lp *lp) {
    assert(lp->tableau);
    LpLevel *level = lp_own_level(lp);
    level->status = LP_UNSOLVED;
    level->informed = false;
    tableau_update(lp->tableau, &level->state);
}

void lp_get_basis(Lp *lp, uint8_t *places) {
    const LpState *state = &lp->top->state;
    for (int k = 0; k < lp->variables; k++) {
        Place side = state->value[k] >= state->upper[k] ? PLACE_UPPER : PLACE_LOWER;
        places[k] = (uint8_t)(lp_is_basic(lp, k) ? PLACE_BASIC : side);
    }
}

void lp_set_basis(Lp *lp, const uint8_t *places, bool afresh) {
    LpState *state = &lp_own_level(lp)->state;
    bool *basic = NEW(bool, lp->variables);
    for (int k = 0; k < lp->variables; k++) {
        double bound = places[k] == PLACE_UPPER ? state->upper[k] : state->lower[k];
        basic[k] = places[k] == PLACE_BASIC;
        state->value[k] = isfinite(bound) ? bound : 0;
    }
    if (afresh)
        tableau_rebuild(lp->tableau, basic);
    else
        tableau_reach_basis(lp->tableau, basic);
    free(basic);
    lp_begin_walk(lp);
}

double lp_gain(const Lp *lp, int variable) {
    const Frame *frame = lp->tableau->top;
    int column = frame->place[variable];
    if (column < 0)
        return 0;
    double cost = frame->nonbasics.reduced[column];
    double gain = greater(-cost * frame->nonbasics.may_rise[column],
                          cost * frame->nonbasics.may_fall[column]);
    return gain > LP_FEASIBILITY ? gain : 0;
}

double lp_step(Lp *lp, int variable) {
    const Frame *frame = lp->tableau->top;
    int column = frame->place[variable];
    assert(column >= 0 && !lp->top->deferred);
    bool may_fall = frame->nonbasics.may_fall[column] > 0;
    bool rises = !may_fall ||
                 (frame->nonbasics.may_rise[column] > 0 && frame->nonbasics.reduced[column] <= 0);
    lp->top->unchecked += lp->top->unchecked < INT16_MAX;
    return tableau_primal_step(lp->tableau, &lp->top->state, column, rises ? 1 : -1);
}
