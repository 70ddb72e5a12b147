// Rows and columns of the tableau, the values and the reduced costs, and the change of basis.
#include "lp/sparse/sparse.h"

#include <assert.h>

enum { MOST_REFINEMENTS = 3 };

double packed_at(Packed vector, int index) {
    for (int e = 0; e < vector.count; e++)
        if (vector.index[e] == index)
            return vector.value[e];
    return 0;
}

void sparse_column(Sparse *sparse, int variable, Packed second) {
    lu_ftran(sparse->lu, &sparse->work, compressed_line(&sparse->matrix, variable), second,
             &sparse->column, true);
}

void sparse_inverse_row(Sparse *sparse, int variable, Packed second) {
    assert(sparse->top->status[variable] == BASIC);
    if (sparse->inverse_row_of == variable && !second.count)
        return;
    lu_btran(sparse->lu, &sparse->work, (Packed){&variable, 1, &(double){1}}, second,
             &sparse->inverse_row, true);
    sparse->inverse_row_of = variable;
    sparse->row_of = NO_VARIABLE;
}

static void move_basics(Sparse *sparse, LpState *state, Packed rates, double step) {
    double *restrict value = state->value, change = 0;
    for (int e = 0; e < rates.count; e++) {
        value[rates.index[e]] -= step * rates.value[e];
        change += state->cost[rates.index[e]] * rates.value[e];
    }
    state->objective -= step * change;
    sparse->work.done += rates.count;
}

void sparse_advance(Sparse *sparse, LpState *state, int entering, double step) {
    if (step != 0)
        move_basics(sparse, state, sparse->column.first, step);
    state->value[entering] += step;
    state->objective += step * state->cost[entering];
    sparse->top->went_far |= fabs(step) >= LP_FAR;
}

void sparse_move(Sparse *sparse, LpState *state, int variable, double value) {
    double step = value - state->value[variable];
    seat(sparse->top, state, variable, value);
    if (step == 0)
        return;
    PUSH(sparse->top->moves, (Term){variable, step});
    state->objective += step * state->cost[variable];
    sparse->top->went_far |= fabs(step) >= LP_FAR;
}

void sparse_apply_moves(Sparse *sparse, LpState *state) {
    TermList *moves = &sparse->top->moves;
    Packed *sum = &sparse->input;
    int *place = sparse->place_in_sum;
    sum->count = sparse->output.first.count = 0;
    for (int m = 0; m < moves->count; m++) {
        Packed column = compressed_line(&sparse->matrix, moves->at[m].variable);
        for (int e = 0; e < column.count && moves->at[m].coefficient != 0; e++) {
            int row = column.index[e];
            if (place[row] >= sum->count || sum->index[place[row]] != row) {
                place[row] = sum->count;
                packed_add(sum, row, 0);
            }
            sum->value[place[row]] += moves->at[m].coefficient * column.value[e];
        }
    }
    moves->count = 0;
    if (!sum->count)
        return;
    lu_ftran(sparse->lu, &sparse->work, *sum, NO_ENTRIES, &sparse->output, false);
    move_basics(sparse, state, sparse->output.first, 1);
}

// One round of iterative refinement.
static void correct_values(Sparse *sparse, LpState *state) {
    Packed *residual = &sparse->input;
    residual->count = 0;
    for (int i = 0; i < sparse->rows; i++) {
        const TermList terms = sparse->data->rows.at[i].terms;
        double sum = -state->value[sparse->columns + i];
        for (int t = 0; t < terms.count; t++)
            sum += terms.at[t].coefficient * state->value[terms.at[t].variable];
        if (sum != 0)
            packed_add(residual, i, sum);
    }
    lu_ftran(sparse->lu, &sparse->work, *residual, NO_ENTRIES, &sparse->output, false);
    move_basics(sparse, state, sparse->output.first, 1);
    sparse->work.done += sparse->matrix.entries;
    sparse->top->moves.count = 0;
    sparse->top->primal_feasible = false;
}

static void reset_values(Sparse *sparse, LpState *state) {
    SparseFrame *frame = sparse->top;
    for (int k = 0; k < sparse->variables; k++)
        if (frame->status[k] == BASIC)
            state->value[k] = 0;
        else
            seat(frame, state, k, resting_value(state, k));
    correct_values(sparse, state);
    correct_values(sparse, state);
    frame->values_stale = frame->went_far = false;
    frame->costs_stale = true;
    sparse->row_of = NO_VARIABLE;
}

// Lists the reduced costs of the basic variables, which should be 0, and returns the largest.
static double list_basic_costs(Sparse *sparse) {
    const Lu *lu = sparse->lu;
    double largest = 0;
    sparse->input.count = 0;
    for (int slot = 0; slot < lu->rows + lu->updates; slot++) {
        double cost =
            lu->inverse_pivot[slot] == 0 ? 0 : sparse->top->reduced[lu->variable_of_slot[slot]];
        if (cost != 0)
            packed_add(&sparse->input, lu->variable_of_slot[slot], cost);
        largest = greater(largest, fabs(cost));
    }
    return largest;
}

static void subtract_rows(const Sparse *sparse, Packed duals, double *restrict reduced) {
    for (int e = 0; e < duals.count; e++) {
        const TermList terms = sparse->data->rows.at[duals.index[e]].terms;
        double dual = duals.value[e];
        reduced[sparse->columns + duals.index[e]] += dual;
        for (int t = 0; t < terms.count; t++)
            reduced[terms.at[t].variable] -= dual * terms.at[t].coefficient;
    }
}

static void price(Sparse *sparse, LpState *state) {
    SparseFrame *frame = sparse->top;
    double *reduced = frame->reduced, objective = 0;
    for (int k = 0; k < sparse->variables; k++) {
        reduced[k] = state->cost[k] + sparse->shift[k];
        objective += state->cost[k] * state->value[k];
    }
    for (int round = 0; list_basic_costs(sparse) > LP_LEAST_ENTRY && round < MOST_REFINEMENTS;
         round++) {
        lu_btran(sparse->lu, &sparse->work, sparse->input, NO_ENTRIES, &sparse->output, false);
        subtract_rows(sparse, sparse->output.first, reduced);
    }
    for (int e = 0; e < sparse->input.count; e++)
        reduced[sparse->input.index[e]] = 0;
    state->objective = objective;
    frame->costs_stale = frame->dual_feasible = false;
    sparse->work.done += sparse->matrix.entries;
}

void sparse_update(void *engine, LpState *state) {
    Sparse *sparse = engine;
    SparseFrame *frame = sparse->top;
    sparse_need_factors(sparse);
    if (frame->values_stale)
        reset_values(sparse, state);
    if (frame->moves.count) {
        sparse_apply_moves(sparse, state);
        frame->primal_feasible = false;
    }
    if (frame->costs_stale)
        price(sparse, state);
}

void sparse_refresh(Sparse *sparse, LpState *state) {
    sparse_drop_factors(sparse);
    sparse_need_factors(sparse);
    if (!sparse->top->values_stale)
        correct_values(sparse, state);
    sparse->top->costs_stale = true;
    sparse_update(sparse, state);
}

bool sparse_pivot_holds(const Sparse *sparse, double by_column, double by_row) {
    bool agree = fabs(by_column + by_row) <= LP_PIVOT_AGREEMENT * fabs(by_column);
    return (agree && fabs(by_column) >= LP_SMALL_PIVOT) || !sparse->lu->updates;
}

void sparse_exchange(Sparse *sparse, LpState *state, int leaving, int entering, double bound,
                     double pivot) {
    SparseFrame *frame = sparse->top;
    assert(sparse->inverse_row_of == leaving && (frame->status[entering] & MOVABLE));
    lu_update(sparse->lu, &sparse->work, leaving, entering, pivot);
    seat(frame, state, leaving, bound);
    frame->status[entering] = BASIC;
    frame->reduced[entering] = 0;
    sparse->inverse_row_of = sparse->row_of = NO_VARIABLE;
    sparse->context->counters->of[COUNT_PIVOTS]++;
}
