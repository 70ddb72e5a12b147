// An LP's life, and what can be read off it.
#include "lp/lp_private.h"

enum { STACK_BYTES = 256 << 20, MOST_PUSHES = 2000, FEWEST_PUSHES = 3 };

LpContext lp_context(const Settings *settings, Counters *counters) {
    return (LpContext){.engine = settings->engine,
                       .simd = settings->simd,
                       .counters = counters,
                       .stack_bytes =
                           clamp(settings->memory_limit / 4, STACK_BYTES / 8.0, STACK_BYTES),
                       .cache_bytes = settings->cache_bytes};
}

static void load_first_level(Lp *lp) {
    PUSH(lp->levels, (LpLevel){.proven = -INFINITY});
    lp->top = lp->levels.at;
    lp_fit_state(lp);
    LpState *state = &lp->top->state;
    int columns = lp->data.columns.count;
    for (int k = 0; k < lp->variables; k++) {
        bool is_column = k < columns;
        state->lower[k] =
            is_column ? lp->data.columns.at[k].lower : lp->data.rows.at[k - columns].lower;
        state->upper[k] =
            is_column ? lp->data.columns.at[k].upper : lp->data.rows.at[k - columns].upper;
        state->cost[k] = is_column ? lp->data.columns.at[k].cost : 0;
        // A boxed column starts where its cost pulls it, which the dual method needs.
        double preferred = state->cost[k] < 0 ? state->upper[k] : state->lower[k];
        state->value[k] = fabs(preferred) < LP_FAR ? preferred : 0;
        lp->top->crossed |= state->lower[k] > state->upper[k];
    }
}

void lp_drop_fallback(Lp *lp) {
    if (!lp->glpk || lp->glpk == lp->main.self)
        return;
    GLPK_OPERATIONS.release(lp->glpk);
    lp->glpk = NULL;
}

static void release_engines(Lp *lp) {
    lp_drop_fallback(lp);
    if (lp->main.self)
        lp->main.operations->release(lp->main.self);
}

void lp_start_engine(Lp *lp) {
    release_engines(lp);
    int rows = lp->data.rows.count, columns = lp->data.columns.count;
    int64_t nonzeros = 0;
    for (int i = 0; i < rows; i++)
        nonzeros += lp->data.rows.at[i].terms.count;
    const EngineOperations *operations = engine_choose(lp->context, rows, columns, nonzeros);
    lp->main = (EngineRef){operations->create(&lp->data, lp->context), operations};
    lp->glpk = operations == &GLPK_OPERATIONS ? lp->main.self : NULL;
    // Values, old costs, and a trail of about one change for each variable.
    size_t level_bytes = 1 + 4 * sizeof(double) * (size_t)lp->variables;
    double budget = lp->context->stack_bytes > 0 ? lp->context->stack_bytes : STACK_BYTES;
    lp->most_pushes =
        (int)clamp(budget / (double)(level_bytes + operations->push_bytes(rows, columns)),
                   FEWEST_PUSHES, MOST_PUSHES);
}

Lp *lp_new(LpData *data, const LpContext *context) {
    Lp *lp = NEW(Lp, 1);
    lp->data = *data;
    *data = (LpData){0};
    lp->context = context;
    lp->variables = lp->data.columns.count + lp->data.rows.count;
    certifier_init(&lp->certifier, &lp->data, kernel_choose(context->simd));
    load_first_level(lp);
    lp_start_engine(lp);
    return lp;
}

void lp_free(Lp *lp) {
    if (!lp)
        return;
    release_engines(lp);
    free(lp->top->state.lower);
    free(lp->top->state.upper);
    free(lp->top->state.cost);
    for (int l = 0; l < lp->levels.count; l++) {
        free(lp->levels.at[l].memory.values.at);
        free(lp->levels.at[l].memory.old_costs.at);
        free(lp->levels.at[l].memory.duals.at);
    }
    for (int r = 0; r < lp->replaced.count; r++)
        free(lp->replaced.at[r].old.terms.at);
    free(lp->replaced.at);
    free(lp->trail.at);
    free(lp->levels.at);
    certifier_free(&lp->certifier);
    lp_data_free(&lp->data);
    free(lp->ray);
    free(lp);
}

bool lp_is_basic(const Lp *lp, int variable) {
    return lp->main.operations->is_basic(lp->main.self, variable);
}

bool *lp_basic_flags(const Lp *lp, int spare) {
    bool *basic = NEW(bool, lp->variables + spare);
    for (int k = 0; k < lp->variables; k++)
        basic[k] = lp_is_basic(lp, k);
    return basic;
}

const LpData *lp_data(const Lp *lp) {
    return &lp->data;
}

int lp_variables(const Lp *lp) {
    return lp->variables;
}

const double *lp_lower(const Lp *lp) {
    return lp->top->state.lower;
}

const double *lp_upper(const Lp *lp) {
    return lp->top->state.upper;
}

const double *lp_values(const Lp *lp) {
    return lp->top->state.value;
}

const double *lp_ray(const Lp *lp) {
    return lp->ray;
}

double lp_objective(const Lp *lp) {
    return lp->top->state.objective;
}
