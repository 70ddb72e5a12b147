// A weak bound that needs no solve: each column at the best value that any single row leaves it.
#include "base/numeric.h"
#include "lp/lp_private.h"

#include <math.h>

typedef struct {
    const LpState *state;
    double *lower, *upper; // by column
} Box;

static double least_of(const LpState *state, Term term, double sign) {
    double coefficient = sign * term.coefficient;
    return coefficient * (coefficient > 0 ? state->lower : state->upper)[term.variable];
}

// For sign * terms <= limit.
static void apply_side(Box *box, const TermList *terms, double sign, double limit) {
    double room = limit, magnitude = fabs(limit);
    for (int t = 0; t < terms->count; t++) {
        double least = least_of(box->state, terms->at[t], sign);
        room -= least;
        magnitude += fabs(least);
    }
    room += LP_BOX_MARGIN * magnitude;
    for (int t = 0; isfinite(room) && t < terms->count; t++) {
        int j = terms->at[t].variable;
        double reach = room / (sign * terms->at[t].coefficient);
        if (sign * terms->at[t].coefficient > 0)
            box->upper[j] = lesser(box->upper[j], box->state->lower[j] + reach);
        else
            box->lower[j] = greater(box->lower[j], box->state->upper[j] + reach);
    }
}

double lp_box_bound(const Lp *lp) {
    const LpState *state = &lp->top->state;
    Box box = {state, COPY(double, state->lower, lp->variables),
               COPY(double, state->upper, lp->variables)};
    for (int i = 0, k = lp->data.columns.count; i < lp->data.rows.count; i++, k++) {
        apply_side(&box, &lp->data.rows.at[i].terms, 1, state->upper[k]);
        apply_side(&box, &lp->data.rows.at[i].terms, -1, -state->lower[k]);
    }
    double bound = 0;
    for (int k = 0; k < lp->variables; k++) {
        double term = state->cost[k] == 0
                          ? 0
                          : state->cost[k] * (state->cost[k] > 0 ? box.lower : box.upper)[k];
        bound += term - LP_BOX_MARGIN * fabs(term);
    }
    free(box.lower);
    free(box.upper);
    return bound;
}
