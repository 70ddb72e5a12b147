// The elementary changes to a tableau, and its refresh from the data.
#include "base/numeric.h"
#include "lp/tableau.h"

#include <assert.h>
#include <math.h>
#include <string.h>

static double *own_row(const Tableau *tableau, int row) {
    return tableau->top->storage + (size_t)row * (size_t)tableau->width;
}

void tableau_gather(Tableau *tableau, int column) {
    double *const *rows = tableau->top->rows, *restrict factors = tableau->factors;
    int *restrict touched = tableau->touched, count = 0;
    for (int i = 0, end = tableau->rows; i < end; i++) {
        double entry = rows[i][column];
        touched[count] = i;
        factors[count] = entry;
        count += fabs(entry) > LP_ZERO;
    }
    tableau->touched_count = count;
}

void tableau_move(Tableau *tableau, LpState *state, int column, double step) {
    const Frame *frame = tableau->top;
    for (int t = 0; t < tableau->touched_count; t++)
        state->value[frame->basic[tableau->touched[t]]] += step * tableau->factors[t];
    state->value[frame->nonbasic[column]] += step;
    state->objective += step * frame->nonbasics.reduced[column];
    tableau->top->went_far |= fabs(step) >= LP_FAR;
}

void tableau_seat(Tableau *tableau, LpState *state, int column, double value) {
    const Frame *frame = tableau->top;
    int variable = frame->nonbasic[column];
    state->value[variable] = value;
    frame->nonbasics.may_rise[column] = value < state->upper[variable];
    frame->nonbasics.may_fall[column] = value > state->lower[variable];
    tableau->inverted = false;
}

// Lists the rows to eliminate in, the reduced costs among them, and returns their number.
static int claim_rows(Tableau *tableau, int pivot_row, int column) {
    Frame *frame = tableau->top;
    double **rows = frame->rows, **targets = tableau->targets, *factors = tableau->factors;
    double *storage = frame->storage;
    const double **sources = tableau->sources;
    const int *touched = tableau->touched;
    int count = 0;
    for (int t = 0, end = tableau->touched_count, width = tableau->width; t < end; t++) {
        int i = touched[t];
        if (i == pivot_row)
            continue;
        factors[count] = factors[t];
        sources[count] = rows[i];
        targets[count++] = rows[i] = storage + (size_t)i * (size_t)width;
    }
    double *reduced = frame->nonbasics.reduced;
    tableau->factors[count] = reduced[column];
    tableau->sources[count] = tableau->targets[count] = reduced;
    return count + (reduced[column] != 0);
}

void tableau_pivot(Tableau *tableau, int row, int column) {
    Frame *frame = tableau->top;
    assert(frame->rows[row][column] != 0);
    double inverse = 1 / frame->rows[row][column], *pivot = own_row(tableau, row);
    tableau->kernel->scale(pivot, frame->rows[row], -inverse, tableau->width);
    frame->rows[row] = pivot;
    int count = claim_rows(tableau, row, column);
    tableau->kernel->eliminate(tableau->targets, tableau->sources, tableau->factors, count, pivot,
                               tableau->width);
    for (int t = 0; t < count; t++)
        tableau->targets[t][column] = tableau->factors[t] * inverse;
    pivot[column] = inverse;

    int entering = frame->nonbasic[column], leaving = frame->basic[row];
    frame->basic[row] = entering;
    frame->nonbasic[column] = leaving;
    frame->place[entering] = ~row;
    frame->place[leaving] = column;
    tableau->inverted = false;
    tableau->context->counters->of[COUNT_PIVOTS]++;
}

void tableau_bounds_changed(void *engine, LpState *state, int variable) {
    Tableau *tableau = engine;
    int column = tableau->top->place[variable];
    if (column < 0 || tableau->top->values_stale)
        return;
    double value = resting_value(state, variable);
    if (value != state->value[variable]) {
        tableau_gather(tableau, column);
        tableau_move(tableau, state, column, value - state->value[variable]);
    }
    tableau_seat(tableau, state, column, value);
}

void tableau_row_replaced(void *engine, int row) {
    Tableau *tableau = engine;
    Frame *frame = tableau->top;
    const TermList *terms = &tableau->data->rows.at[row].terms;
    int at = ~frame->place[tableau->columns + row], count = 0;
    double *entries = frame->rows[at] = own_row(tableau, at);
    memset(entries, 0, (size_t)tableau->width * sizeof(double));
    for (int t = 0; t < terms->count; t++) {
        int place = frame->place[terms->at[t].variable];
        if (place >= 0) {
            entries[place] = terms->at[t].coefficient;
        } else {
            tableau->sources[count] = frame->rows[~place];
            tableau->factors[count++] = terms->at[t].coefficient;
        }
    }
    tableau->kernel->accumulate(entries, tableau->sources, tableau->factors, count, tableau->width);
}

static void reset_values(Tableau *tableau, LpState *state) {
    Frame *frame = tableau->top;
    for (int j = 0; j < tableau->columns; j++)
        tableau_seat(tableau, state, j, resting_value(state, frame->nonbasic[j]));
    for (int i = 0; i < tableau->rows; i++)
        state->value[frame->basic[i]] = 0;
    for (int j = 0; j < tableau->columns; j++) {
        double value = state->value[frame->nonbasic[j]];
        for (int i = 0; value != 0 && i < tableau->rows; i++)
            state->value[frame->basic[i]] += value * frame->rows[i][j];
    }
    frame->values_stale = frame->went_far = false;
    frame->costs_stale = true;
}

void tableau_price(Tableau *tableau, LpState *state) {
    Frame *frame = tableau->top;
    double objective = 0;
    int count = 0;
    for (int j = 0; j < tableau->columns; j++) {
        frame->nonbasics.reduced[j] = state->cost[frame->nonbasic[j]];
        objective += frame->nonbasics.reduced[j] * state->value[frame->nonbasic[j]];
    }
    for (int i = 0; i < tableau->rows; i++) {
        double cost = state->cost[frame->basic[i]];
        objective += cost * state->value[frame->basic[i]];
        tableau->sources[count] = frame->rows[i];
        tableau->factors[count] = cost;
        count += cost != 0;
    }
    tableau->kernel->accumulate(frame->nonbasics.reduced, tableau->sources, tableau->factors, count,
                                tableau->width);
    state->objective = objective;
    frame->costs_stale = tableau->inverted = false;
}

void tableau_update(void *engine, LpState *state) {
    Tableau *tableau = engine;
    if (tableau->top->values_stale)
        reset_values(tableau, state);
    if (tableau->top->costs_stale)
        tableau_price(tableau, state);
}

void tableau_load_slack_basis(Tableau *tableau) {
    Frame *frame = tableau->top;
    for (int j = 0; j < tableau->columns; j++) {
        frame->nonbasic[j] = frame->place[j] = j;
        frame->nonbasics.reduced[j] = 0;
    }
    for (int i = 0; i < tableau->rows; i++) {
        frame->rows[i] = own_row(tableau, i);
        lp_row_spread(&tableau->data->rows.at[i], frame->rows[i], tableau->width);
        frame->basic[i] = tableau->columns + i;
        frame->place[tableau->columns + i] = ~i;
    }
    frame->values_stale = frame->costs_stale = true;
}

// Gaussian elimination with partial pivoting, one column at a time.
static void bring_in(Tableau *tableau, int column, const bool *basic) {
    tableau_gather(tableau, column);
    int row = -1;
    double largest = LP_LEAST_PIVOT;
    for (int t = 0; t < tableau->touched_count; t++)
        if (!basic[tableau->top->basic[tableau->touched[t]]] &&
            fabs(tableau->factors[t]) > largest) {
            largest = fabs(tableau->factors[t]);
            row = tableau->touched[t];
        }
    if (row >= 0)
        tableau_pivot(tableau, row, column);
}

void tableau_set_basis(void *engine, const LpState *state, const bool *basic, bool afresh) {
    (void)state;
    Tableau *tableau = engine;
    if (afresh)
        tableau_load_slack_basis(tableau);
    for (int j = 0; j < tableau->columns; j++)
        if (basic[tableau->top->nonbasic[j]])
            bring_in(tableau, j, basic);
    tableau->top->values_stale = true;
}
