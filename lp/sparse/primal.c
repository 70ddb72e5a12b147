// The primal simplex method from a feasible basis, with steepest edge projected on the variables
// that were nonbasic at the start. Against a stall the bounds
// of the basic variables are widened at random, in a copy of the state.
#include "lp/sparse/sparse.h"

#include <string.h>

enum { STALL_LIMIT = 30, STEPS_THAT_SPOIL_WEIGHTS = 16 };
// The reference framework starts anew when a weight is this many times too large.
static const double WEIGHT_DRIFT = 9, LEAST_WEIGHT = 1e-2;

typedef struct {
    int leaving; // NO_VARIABLE: the entering variable meets its own bound, or nothing
    double length, bound, pivot;
} PrimalRatio;

// Harris's test: the largest pivot among the rows that block within the tolerance.
static PrimalRatio ratio_test(const Sparse *sparse, const LpState *state, int entering,
                              double direction) {
    const Packed column = sparse->column.first;
    PrimalRatio ratio = {NO_VARIABLE, room_to_move(state, entering, direction),
                         direction > 0 ? state->upper[entering] : state->lower[entering], 0};
    Breakpoint *points = sparse->breakpoints;
    const double *bounds[] = {state->lower, state->upper};
    double reach = ratio.length;
    int count = 0;
    for (int e = 0; e < column.count; e++) {
        int k = column.index[e];
        double size = fabs(column.value[e]);
        double room = (state->value[k] - bounds[direction * column.value[e] < 0][k]) *
                      copysign(1, direction * column.value[e]);
        if (!((room <= reach * size) & (size > LP_LEAST_PIVOT) & (room < INFINITY)))
            continue;
        points[count++] = (Breakpoint){e, size, room};
        reach = lesser(reach, (greater(room, 0) + LP_FEASIBILITY / 8) / size);
    }
    if (ratio.length <= reach)
        return ratio;
    for (int p = 0; p < count; p++) {
        int k = column.index[points[p].variable];
        double pivot = column.value[points[p].variable];
        if (points[p].slack <= reach * points[p].size && points[p].size > fabs(ratio.pivot))
            ratio = (PrimalRatio){k, points[p].slack / points[p].size,
                                  direction * pivot < 0 ? state->upper[k] : state->lower[k], pivot};
    }
    return ratio;
}

// False, with nothing changed, if the pivot is in doubt.
static bool take_step(Sparse *sparse, LpState *state, int entering, double direction,
                      PrimalRatio ratio, Packed second) {
    SparseFrame *frame = sparse->top;
    if (ratio.leaving == NO_VARIABLE) {
        sparse_advance(sparse, state, entering, direction * ratio.length);
        seat(frame, state, entering, ratio.bound);
        return true;
    }
    sparse_inverse_row(sparse, ratio.leaving, second);
    sparse_row(sparse);
    const Packed row = sparse->row.first, inverse = sparse->inverse_row.first;
    if (!sparse_pivot_holds(sparse, ratio.pivot, packed_at(row, entering)))
        return false;
    double step = -frame->reduced[entering] / ratio.pivot, weight = 0;
    for (int e = 0; e < row.count; e++)
        frame->reduced[row.index[e]] -= step * row.value[e];
    frame->reduced[ratio.leaving] = step;
    // The dual method corrects the other weights when it meets them.
    for (int e = 0; e < inverse.count; e++)
        weight += inverse.value[e] * inverse.value[e];
    frame->weight[entering] = weight / (ratio.pivot * ratio.pivot);
    sparse_advance(sparse, state, entering, direction * ratio.length);
    sparse_exchange(sparse, state, ratio.leaving, entering, ratio.bound, ratio.pivot);
    return true;
}

double sparse_step(void *engine, LpState *state, int variable) {
    Sparse *sparse = engine;
    SparseFrame *frame = sparse->top;
    frame->primal_feasible = frame->dual_feasible = false;
    for (bool renew = sparse_factors_worn(sparse);; renew = true) {
        if (renew)
            sparse_refresh(sparse, state);
        uint8_t status = frame->status[variable];
        if (!(status & MOVABLE))
            return 0;
        bool rises = status == MAY_RISE || (status == MOVABLE && frame->reduced[variable] <= 0);
        sparse_column(sparse, variable, NO_ENTRIES);
        PrimalRatio ratio = ratio_test(sparse, state, variable, rises ? 1 : -1);
        if (isinf(ratio.length) ||
            take_step(sparse, state, variable, rises ? 1 : -1, ratio, NO_ENTRIES))
            return ratio.length;
    }
}

static inline void score(Sparse *sparse, int variable) {
    double gain = gain_of(sparse->top, variable);
    candidates_set(&sparse->candidates, variable,
                   square_above(gain, 2 * LP_OPTIMALITY) / sparse->primal_weight[variable]);
}

static void list_gains(Sparse *sparse) {
    candidates_clear(&sparse->candidates);
    for (int k = 0; k < sparse->variables; k++)
        if (gain_of(sparse->top, k) > 2 * LP_OPTIMALITY)
            score(sparse, k);
    sparse->work.done += sparse->variables;
}

static void reset_reference(Sparse *sparse) {
    memcpy(sparse->reference, sparse->top->status, (size_t)sparse->variables);
    for (int k = 0; k < sparse->variables; k++)
        sparse->primal_weight[k] = 1;
    list_gains(sparse);
}

// Lists the column's entries within the reference framework, and returns its weight.
static double project_column(Sparse *sparse, int entering) {
    const Packed column = sparse->column.first;
    const uint8_t *reference = sparse->reference;
    Packed kept = {sparse->input.index, 0, sparse->input.value};
    for (int e = 0; e < column.count; e++) {
        kept.index[kept.count] = column.index[e];
        kept.value[kept.count] = column.value[e];
        kept.count += reference[column.index[e]] != BASIC;
    }
    double weight = reference[entering] != BASIC;
    for (int e = 0; e < kept.count; e++)
        weight += kept.value[e] * kept.value[e];
    sparse->input.count = kept.count;
    return weight;
}

// Goldfarb and Reid's recurrence.
static void update_weights(Sparse *sparse, PrimalRatio ratio, double weight) {
    const Packed row = sparse->row.first;
    const double *products = sparse->row.second;
    const SparseFrame frame = *sparse->top;
    Candidates candidates = sparse->candidates;
    double *weights = sparse->primal_weight, inverse = 1 / ratio.pivot;
    for (int e = 0; e < row.count; e++) {
        int k = row.index[e];
        double share = row.value[e] * inverse;
        weights[k] = greater(weights[k] + share * (share * weight - 2 * products[e]), LEAST_WEIGHT);
        candidates_set(&candidates, k,
                       square_above(gain_of(&frame, k), 2 * LP_OPTIMALITY) / weights[k]);
    }
    sparse->candidates.count = candidates.count;
    weights[ratio.leaving] = greater(weight * inverse * inverse, LEAST_WEIGHT);
    score(sparse, ratio.leaving);
}

static void widen_bounds(SparseRun *run, const LpState *exact) {
    LpState *state = run->state;
    int variables = run->sparse->variables;
    if (state->lower == exact->lower) {
        state->lower = COPY(double, exact->lower, variables);
        state->upper = COPY(double, exact->upper, variables);
    }
    for (int k = 0; k < variables; k++)
        if (run->sparse->top->status[k] == BASIC) {
            state->lower[k] -= LP_PERTURBATION * (1 + random_unit(&run->random));
            state->upper[k] += LP_PERTURBATION * (1 + random_unit(&run->random));
        }
    run->stalled = 0;
}

static void write_ray(const Sparse *sparse, int entering, double direction, double *ray) {
    memset(ray, 0, (size_t)sparse->variables * sizeof(double));
    ray[entering] = direction;
    for (int e = 0; e < sparse->column.first.count; e++)
        if (fabs(sparse->column.first.value[e]) > LP_LEAST_ENTRY)
            ray[sparse->column.first.index[e]] = -direction * sparse->column.first.value[e];
}

static void refresh(SparseRun *run) {
    sparse_refresh(run->sparse, run->state);
    list_gains(run->sparse);
}

// LP_UNSOLVED if the method goes on.
static LpStatus iterate(SparseRun *run, int entering, double *ray) {
    Sparse *sparse = run->sparse;
    double cost = sparse->top->reduced[entering], direction = cost < 0 ? 1 : -1;
    sparse_column(sparse, entering, NO_ENTRIES);
    PrimalRatio ratio = ratio_test(sparse, run->state, entering, direction);
    if (isinf(ratio.length) && !sparse->lu->updates) {
        write_ray(sparse, entering, direction, ray);
        return LP_UNBOUNDED;
    }
    double weight = project_column(sparse, entering);
    if (isinf(ratio.length) ||
        !take_step(sparse, run->state, entering, direction, ratio, sparse->input)) {
        refresh(run);
        return LP_UNSOLVED;
    }
    run->stalled = fabs(cost) * ratio.length > LP_LEAST_PROGRESS ? 0 : run->stalled + 1;
    score(sparse, entering);
    if (ratio.leaving != NO_VARIABLE &&
        sparse->primal_weight[entering] > WEIGHT_DRIFT * (weight + LEAST_WEIGHT))
        reset_reference(sparse);
    else if (ratio.leaving != NO_VARIABLE)
        update_weights(sparse, ratio, weight);
    return LP_UNSOLVED;
}

static LpStatus optimise(SparseRun *run, const LpState *exact, double *ray) {
    Sparse *sparse = run->sparse;
    LpStatus status = LP_UNSOLVED;
    for (int entering; status == LP_UNSOLVED &&
                       (entering = candidates_best(&sparse->candidates)) != NO_VARIABLE;) {
        if (!sparse_may_go_on(run))
            return run->ending;
        if (run->stalled > STALL_LIMIT)
            widen_bounds(run, exact);
        sparse->work.done += sparse->candidates.count;
        status = iterate(run, entering, ray);
        if (status == LP_UNSOLVED && sparse_factors_worn(sparse))
            refresh(run);
    }
    return status == LP_UNSOLVED ? LP_OPTIMAL : status;
}

LpStatus sparse_run_primal(SparseRun *run, double *ray) {
    SparseFrame *frame = run->sparse->top;
    LpState *exact = run->state, widened = *exact;
    int64_t steps = run->steps;
    reset_reference(run->sparse);
    run->state = &widened;
    run->stalled = 0;
    LpStatus status = optimise(run, exact, ray);
    run->state = exact;
    exact->objective = widened.objective;
    frame->dual_feasible = status == LP_OPTIMAL;
    frame->primal_feasible &= run->steps == steps;
    // The dual method does better without weights than with those of a distant basis.
    if (run->steps - steps > STEPS_THAT_SPOIL_WEIGHTS)
        for (int k = 0; k < run->sparse->variables; k++)
            frame->weight[k] = 1;
    if (widened.lower != exact->lower) {
        free(widened.lower);
        free(widened.upper);
        frame->values_stale = true;
    }
    return status;
}
