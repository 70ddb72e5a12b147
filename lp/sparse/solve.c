// The dual method for feasibility and the primal one for optimality, in turn until both hold.
#include "lp/sparse/sparse.h"

#include <assert.h>

enum {
    WORK_PER_POLL = 1 << 21, // a few milliseconds
    STEPS_PER_VARIABLE = 30,
    MOST_ROUNDS = 20,
    FRESH_STARTS = 2, // with the values computed anew, after a very long step
};

bool sparse_may_go_on(SparseRun *run) {
    const Sparse *sparse = run->sparse;
    const LpContext *context = sparse->context;
    run->ending = LP_FAILED;
    if (++run->steps > 200 + (int64_t)STEPS_PER_VARIABLE * sparse->variables)
        return false;
    run->ending = LP_INTERRUPTED;
    if (context->counters->of[COUNT_PIVOTS] >= run->limits.last_pivot)
        return false;
    if (sparse->work.done < run->next_poll)
        return true;
    run->next_poll = sparse->work.done + WORK_PER_POLL;
    return !context->interrupted || !context->interrupted(context->owner);
}

static Answer alternate(SparseRun *run, double *ray) {
    Sparse *sparse = run->sparse;
    for (int round = 0; round < MOST_ROUNDS; round++) {
        if (sparse_list_infeasible(sparse, run->state)) {
            Answer answer = sparse_run_dual(run);
            sparse_unshift(sparse);
            if (answer.status != LP_INFEASIBLE)
                sparse_update(sparse, run->state);
            if (answer.status != LP_OPTIMAL)
                return answer;
        }
        if (sparse->top->dual_feasible)
            return (Answer){LP_OPTIMAL, NO_DUAL_STEP};
        LpStatus status = sparse_run_primal(run, ray);
        // Primal steps may leave rows a little outside their bounds.
        bool infeasible = sparse_list_infeasible(sparse, run->state);
        if (status >= LP_INTERRUPTED || (status == LP_UNBOUNDED && !infeasible))
            return (Answer){status, NO_DUAL_STEP};
    }
    return (Answer){LP_FAILED, NO_DUAL_STEP};
}

Answer sparse_solve(void *engine, LpState *state, SolveLimits limits, double *ray) {
    Sparse *sparse = engine;
    SparseRun run = {.sparse = sparse,
                     .state = state,
                     .limits = limits,
                     .next_poll = sparse->work.done + WORK_PER_POLL};
    if (sparse->lu && sparse_factors_worn(sparse))
        sparse_refresh(sparse, state);
    Answer answer = alternate(&run, ray);
    for (int left = FRESH_STARTS;
         left > 0 && sparse->top->went_far && answer.status < LP_INTERRUPTED; left--) {
        sparse->top->values_stale = true;
        answer = alternate(&run, ray);
    }
    assert(answer.status != LP_OPTIMAL || sparse_is_consistent(sparse, state));
    return answer;
}
