// The sparse engine's memory, its stack of frames, and what can be read off a solved one.
#include "lp/sparse/sparse.h"

#include <assert.h>
#include <string.h>

static void free_scratch(Sparse *sparse) {
    solved_free(&sparse->inverse_row);
    solved_free(&sparse->row);
    solved_free(&sparse->column);
    solved_free(&sparse->output);
    packed_free(&sparse->input);
    free(sparse->candidates.score);
    free(sparse->candidates.listed);
    free(sparse->candidates.at);
    free(sparse->sums);
    free(sparse->listed);
    free(sparse->place_in_sum);
    free(sparse->breakpoints);
    free(sparse->shift);
    free(sparse->primal_weight);
    free(sparse->reference);
}

static void new_scratch(Sparse *sparse) {
    int capacity = sparse->capacity, rows = capacity - sparse->columns;
    solved_resize(&sparse->inverse_row, rows);
    solved_resize(&sparse->row, capacity);
    solved_resize(&sparse->column, rows);
    packed_resize(&sparse->input, rows);
    solved_resize(&sparse->output, rows);
    sparse->candidates =
        (Candidates){NEW(double, capacity), NEW(bool, capacity), NEW(int, capacity + 1), 0};
    sparse->sums = NEW(Lanes, capacity);
    sparse->listed = NEW(int, capacity + 1);
    sparse->place_in_sum = NEW(int, rows);
    sparse->breakpoints = NEW(Breakpoint, capacity + 1);
    sparse->shift = NEW(double, capacity);
    sparse->primal_weight = NEW(double, capacity);
    sparse->reference = NEW(uint8_t, capacity);
    lu_work_fit(&sparse->work, rows, capacity);
}

static void fit_frame(SparseFrame *frame, int capacity) {
    if (frame->status && frame->capacity >= capacity)
        return;
    frame->capacity = capacity;
    frame->reduced = mem_resize(frame->reduced, (size_t)capacity, sizeof(double));
    frame->weight = mem_resize(frame->weight, (size_t)capacity, sizeof(double));
    frame->status = mem_resize(frame->status, (size_t)capacity, 1);
}

static void take_size(Sparse *sparse) {
    sparse->matrix_stale |= sparse->rows != sparse->data->rows.count;
    sparse->rows = sparse->data->rows.count;
    sparse->variables = sparse->columns + sparse->rows;
}

// The new variables are basic if they are rows.
static void add_variables(Sparse *sparse, int first) {
    SparseFrame *frame = sparse->top;
    take_size(sparse);
    if (!sparse->sums || sparse->variables > sparse->capacity) {
        sparse->capacity = sparse->variables + sparse->capacity / 8;
        free_scratch(sparse);
        new_scratch(sparse);
    }
    fit_frame(frame, sparse->capacity);
    for (int k = first; k < sparse->variables; k++) {
        frame->status[k] = k < sparse->columns ? 0 : BASIC;
        frame->reduced[k] = 0;
        frame->weight[k] = 1;
    }
    sparse_drop_factors(sparse);
}

static void *create(const LpData *data, const LpContext *context) {
    Sparse *sparse = NEW(Sparse, 1);
    sparse->data = data;
    sparse->context = context;
    sparse->columns = data->columns.count;
    sparse->matrix_stale = true;
    sparse->work.kernel = kernel_choose(context->simd);
    PUSH(sparse->frames, (SparseFrame){.values_stale = true, .costs_stale = true, .cold = true});
    sparse->top = sparse->frames.at;
    add_variables(sparse, 0);
    return sparse;
}

static void release(void *engine) {
    Sparse *sparse = engine;
    for (int f = 0; f < sparse->frames.count; f++) {
        free(sparse->frames.at[f].reduced);
        free(sparse->frames.at[f].weight);
        free(sparse->frames.at[f].status);
        free(sparse->frames.at[f].moves.at);
    }
    for (int f = 0; f < KEPT_FACTORS; f++)
        lu_free(&sparse->factors[f]);
    free(sparse->frames.at);
    free_scratch(sparse);
    lu_work_free(&sparse->work);
    compressed_free(&sparse->matrix);
    free(sparse);
}

static size_t push_bytes(int rows, int columns) {
    return ((size_t)rows + (size_t)columns) * (2 * sizeof(double) + 1);
}

static void push(void *engine) {
    Sparse *sparse = engine;
    sparse_save_factors(sparse);
    ptrdiff_t depth = sparse->top - sparse->frames.at + 1;
    if (depth == sparse->frames.count)
        PUSH(sparse->frames, (SparseFrame){0});
    SparseFrame *top = sparse->top = &sparse->frames.at[depth];
    fit_frame(top, sparse->capacity);
    SparseFrame own = *top;
    size_t count = (size_t)sparse->variables;
    *top = top[-1];
    top->capacity = own.capacity;
    top->reduced = memcpy(own.reduced, top->reduced, count * sizeof(double));
    top->weight = memcpy(own.weight, top->weight, count * sizeof(double));
    top->status = memcpy(own.status, top->status, count);
    top->moves = (TermList){own.moves.at, 0, own.moves.capacity};
    for (int m = 0; m < top[-1].moves.count; m++)
        PUSH(top->moves, top[-1].moves.at[m]);
}

static bool pop(void *engine, const LpState *state) {
    (void)state;
    Sparse *sparse = engine;
    assert(sparse->top > sparse->frames.at);
    sparse->top--;
    take_size(sparse);
    sparse_restore_factors(sparse);
    return true;
}

// The reduced cost of a column that was fixed has not been kept up, but those of the rows have.
static void release_column(Sparse *sparse, const LpState *state, int column) {
    SparseFrame *frame = sparse->top;
    sparse->row_of = NO_VARIABLE;
    frame->costs_stale |= sparse->matrix_stale;
    if (frame->costs_stale)
        return;
    Packed entries = compressed_line(&sparse->matrix, column);
    double cost = state->cost[column];
    for (int e = 0; e < entries.count; e++) {
        int k = sparse->columns + entries.index[e];
        cost -= entries.value[e] * (frame->reduced[k] - state->cost[k]);
    }
    frame->reduced[column] = cost;
}

static void bounds_changed(void *engine, LpState *state, int variable) {
    Sparse *sparse = engine;
    SparseFrame *frame = sparse->top;
    if (frame->values_stale)
        return;
    if (frame->status[variable] != BASIC) {
        if (!frame->status[variable] && variable < sparse->columns)
            release_column(sparse, state, variable);
        sparse_move(sparse, state, variable, resting_value(state, variable));
        frame->dual_feasible &= gain_of(frame, variable) <= 2 * LP_OPTIMALITY;
    } else if (shortfall(state, variable) != 0) {
        PUSH(frame->moves, (Term){variable, 0});
    }
}

static void costs_changed(void *engine) {
    ((Sparse *)engine)->top->costs_stale = true;
}

// The activity of a new row already counts the moves that the basic variables have yet to follow.
static void expect_new_activities(SparseFrame *frame) {
    frame->values_stale |= frame->moves.count > 0;
    frame->primal_feasible = false;
}

static void row_restored(void *engine, int row) {
    (void)row;
    ((Sparse *)engine)->matrix_stale = true;
}

static void row_replaced(void *engine, int row) {
    Sparse *sparse = engine;
    sparse->matrix_stale = true;
    sparse->top->weight[sparse->columns + row] = 1;
    sparse_drop_factors(sparse);
    expect_new_activities(sparse->top);
}

static void rows_added(void *engine) {
    Sparse *sparse = engine;
    add_variables(sparse, sparse->variables);
    expect_new_activities(sparse->top);
}

static void rows_removed(void *engine, const bool *doomed) {
    Sparse *sparse = engine;
    SparseFrame *frame = sparse->top;
    assert(frame == sparse->frames.at);
    for (int k = sparse->columns, kept = k; k < sparse->variables; k++) {
        if (doomed[k - sparse->columns])
            continue;
        frame->status[kept] = frame->status[k];
        frame->reduced[kept] = frame->reduced[k];
        frame->weight[kept++] = frame->weight[k];
    }
    frame->values_stale |= frame->moves.count > 0;
    frame->moves.count = 0;
    take_size(sparse);
    sparse_drop_factors(sparse);
}

static bool is_basic(const void *engine, int variable) {
    return ((const Sparse *)engine)->top->status[variable] == BASIC;
}

// False if the variable is not basic.
static bool load_inverse_row(Sparse *sparse, int variable) {
    if (variable == NO_VARIABLE || !is_basic(sparse, variable))
        return false;
    sparse_need_factors(sparse);
    if (!is_basic(sparse, variable))
        return false;
    sparse_inverse_row(sparse, variable, NO_ENTRIES);
    return true;
}

static void multipliers(void *engine, DualStep dual, double *row_costs) {
    Sparse *sparse = engine;
    const double *reduced = sparse->top->reduced + sparse->columns;
    for (int i = 0; i < sparse->rows; i++)
        row_costs[i] = dual.weight * reduced[i];
    if (!load_inverse_row(sparse, dual.variable))
        return;
    for (int e = 0; e < sparse->inverse_row.first.count; e++) {
        int row = sparse->inverse_row.first.index[e];
        if (!is_basic(sparse, sparse->columns + row))
            row_costs[row] -= dual.step * sparse->inverse_row.first.value[e];
    }
    if (dual.variable >= sparse->columns)
        row_costs[dual.variable - sparse->columns] = dual.step;
}

static double rate(void *engine, const LpState *state, int variable, double direction) {
    (void)state;
    Sparse *sparse = engine;
    const SparseFrame *frame = sparse->top;
    if (!load_inverse_row(sparse, variable))
        return frame->status[variable] ? fabs(frame->reduced[variable]) : INFINITY;
    sparse_row(sparse);
    const Packed row = sparse->row.first;
    double speed = 0;
    for (int e = 0; e < row.count; e++) {
        int k = row.index[e];
        double entry = direction * row.value[e];
        int useful = (fabs(entry) > LP_LEAST_ENTRY) & (frame->status[k] >> (entry < 0));
        speed =
            greater(speed, useful * fabs(entry) / greater(fabs(frame->reduced[k]), LP_OPTIMALITY));
    }
    return speed > 0 ? 1 / speed : INFINITY;
}

static void write_row(void *engine, int variable, double *entries) {
    Sparse *sparse = engine;
    if (!load_inverse_row(sparse, variable))
        return;
    sparse_row(sparse);
    for (int e = 0; e < sparse->row.first.count; e++)
        entries[sparse->row.first.index[e]] = sparse->row.first.value[e];
}

static void set_basis(void *engine, const LpState *state, const bool *basic, bool afresh) {
    (void)state;
    Sparse *sparse = engine;
    SparseFrame *frame = sparse->top;
    bool changed = afresh;
    for (int k = 0; k < sparse->variables; k++) {
        if (basic[k] == is_basic(sparse, k))
            continue;
        frame->status[k] = basic[k] ? BASIC : 0;
        frame->weight[k] = 1;
        changed = true;
    }
    frame->values_stale = frame->costs_stale = true;
    if (changed)
        sparse_drop_factors(sparse);
    sparse_need_factors(sparse);
}

static double gain(const void *engine, int variable) {
    return gain_of(((const Sparse *)engine)->top, variable);
}

const EngineOperations SPARSE_OPERATIONS = {
    .create = create,
    .release = release,
    .push_bytes = push_bytes,
    .push = push,
    .pop = pop,
    .bounds_changed = bounds_changed,
    .costs_changed = costs_changed,
    .row_replaced = row_replaced,
    .row_restored = row_restored,
    .rows_added = rows_added,
    .rows_removed = rows_removed,
    .solve = sparse_solve,
    .multipliers = multipliers,
    .rate = rate,
    .row = write_row,
    .is_basic = is_basic,
    .set_basis = set_basis,
    .update = sparse_update,
    .gain = gain,
    .step = sparse_step,
};
