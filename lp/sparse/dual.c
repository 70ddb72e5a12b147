// The dual simplex method with steepest edge. Reduced costs that point the wrong way are mended by
// a flip to the other bound or by a shift of the cost, and ties are broken by small random shifts.
#include "lp/sparse/sparse.h"

#include <string.h>

enum { STALL_LIMIT = 12 };
// A row is chosen anew if its true weight is over this many times what pricing took it for.
static const double WEIGHT_SURPRISE = 4, LEAST_WEIGHT = 1e-4;
// Larger costs get larger perturbations, up to this many times.
static const double WIDEST_PERTURBATION = 100;

static void score_all(Sparse *sparse, const LpState *state, Packed basics) {
    const double *lower = state->lower, *upper = state->upper, *value = state->value;
    const double *weight = sparse->top->weight;
    Candidates candidates = sparse->candidates;
    for (int e = 0; e < basics.count; e++) {
        int k = basics.index[e];
        double gap = greater(lower[k] - value[k], value[k] - upper[k]);
        candidates_set(&candidates, k, square_above(gap, LP_FEASIBILITY) / weight[k]);
    }
    sparse->candidates.count = candidates.count;
}

static void score(Sparse *sparse, const LpState *state, int variable) {
    score_all(sparse, state, (Packed){&variable, 1, NULL});
}

bool sparse_list_infeasible(Sparse *sparse, LpState *state) {
    SparseFrame *frame = sparse->top;
    candidates_clear(&sparse->candidates);
    sparse_need_factors(sparse);
    if (frame->primal_feasible && !frame->values_stale) {
        int moves = frame->moves.count;
        sparse_apply_moves(sparse, state);
        score_all(sparse, state, sparse->output.first);
        for (int m = 0; m < moves; m++)
            if (frame->status[frame->moves.at[m].variable] == BASIC)
                score(sparse, state, frame->moves.at[m].variable);
    }
    sparse_update(sparse, state);
    const Lu *lu = sparse->lu;
    Packed basics = {sparse->listed, 0, NULL};
    for (int slot = 0; !frame->primal_feasible && slot < lu->rows + lu->updates; slot++) {
        basics.index[basics.count] = lu->variable_of_slot[slot];
        basics.count += lu->inverse_pivot[slot] != 0;
    }
    score_all(sparse, state, basics);
    frame->primal_feasible = !sparse->candidates.count;
    return !frame->primal_feasible;
}

static void shift_to(Sparse *sparse, int variable, double reduced) {
    sparse->shift[variable] += reduced - sparse->top->reduced[variable];
    sparse->top->reduced[variable] = reduced;
    sparse->shifted = true;
}

void sparse_unshift(Sparse *sparse) {
    if (!sparse->shifted)
        return;
    memset(sparse->shift, 0, (size_t)sparse->variables * sizeof(double));
    sparse->shifted = false;
    sparse->top->costs_stale = true;
}

// The sign that a movable variable's reduced cost should have.
static double side_of(const SparseFrame *frame, int variable) {
    return (frame->status[variable] & MAY_RISE ? 1 : 0) -
           (frame->status[variable] & MAY_FALL ? 1 : 0);
}

static double perturbation(SparseRun *run, int variable) {
    return LP_PERTURBATION * (1 + random_unit(&run->random)) *
           lesser(1 + fabs(run->state->cost[variable]), WIDEST_PERTURBATION);
}

static void perturb(SparseRun *run) {
    SparseFrame *frame = run->sparse->top;
    for (int k = 0; k < run->sparse->variables; k++)
        if (frame->status[k] & MOVABLE)
            shift_to(run->sparse, k, frame->reduced[k] + side_of(frame, k) * perturbation(run, k));
    run->stalled = 0;
}

static void flip(Sparse *sparse, LpState *state, int variable) {
    bool rises = sparse->top->status[variable] & MAY_RISE;
    sparse_move(sparse, state, variable, rises ? state->upper[variable] : state->lower[variable]);
}

// A cost that cannot be mended by a flip is mirrored. Moving it only just across 0 would make the
// basis so degenerate that it took several times the pivots.
static void make_dual_feasible(SparseRun *run) {
    Sparse *sparse = run->sparse;
    SparseFrame *frame = sparse->top;
    LpState *state = run->state;
    for (int k = 0; k < sparse->variables; k++) {
        double gain = gain_of(frame, k);
        if (gain <= 2 * LP_OPTIMALITY)
            continue;
        if (state->upper[k] - state->lower[k] < LP_FAR)
            flip(sparse, state, k);
        else
            shift_to(sparse, k,
                     side_of(frame, k) *
                         greater(gain * (1 + random_unit(&run->random)), perturbation(run, k)));
    }
    sparse_apply_moves(sparse, state);
    score_all(sparse, state, sparse->output.first);
    frame->dual_feasible = true;
}

static void refresh(SparseRun *run) {
    sparse_refresh(run->sparse, run->state);
    sparse_list_infeasible(run->sparse, run->state);
    make_dual_feasible(run);
    run->sparse->top->primal_feasible = false;
}

// Leaves the chosen variable's row of the basis inverse at hand, and its weight exact.
static int choose_leaving(SparseRun *run) {
    Sparse *sparse = run->sparse;
    for (;;) {
        int variable = candidates_best(&sparse->candidates);
        if (variable == NO_VARIABLE)
            return variable;
        sparse->work.done += sparse->candidates.count / 2;
        sparse_inverse_row(sparse, variable, NO_ENTRIES);
        double assumed = sparse->top->weight[variable], weight = 0;
        for (int e = 0; e < sparse->inverse_row.first.count; e++)
            weight += sparse->inverse_row.first.value[e] * sparse->inverse_row.first.value[e];
        sparse->top->weight[variable] = greater(weight, LEAST_WEIGHT);
        if (!(weight > WEIGHT_SURPRISE * assumed))
            return variable;
        score(sparse, run->state, variable);
    }
}

// With large values, a row can miss its bound by rounding alone.
static bool within_rounding(const SparseRun *run, double gap) {
    const Sparse *sparse = run->sparse;
    const double *value = run->state->value;
    double magnitude = 0;
    for (int e = 0; e < sparse->inverse_row.first.count; e++) {
        const TermList *terms = &sparse->data->rows.at[sparse->inverse_row.first.index[e]].terms;
        for (int t = 0; t < terms->count; t++)
            magnitude += fabs(sparse->inverse_row.first.value[e] * terms->at[t].coefficient *
                              value[terms->at[t].variable]);
    }
    return fabs(gap) <= LP_ROW_ROUNDING * magnitude;
}

// Forrest and Goldfarb's recurrence.
static void update_weights(Sparse *sparse, int leaving, int entering, double pivot) {
    double *weight = sparse->top->weight;
    const Packed column = sparse->column.first;
    const double *products = sparse->column.second;
    double own = weight[leaving], inverse = 1 / pivot;
    for (int e = 0; e < column.count; e++) {
        int k = column.index[e];
        double ratio = column.value[e] * inverse;
        weight[k] = greater(weight[k] + ratio * (ratio * own - 2 * products[e]), LEAST_WEIGHT);
    }
    weight[entering] = greater(own * inverse * inverse, LEAST_WEIGHT);
}

// Harris's tolerance, and entries too small to pivot on, can leave a cost pointing the wrong way.
static void update_costs(SparseRun *run, int entering, double step) {
    Sparse *sparse = run->sparse;
    SparseFrame *frame = sparse->top;
    const Packed row = sparse->row.first;
    double *restrict reduced = frame->reduced;
    const uint8_t *status = frame->status;
    for (int e = 0; e < row.count; e++) {
        int k = row.index[e];
        double cost = reduced[k] -= step * row.value[e];
        if (((fabs(cost) > 2 * LP_OPTIMALITY) & (status[k] >> (cost > 0))) && k != entering)
            shift_to(sparse, k,
                     side_of(frame, k) * LP_SHIFTED_OPTIMALITY * random_unit(&run->random));
    }
}

// The dual step, which is never backwards.
static double step_for(Sparse *sparse, DualRatio ratio, double gap) {
    double *cost = &sparse->top->reduced[ratio.entering];
    if (*cost * ratio.entry * gap < 0) {
        sparse->shift[ratio.entering] -= sparse->shifted ? *cost : 0;
        *cost = 0;
    }
    return *cost / ratio.entry;
}

static void pivot_on(SparseRun *run, int leaving, DualRatio ratio, double gap, double pivot) {
    Sparse *sparse = run->sparse;
    LpState *state = run->state;
    double bound = gap > 0 ? state->lower[leaving] : state->upper[leaving];
    double step = step_for(sparse, ratio, gap);
    for (int f = 0; f < ratio.flips; f++)
        flip(sparse, state, sparse->breakpoints[f].variable);
    sparse_apply_moves(sparse, state);
    score_all(sparse, state, sparse->output.first);
    if (step != 0)
        update_costs(run, ratio.entering, step);
    update_weights(sparse, leaving, ratio.entering, pivot);
    sparse_advance(sparse, state, ratio.entering, (state->value[leaving] - bound) / pivot);
    sparse_exchange(sparse, state, leaving, ratio.entering, bound, pivot);
    sparse->top->reduced[leaving] = step;
    score_all(sparse, state, sparse->column.first);
    score(sparse, state, ratio.entering);
    run->stalled = fabs(step * ratio.entry) > LP_OPTIMALITY ? 0 : run->stalled + 1;
}

// Under shifted costs the objective is no bound. So the true reduced costs are tried, at growing
// intervals, with each boxed variable at the bound that they favour.
static bool passes_cutoff_unshifted(SparseRun *run) {
    Sparse *sparse = run->sparse;
    const LpState *state = run->state;
    if (state->objective < run->limits.cutoff || run->steps < run->next_cutoff_test)
        return false;
    run->next_cutoff_test = run->steps + run->steps / 4 + STALL_LIMIT / 2;
    sparse_unshift(sparse);
    sparse_update(sparse, run->state);
    double bound = state->objective;
    for (int k = 0; k < sparse->variables; k++)
        if (gain_of(sparse->top, k) > 2 * LP_OPTIMALITY)
            bound -= gain_of(sparse->top, k) * (state->upper[k] - state->lower[k]);
    if (bound >= run->limits.cutoff)
        return true;
    make_dual_feasible(run);
    perturb(run);
    return false;
}

// LP_UNSOLVED if the method goes on.
static Answer iterate(SparseRun *run, int leaving) {
    Sparse *sparse = run->sparse;
    LpState *state = run->state;
    double gap = shortfall(state, leaving);
    sparse_row(sparse);
    DualRatio ratio = sparse_dual_ratio(sparse, state, gap);
    if (ratio.entering == NO_VARIABLE && !within_rounding(run, gap))
        return (Answer){LP_INFEASIBLE, {0, copysign(1, gap), leaving}};
    if (ratio.entering == NO_VARIABLE) {
        state->value[leaving] = gap > 0 ? state->lower[leaving] : state->upper[leaving];
        score(sparse, state, leaving);
        return (Answer){LP_UNSOLVED, NO_DUAL_STEP};
    }
    // The multipliers after this pivot are known without making it.
    if (!sparse->shifted && state->objective + ratio.rise >= run->limits.cutoff)
        return (Answer){LP_CUTOFF, {1, step_for(sparse, ratio, gap), leaving}};
    sparse_column(sparse, ratio.entering, sparse->inverse_row.first);
    double pivot = packed_at(sparse->column.first, leaving);
    if (!sparse_pivot_holds(sparse, pivot, ratio.entry))
        refresh(run);
    else if (pivot * ratio.entry < 0)
        pivot_on(run, leaving, ratio, gap, pivot);
    else
        return (Answer){LP_FAILED, NO_DUAL_STEP};
    return (Answer){LP_UNSOLVED, NO_DUAL_STEP};
}

Answer sparse_run_dual(SparseRun *run) {
    Sparse *sparse = run->sparse;
    if (!sparse->top->dual_feasible)
        make_dual_feasible(run);
    if (sparse->top->cold)
        perturb(run);
    sparse->top->cold = false;
    Answer answer = {LP_UNSOLVED, NO_DUAL_STEP};
    for (int leaving;
         answer.status == LP_UNSOLVED && (leaving = choose_leaving(run)) != NO_VARIABLE;) {
        if (!sparse_may_go_on(run))
            return (Answer){run->ending, NO_DUAL_STEP};
        if (run->stalled > STALL_LIMIT)
            perturb(run);
        answer = iterate(run, leaving);
        if (answer.status == LP_UNSOLVED && sparse_factors_worn(sparse))
            refresh(run);
        if (answer.status == LP_UNSOLVED && sparse->shifted && passes_cutoff_unshifted(run))
            return (Answer){LP_CUTOFF, NO_DUAL_STEP};
    }
    sparse->top->primal_feasible = answer.status == LP_UNSOLVED;
    return sparse->top->primal_feasible ? (Answer){LP_OPTIMAL, NO_DUAL_STEP} : answer;
}
