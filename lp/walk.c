#include "lp/walk.h"

#include "base/numeric.h"
#include "lp/lp_private.h"

#include <assert.h>
#include <math.h>

void lp_begin_walk(Lp *lp) {
    LpLevel *level = lp_own_level(lp);
    level->status = LP_UNSOLVED;
    level->informed = false;
    lp->main.operations->update(lp->main.self, &level->state);
}

// A variable that has been fixed takes the side of the data's nearer bound, so that it stays where
// it is if the basis is set again after a pop.
static Place side_of(const Lp *lp, int k) {
    const LpState *state = &lp->top->state;
    if (state->lower[k] < state->upper[k])
        return state->value[k] >= state->upper[k] ? PLACE_UPPER : PLACE_LOWER;
    int row = k - lp->data.columns.count;
    double lower = row < 0 ? lp->data.columns.at[k].lower : lp->data.rows.at[row].lower;
    double upper = row < 0 ? lp->data.columns.at[k].upper : lp->data.rows.at[row].upper;
    return state->lower[k] - lower < upper - state->lower[k] ? PLACE_LOWER : PLACE_UPPER;
}

void lp_get_basis(Lp *lp, uint8_t *places) {
    for (int k = 0; k < lp->variables; k++)
        places[k] = (uint8_t)(lp_is_basic(lp, k) ? PLACE_BASIC : side_of(lp, k));
}

void lp_set_basis(Lp *lp, const uint8_t *places, bool afresh) {
    LpState *state = &lp_own_level(lp)->state;
    bool *basic = NEW(bool, lp->variables);
    for (int k = 0; k < lp->variables; k++) {
        double bound = places[k] == PLACE_UPPER ? state->upper[k] : state->lower[k];
        basic[k] = places[k] == PLACE_BASIC;
        state->value[k] = isfinite(bound) ? bound : 0;
    }
    lp->main.operations->set_basis(lp->main.self, state, basic, afresh);
    free(basic);
    lp_begin_walk(lp);
}

double lp_gain(const Lp *lp, int variable) {
    double gain = lp->main.operations->gain(lp->main.self, variable);
    return gain > LP_FEASIBILITY ? gain : 0;
}

double lp_step(Lp *lp, int variable) {
    assert(!lp_is_basic(lp, variable) && !lp->top->deferred);
    lp->top->unchecked += lp->top->unchecked < INT16_MAX;
    return lp->main.operations->step(lp->main.self, &lp->top->state, variable);
}
