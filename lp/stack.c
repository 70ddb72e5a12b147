// The stack of states, and the changes of bounds and costs that a pop undoes.
#include "lp/lp_private.h"

#include <assert.h>
#include <string.h>

static double *resized(double *array, int count) {
    return mem_resize(array, (size_t)count, sizeof(double));
}

void lp_fit_state(Lp *lp) {
    LpState *state = &lp->top->state;
    if (!lp->ray || lp->variables > lp->capacity) {
        lp->capacity = lp->variables + lp->capacity / 8;
        state->lower = resized(state->lower, lp->capacity);
        state->upper = resized(state->upper, lp->capacity);
        state->cost = resized(state->cost, lp->capacity);
        free(lp->ray);
        lp->ray = NEW(double, lp->capacity);
        for (LpLevel *level = lp->levels.at; level < lp->top; level++) {
            level->state.lower = state->lower;
            level->state.upper = state->upper;
            level->state.cost = state->cost;
        }
    }
    state->value = buffer_reserve(&lp->top->memory.values, lp->capacity);
}

// A child that never touches this LP then costs no copy.
void lp_push(Lp *lp) {
    lp->pushes++;
    lp->top->deferred++;
}

LpLevel *lp_own_level(Lp *lp) {
    if (!lp->top->deferred)
        return lp->top;
    lp->top->deferred--;
    ptrdiff_t depth = lp->top - lp->levels.at + 1;
    if (depth == lp->levels.count)
        PUSH(lp->levels, (LpLevel){0});
    LpLevel *top = lp->top = &lp->levels.at[depth];
    LevelMemory memory = top->memory;
    *top = top[-1];
    top->memory = memory;
    top->state.value = memcpy(buffer_reserve(&top->memory.values, lp->capacity),
                              top[-1].state.value, (size_t)lp->variables * sizeof(double));
    top->deferred = 0;
    top->costs_saved = false;
    top->rows = lp->data.rows.count;
    top->trail = lp->trail.count;
    top->replaced = lp->replaced.count;
    lp->main.operations->push(lp->main.self);
    return top;
}

static void undo_changes(Lp *lp) {
    const LpLevel *top = lp->top;
    for (int t = lp->trail.count - 1; t >= top->trail; t--) {
        const OldBounds *old = &lp->trail.at[t];
        top->state.lower[old->variable] = old->lower;
        top->state.upper[old->variable] = old->upper;
    }
    lp->trail.count = top->trail;
    if (lp->replaced.count > top->replaced || lp->data.rows.count > top->rows)
        lp_restore_rows(lp);
    if (top->costs_saved)
        memcpy(top->state.cost, top->memory.old_costs.at, (size_t)lp->variables * sizeof(double));
}

void lp_pop(Lp *lp) {
    assert(lp->pushes > 0);
    lp->pushes--;
    if (lp->top->deferred) {
        lp->top->deferred--;
        return;
    }
    assert(lp->top > lp->levels.at);
    undo_changes(lp);
    LpLevel *top = --lp->top;
    if (!lp->main.operations->pop(lp->main.self, &top->state))
        top->informed = false;
}

int lp_room(const Lp *lp) {
    return lp->most_pushes - lp->pushes;
}

void lp_write_bounds(Lp *lp, int variable, double lower, double upper) {
    assert(!lp->top->deferred);
    LpState *state = &lp->top->state;
    if (lp->pushes)
        PUSH(lp->trail, (OldBounds){variable, state->lower[variable], state->upper[variable]});
    state->lower[variable] = lower;
    state->upper[variable] = upper;
}

void lp_tighten(Lp *lp, int variable, double lower, double upper) {
    assert(variable >= 0 && variable < lp->variables && !isnan(lower) && !isnan(upper));
    const LpState *old = &lp->top->state;
    lower = greater(lower, old->lower[variable]);
    upper = lesser(upper, old->upper[variable]);
    if (lower == old->lower[variable] && upper == old->upper[variable])
        return;
    LpLevel *level = lp_own_level(lp);
    LpState *state = &level->state;
    if (lower > upper) {
        level->crossed = true;
        return;
    }
    lp_write_bounds(lp, variable, lower, upper);
    double value = state->value[variable];
    if (value < lower || value > upper || level->status != LP_OPTIMAL)
        level->status = LP_UNSOLVED;
    lp->main.operations->bounds_changed(lp->main.self, state, variable);
    if (state->value[variable] != value)
        level->status = LP_UNSOLVED;
}

void lp_set_bounds(Lp *lp, int variable, double lower, double upper) {
    assert(variable >= 0 && variable < lp->variables && lower <= upper);
    const LpState *old = &lp->top->state;
    if (lower >= old->lower[variable] && upper <= old->upper[variable]) {
        lp_tighten(lp, variable, lower, upper);
        return;
    }
    LpLevel *level = lp_own_level(lp);
    lp_write_bounds(lp, variable, lower, upper);
    level->status = LP_UNSOLVED;
    level->proven = -INFINITY;
    level->informed = false;
    lp->main.operations->bounds_changed(lp->main.self, &level->state, variable);
}

bool lp_bounds_cross(const Lp *lp) {
    return lp->top->crossed;
}

void lp_set_costs(Lp *lp, const double *costs) {
    size_t bytes = (size_t)lp->variables * sizeof(double);
    if (memcmp(lp->top->state.cost, costs, bytes) == 0)
        return;
    LpLevel *level = lp_own_level(lp);
    if (lp->pushes && !level->costs_saved)
        memcpy(buffer_reserve(&level->memory.old_costs, lp->variables), level->state.cost, bytes);
    level->costs_saved = true;
    memcpy(level->state.cost, costs, bytes);
    level->status = LP_UNSOLVED;
    level->proven = -INFINITY;
    level->informed = false;
    lp->main.operations->costs_changed(lp->main.self);
}
