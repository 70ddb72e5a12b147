// Price the packing rows, and the rest is a circulation, which is a sum of cycles that can each be
// left out. A price at which no cycle through the row gains is as good as any higher one.
#include "follower/circulation.h"

#include "base/numeric.h"
#include "follower/network.h"

#include <math.h>

typedef struct {
    const ParametricLp *form;
    bool *moves[2]; // by LP variable: its lower and its upper bound depend on x
    bool *packing;  // by row
    LpData rest;
} Split;

// 1 or -1 for a column that can leave 0 only that way, and otherwise 0.
static int direction_of(const Split *split, int column) {
    const LpColumn *own = &split->form->data.columns.at[column];
    return own->lower == 0 && !split->moves[0][column]   ? 1
           : own->upper == 0 && !split->moves[1][column] ? -1
                                                         : 0;
}

static bool has_bound(const Split *split, int variable, bool upper) {
    return split->moves[upper][variable] ||
           isfinite(*parametric_bound(split->form, variable, upper));
}

static bool is_packing(const Split *split, int row) {
    const LpData *data = &split->form->data;
    int k = data->columns.count + row,
        sign = has_bound(split, k, true) - has_bound(split, k, false);
    const TermList *terms = &data->rows.at[row].terms;
    for (int t = 0; t < terms->count; t++)
        if (sign * direction_of(split, terms->at[t].variable) * terms->at[t].coefficient <= 0)
            return false;
    return true;
}

// The packing rows stay as empty ones.
static bool split_rows(Split *split) {
    const LpData *data = &split->form->data;
    bool fits = true;
    for (int j = 0; j < data->columns.count; j++) {
        PUSH(split->rest.columns, data->columns.at[j]);
        fits = fits && data->columns.at[j].lower <= 0 && data->columns.at[j].upper >= 0 &&
               (direction_of(split, j) || (!split->moves[0][j] && !split->moves[1][j]));
    }
    for (int i = 0, k = data->columns.count; i < data->rows.count; i++, k++) {
        const LpRow *row = &data->rows.at[i];
        split->packing[i] = is_packing(split, i);
        lp_data_add_row(&split->rest, row->terms.at, split->packing[i] ? 0 : row->terms.count,
                        row->lower, row->upper);
        fits = fits && (split->packing[i] || (row->lower <= 0 && row->upper >= 0 &&
                                              !split->moves[0][k] && !split->moves[1][k]));
    }
    return fits;
}

// By column: the most that a cycle gains for each unit of it.
static double *cycle_gains(const Split *split, const Network *network) {
    const LpData *data = &split->rest;
    double *total = NEW(double, network->components), *gains = NEW(double, data->columns.count);
    for (int j = 0; j < data->columns.count; j++) {
        double cost = data->columns.at[j].cost / network->flow[j];
        total[network->component[j]] +=
            direction_of(split, j) ? greater(-direction_of(split, j) * cost, 0) : fabs(cost);
    }
    for (int j = 0; j < data->columns.count; j++)
        gains[j] = total[network->component[j]] * network->flow[j];
    free(total);
    return gains;
}

static double bound_of_side(const ParametricLp *form, const Side *side, const double *gains) {
    int row = side->target - form->data.columns.count;
    if (row < 0)
        return gains[side->target];
    const TermList *terms = &form->data.rows.at[row].terms;
    double most = 0;
    for (int t = 0; t < terms->count; t++)
        most = greater(most, gains[terms->at[t].variable] / fabs(terms->at[t].coefficient));
    return most;
}

bool circulation_bounds(const ParametricLp *form, double *most) {
    int variables = parametric_variables(form);
    Split split = {.form = form,
                   .moves = {NEW(bool, variables), NEW(bool, variables)},
                   .packing = NEW(bool, form->data.rows.count)};
    for (int s = 0; s < form->sides.count; s++)
        split.moves[form->sides.at[s].upper][form->sides.at[s].target] = true;
    Network network;
    bool found = split_rows(&split) && network_find(&split.rest, &network);
    if (found) {
        double *gains = cycle_gains(&split, &network);
        for (int s = 0; s < form->sides.count; s++)
            most[s] = bound_of_side(form, &form->sides.at[s], gains);
        free(gains);
        network_free(&network);
    }
    lp_data_free(&split.rest);
    free(split.moves[0]);
    free(split.moves[1]);
    free(split.packing);
    return found;
}
