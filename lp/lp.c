// An LP's life, its stack of states, and changes to it.
#include "base/numeric.h"
#include "lp/lp_private.h"
#include "lp/walk.h"

#include <assert.h>
#include <math.h>
#include <string.h>

enum {
    STACK_BYTES = 256 << 20,
    MOST_PUSHES = 2000,
    FEWEST_PUSHES = 3,
    // A sparse LP is faster in GLPK once a few frames no longer fit the cache. A dense one is not,
    // but above the last size its frames take too much memory.
    USUAL_CACHE_BYTES = 16 << 20,
    FRAMES_IN_CACHE = 4,
    LEAST_SPARSE_ENTRIES = 1 << 18,
    MOST_SPARSE_ENTRIES = 1 << 19,
    DENSE_TABLEAU_ENTRIES = 1 << 23,
    DENSE_FROM_ONE_IN = 20,
};

LpContext lp_context(const Settings *settings, Counters *counters) {
    return (LpContext){.engine = settings->engine,
                       .simd = settings->simd,
                       .counters = counters,
                       .stack_bytes =
                           clamp(settings->memory_limit / 4, STACK_BYTES / 8.0, STACK_BYTES),
                       .cache_bytes = settings->cache_bytes};
}

static bool uses_tableau(const LpContext *context, int rows, int columns, int64_t nonzeros) {
    double entries = (double)rows * columns,
           cache = context->cache_bytes > 0 ? context->cache_bytes : USUAL_CACHE_BYTES;
    bool dense = (double)nonzeros * DENSE_FROM_ONE_IN > entries;
    double limit = dense ? DENSE_TABLEAU_ENTRIES
                         : clamp(cache / (FRAMES_IN_CACHE * sizeof(double)), LEAST_SPARSE_ENTRIES,
                                 MOST_SPARSE_ENTRIES);
    return context->engine == ENGINE_TABLEAU ||
           (context->engine == ENGINE_AUTO && entries <= limit);
}

bool lp_fits_tableau(int rows, int columns) {
    return (int64_t)rows * columns <= DENSE_TABLEAU_ENTRIES;
}

const char *lp_engine_name(const Settings *settings, int rows, int columns, int64_t nonzeros) {
    LpContext context = lp_context(settings, NULL);
    return uses_tableau(&context, rows, columns, nonzeros) ? kernel_choose(settings->simd)->name
                                                           : "GLPK";
}

static void add_level(Lp *lp) {
    size_t count = (size_t)lp->variables;
    double *block = NEW(double, 4 * count);
    PUSH(lp->levels,
         (LpLevel){.state = {block, block + count, block + 2 * count, block + 3 * count, 0},
                   .proven = -INFINITY});
}

static void load_first_level(Lp *lp) {
    add_level(lp);
    lp->top = lp->levels.at;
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
        state->value[k] = fabs(preferred) < FAR ? preferred : 0;
        lp->top->crossed |= state->lower[k] > state->upper[k];
    }
}

static void start_engine(Lp *lp, const Kernel *kernel) {
    int rows = lp->data.rows.count, columns = lp->data.columns.count;
    int64_t nonzeros = 0;
    for (int i = 0; i < rows; i++)
        nonzeros += lp->data.rows.at[i].terms.count;
    size_t level_bytes = 1 + 4 * sizeof(double) * (size_t)lp->variables;
    if (uses_tableau(lp->context, rows, columns, nonzeros)) {
        lp->tableau = tableau_new(&lp->data, lp->context, kernel);
        lp->main = (EngineRef){lp->tableau, &TABLEAU_OPERATIONS};
        level_bytes += tableau_frame_bytes(rows, columns);
    } else {
        lp->glpk = glpk_new(&lp->data, lp->context);
        lp->main = (EngineRef){lp->glpk, &GLPK_OPERATIONS};
    }
    lp->most_pushes =
        (int)clamp((lp->context->stack_bytes > 0 ? lp->context->stack_bytes : STACK_BYTES) /
                       (double)level_bytes,
                   FEWEST_PUSHES, MOST_PUSHES);
}

Lp *lp_new(LpData *data, const LpContext *context) {
    Lp *lp = NEW(Lp, 1);
    lp->data = *data;
    *data = (LpData){0};
    lp->context = context;
    lp->variables = lp->data.columns.count + lp->data.rows.count;
    lp->ray = NEW(double, lp->variables);
    const Kernel *kernel = kernel_choose(context->simd);
    certifier_init(&lp->certifier, &lp->data, kernel);
    load_first_level(lp);
    start_engine(lp, kernel);
    return lp;
}

void lp_free(Lp *lp) {
    if (!lp)
        return;
    if (lp->tableau)
        TABLEAU_OPERATIONS.release(lp->tableau);
    if (lp->glpk)
        GLPK_OPERATIONS.release(lp->glpk);
    for (int l = 0; l < lp->levels.count; l++)
        free(lp->levels.at[l].state.lower);
    for (int r = 0; r < lp->replaced.count; r++)
        free(lp->replaced.at[r].old.terms.at);
    free(lp->replaced.at);
    free(lp->levels.at);
    certifier_free(&lp->certifier);
    lp_data_free(&lp->data);
    free(lp->ray);
    free(lp);
}

static void start_at_basis(Lp *lp, const bool *basic, const double *values) {
    LpState *state = &lp->top->state;
    memcpy(state->value, values, (size_t)lp->variables * sizeof(double));
    if (lp->tableau)
        tableau_reach_basis(lp->tableau, basic);
    else
        glpk_set_basis(lp->glpk, basic, state);
}

Lp *lp_reshape(Lp *lp, int first_cut, int spare) {
    assert(!lp->pushes);

    const LpState *state = &lp->top->state;
    int columns = lp->data.columns.count, count = 0;
    bool *basic = NEW(bool, lp->variables + spare);
    double *values = NEW(double, lp->variables + spare);
    LpData data = {0};
    for (int k = 0; k < lp->variables; k++) {
        const TermList *terms = k < columns ? NULL : &lp->data.rows.at[k - columns].terms;
        basic[count] = lp_is_basic(lp, k);
        if (k >= columns + first_cut && basic[count])
            continue;
        values[count++] = state->value[k];
        if (terms)
            lp_data_add_row(&data, terms->at, terms->count, state->lower[k], state->upper[k]);
        else
            PUSH(data.columns, (LpColumn){state->lower[k], state->upper[k], state->cost[k], false});
    }
    for (; spare > 0; spare--) {
        basic[count++] = true;
        lp_data_add_row(&data, NULL, 0, -INFINITY, INFINITY);
    }
    Lp *reshaped = lp_new(&data, lp->context);
    reshaped->top->crossed = lp->top->crossed;
    reshaped->top->proven = lp->top->proven;
    start_at_basis(reshaped, basic, values);
    free(basic);
    free(values);
    lp_free(lp);
    return reshaped;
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
        add_level(lp);
    LpLevel *top = lp->top = &lp->levels.at[depth];
    LpState own = top->state;
    memcpy(own.lower, top[-1].state.lower, 4 * (size_t)lp->variables * sizeof(double));
    own.objective = top[-1].state.objective;
    *top = top[-1];
    top->state = own;
    top->deferred = 0;
    top->replaced = lp->replaced.count;
    lp->main.operations->push(lp->main.self);
    return top;
}

static void set_row(Lp *lp, int row, LpRow contents) {
    lp->data.rows.at[row] = contents;
    certifier_row_changed(&lp->certifier, row);
    if (lp->glpk)
        glpk_row_changed(lp->glpk, row);
}

static void restore_rows(Lp *lp, int kept) {
    while (lp->replaced.count > kept) {
        ReplacedRow last = lp->replaced.at[--lp->replaced.count];
        free(lp->data.rows.at[last.row].terms.at);
        set_row(lp, last.row, last.old);
    }
}

void lp_pop(Lp *lp) {
    assert(lp->pushes > 0);
    lp->pushes--;
    if (lp->top->deferred) {
        lp->top->deferred--;
        return;
    }
    restore_rows(lp, lp->top->replaced);
    LpLevel *top = --lp->top;
    if (!lp->main.operations->pop(lp->main.self, &top->state))
        top->informed = false;
}

int lp_room(const Lp *lp) {
    return lp->most_pushes - lp->pushes;
}

void lp_tighten(Lp *lp, int variable, double lower, double upper) {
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
    state->lower[variable] = lower;
    state->upper[variable] = upper;
    double value = state->value[variable];
    if (value < lower || value > upper || level->status != LP_OPTIMAL)
        level->status = LP_UNSOLVED;
    if (lp->tableau)
        tableau_bounds_changed(lp->tableau, state, variable);
    if (state->value[variable] != value)
        level->status = LP_UNSOLVED;
}

bool lp_bounds_cross(const Lp *lp) {
    return lp->top->crossed;
}

void lp_set_costs(Lp *lp, const double *costs) {
    size_t bytes = (size_t)lp->variables * sizeof(double);
    if (memcmp(lp->top->state.cost, costs, bytes) == 0)
        return;
    LpLevel *level = lp_own_level(lp);
    memcpy(level->state.cost, costs, bytes);
    level->status = LP_UNSOLVED;
    level->proven = -INFINITY;
    level->informed = false;
    if (lp->tableau)
        tableau_costs_changed(lp->tableau);
}

bool lp_is_basic(const Lp *lp, int variable) {
    return lp->tableau ? lp->tableau->top->place[variable] < 0 : glpk_is_basic(lp->glpk, variable);
}

void lp_replace_row(Lp *lp, int row, const TermList *terms, double lower, double upper) {
    LpLevel *level = lp_own_level(lp);
    int variable = lp->data.columns.count + row;
    assert(lp_is_basic(lp, variable));
    PUSH(lp->replaced, (ReplacedRow){row, lp->data.rows.at[row]});
    set_row(
        lp, row,
        (LpRow){lower, upper, {COPY(Term, terms->at, terms->count), terms->count, terms->count}});
    if (lp->tableau)
        tableau_row_changed(lp->tableau, row);
    LpState *state = &level->state;
    state->lower[variable] = lower;
    state->upper[variable] = upper;
    state->value[variable] = terms_value(terms, state->value);
    level->status = LP_UNSOLVED;
}

const LpData *lp_data(const Lp *lp) {
    return &lp->data;
}

bool lp_has_tableau(const Lp *lp) {
    return lp->tableau != NULL;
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
