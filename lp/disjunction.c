// Balas's disjunctive cut. In the nonbasic variables' distances d from their bounds, each move
// needs sum(a_j d_j) >= 1, so all imply sum(max a_j d_j) >= 1. The engine only suggests that
// inequality: its right-hand side is then proven for each move on the LP's own data.
#include "base/numeric.h"
#include "lp/lp_private.h"

#include <math.h>
#include <string.h>

typedef struct {
    Lp *lp;
    double *weight; // by variable: the cut's coefficient, among the nonbasic ones
    double *row;    // by variable: one move's a_j, signed
} Cutter;

static void read_move(Cutter *cutter, LpMove move) {
    Lp *lp = cutter->lp;
    const LpState *state = &lp->top->state;
    memset(cutter->row, 0, (size_t)lp->variables * sizeof(double));
    if (lp_is_basic(lp, move.variable))
        lp->main.operations->row(lp->main.self, move.variable, cutter->row);
    else
        cutter->row[move.variable] = 1;
    double factor = 1 / (move.target - state->value[move.variable]);
    for (int k = 0; k < lp->variables; k++)
        cutter->row[k] *= factor;
}

// False if a nonbasic variable without bounds matters.
static bool take_maximum(Cutter *cutter, bool first) {
    const LpState *state = &cutter->lp->top->state;
    for (int k = 0; k < cutter->lp->variables; k++) {
        double entry = cutter->row[k], *weight = &cutter->weight[k];
        if (entry == *weight || state->lower[k] == state->upper[k])
            continue;
        if (state->value[k] != state->lower[k] && state->value[k] != state->upper[k] &&
            fabs(entry) > LP_NEGLIGIBLE_IN_CUT)
            return false;
        *weight = first                                ? entry
                  : state->value[k] == state->upper[k] ? lesser(*weight, entry)
                                                       : greater(*weight, entry);
    }
    return true;
}

// Writes the cut in the columns alone, with its largest coefficient at 1. Returns the factor used.
static double write_in_columns(const Cutter *cutter, double *cost) {
    const LpData *data = &cutter->lp->data;
    int columns = data->columns.count;
    memcpy(cost, cutter->weight, (size_t)columns * sizeof(double));
    for (int i = 0; i < data->rows.count; i++) {
        const TermList *terms = &data->rows.at[i].terms;
        double weight = cutter->weight[columns + i];
        for (int t = 0; weight != 0 && t < terms->count; t++)
            cost[terms->at[t].variable] += weight * terms->at[t].coefficient;
    }
    double largest = 0;
    for (int j = 0; j < columns; j++)
        largest = greater(largest, fabs(cost[j]));
    for (int j = 0; j < columns; j++)
        cost[j] = fabs(cost[j]) > LP_ZERO * largest ? cost[j] / largest : 0;
    return largest > LP_NEGLIGIBLE_IN_CUT ? 1 / largest : 0;
}

static double prove_for_move(Cutter *cutter, LpMove move, double factor, LpState *state) {
    Lp *lp = cutter->lp;
    int columns = lp->data.columns.count;
    double distance = move.target - state->value[move.variable];
    read_move(cutter, move);
    cutter->row[move.variable] -= 1 / distance;
    for (int i = 0; i < lp->data.rows.count; i++)
        lp->certifier.row_costs[i] =
            factor * (cutter->weight[columns + i] - cutter->row[columns + i]);
    double *side = distance > 0 ? &state->lower[move.variable] : &state->upper[move.variable],
           kept = *side;
    *side = move.target;
    double bound = certify_bound(&lp->certifier, state);
    *side = kept;
    return bound;
}

double lp_disjunctive_cut(Lp *lp, const LpMove *moves, int count, double *coefficients) {
    bool sound = lp->top->informed && count > 0;
    for (int m = 0; m < count; m++)
        sound = sound && lp_is_basic(lp, moves[m].variable);
    if (!sound)
        return -INFINITY;
    double *block = NEW(double, 3 * lp->variables), level = INFINITY;
    Cutter cutter = {lp, block, block + lp->variables};
    for (int m = 0; m < count && sound; m++) {
        read_move(&cutter, moves[m]);
        sound = take_maximum(&cutter, m == 0);
    }
    LpState state = lp->top->state;
    state.cost = block + 2 * lp->variables;
    double factor = sound ? write_in_columns(&cutter, state.cost) : 0;
    for (int m = 0; m < count && factor > 0 && level > -INFINITY; m++)
        level = lesser(level, prove_for_move(&cutter, moves[m], factor, &state));
    memcpy(coefficients, state.cost, (size_t)lp->data.columns.count * sizeof(double));
    free(block);
    return factor > 0 ? level : -INFINITY;
}
