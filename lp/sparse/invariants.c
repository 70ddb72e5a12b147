// What must hold between solves. Rounding is the certificates' concern, so the tolerance is wide:
// these look for slips of bookkeeping.
#include "lp/sparse/sparse.h"

static bool near_zero(double sum, double magnitude) {
    return fabs(sum) <= LP_INVARIANT * (1 + magnitude);
}

static bool basis_holds(const Sparse *sparse, const LpState *state) {
    const Lu *lu = sparse->lu;
    int basic = 0;
    for (int k = 0; k < sparse->variables; k++) {
        double value = state->value[k];
        int status = sparse->top->status[k], slot = lu->slot_of_variable[k];
        basic += status == BASIC;
        if (status == BASIC ? lu->variable_of_slot[slot] != k || lu->inverse_pivot[slot] == 0
                            : status != (value < state->upper[k] ? MAY_RISE : 0) +
                                            (value > state->lower[k] ? MAY_FALL : 0))
            return false;
    }
    return basic == sparse->rows && lu->rows == sparse->rows;
}

static bool is_clear(Lanes x) {
    return x[0] == 0 && x[1] == 0;
}

static bool scratch_is_clear(const Sparse *sparse) {
    for (int k = 0; k < sparse->variables; k++)
        if (!is_clear(sparse->sums[k]) || sparse->shift[k] != 0)
            return false;
    for (int slot = 0; slot < sparse->rows + LU_MOST_UPDATES; slot++)
        if (!is_clear(sparse->work.value[slot]) || sparse->work.mark[slot / 64])
            return false;
    return true;
}

// Whether the vector, by variable, meets "terms - activity = level" in each row.
static bool meets_rows(const Sparse *sparse, const double *vector, double level) {
    double largest = 0;
    for (int k = 0; k < sparse->variables; k++)
        largest = greater(largest, fabs(vector[k]));
    for (int i = 0; i < sparse->rows; i++) {
        double activity = terms_value(&sparse->data->rows.at[i].terms, vector);
        if (!near_zero(activity - vector[sparse->columns + i] - level, largest))
            return false;
    }
    return true;
}

static bool factors_hold(Sparse *sparse) {
    Lu lu = *sparse->lu; // copies, so that the check adds no wear and no work
    LuWork work = sparse->work;
    sparse->input.count = 0;
    for (int i = 0; i < sparse->rows; i++)
        packed_add(&sparse->input, i, 1);
    lu_ftran(&lu, &work, sparse->input, NO_ENTRIES, &sparse->output, false);
    double *solution = NEW(double, sparse->variables);
    for (int e = 0; e < sparse->output.first.count; e++)
        solution[sparse->output.first.index[e]] = sparse->output.first.value[e];
    bool holds = meets_rows(sparse, solution, 1);
    free(solution);
    return holds;
}

static bool costs_hold(const Sparse *sparse, const LpState *state) {
    const double *reduced = sparse->top->reduced;
    double largest = 0;
    for (int k = 0; k < sparse->variables; k++)
        largest = greater(largest, fabs(reduced[k]) + fabs(state->cost[k]));
    for (int j = 0; j < sparse->columns; j++) {
        Packed column = compressed_line(&sparse->matrix, j);
        double cost = state->cost[j];
        for (int e = 0; e < column.count; e++) {
            int k = sparse->columns + column.index[e];
            cost -= column.value[e] * (reduced[k] - state->cost[k]);
        }
        if (sparse->top->status[j] && !near_zero(cost - reduced[j], largest))
            return false;
    }
    return true;
}

// A solve drops what is below LP_ZERO, and the largest entry over the least may multiply that.
static bool rounding_stays_small(const Sparse *sparse) {
    double least = 1, largest = 1;
    for (int e = 0; e < sparse->matrix.entries; e++) {
        least = fmin(least, fabs(sparse->matrix.value[e]));
        largest = fmax(largest, fabs(sparse->matrix.value[e]));
    }
    return LP_ZERO * largest <= LP_INVARIANT * least;
}

bool sparse_is_consistent(Sparse *sparse, const LpState *state) {
    return sparse->lu && !sparse->top->moves.count && basis_holds(sparse, state) &&
           scratch_is_clear(sparse) && (!rounding_stays_small(sparse) || factors_hold(sparse)) &&
           meets_rows(sparse, state->value, 0) && costs_hold(sparse, state);
}
