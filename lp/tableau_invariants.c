// What must hold of a solved tableau. Its numbers may drift, which the certificates catch and a
// rebuild mends, so these look only at the bookkeeping.
#include "lp/tableau.h"

static bool is_own_or_inherited(const Tableau *tableau, int row) {
    size_t offset = (size_t)row * (size_t)tableau->width;
    for (const Frame *frame = tableau->frames.at; frame <= tableau->top; frame++)
        if (row < frame->capacity && tableau->top->rows[row] == frame->storage + offset)
            return true;
    return false;
}

bool tableau_is_consistent(const Tableau *tableau, const LpState *state) {
    const Frame *frame = tableau->top;
    bool holds = tableau->rows == tableau->data->rows.count && tableau->rows <= frame->capacity;
    for (int i = 0; holds && i < tableau->rows; i++)
        holds = frame->place[frame->basic[i]] == ~i && is_own_or_inherited(tableau, i);
    for (int j = 0; holds && j < tableau->columns; j++) {
        int k = frame->nonbasic[j];
        holds = frame->place[k] == j &&
                frame->nonbasics.may_rise[j] == (state->value[k] < state->upper[k]) &&
                frame->nonbasics.may_fall[j] == (state->value[k] > state->lower[k]);
    }
    return holds;
}
