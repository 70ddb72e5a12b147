// The tableau's memory, its stack of frames, and what can be read off a solved one.
#include "lp/tableau.h"

#include <assert.h>
#include <math.h>
#include <string.h>

static size_t block_bytes(int rows, int columns) {
    return 3 * (size_t)kernel_width(columns) * sizeof(double) + (size_t)rows * sizeof(double *) +
           2 * (size_t)(rows + columns) * sizeof(int);
}

static size_t push_bytes(int rows, int columns) {
    return block_bytes(rows, columns) +
           (size_t)rows * (size_t)kernel_width(columns) * sizeof(double);
}

static Frame new_frame(const Tableau *tableau, int capacity) {
    size_t width = (size_t)tableau->width;
    Frame frame = {.capacity = capacity,
                   .block = mem_aligned(block_bytes(capacity, tableau->columns), 1),
                   .storage = mem_aligned((size_t)capacity * width, sizeof(double))};
    frame.nonbasics =
        (Nonbasics){frame.block, frame.block + width, frame.block + 2 * width, tableau->width};
    frame.rows = (double **)(frame.block + 3 * width);
    frame.basic = (int *)(frame.rows + capacity);
    frame.nonbasic = frame.basic + capacity;
    frame.place = frame.nonbasic + tableau->columns;
    return frame;
}

static void free_frame(Frame *frame) {
    free(frame->block);
    free(frame->storage);
}

// The copy shares the rows.
static void copy_frame(const Tableau *tableau, Frame *to, const Frame *from) {
    size_t rows = (size_t)tableau->rows, columns = (size_t)tableau->columns;
    memcpy(to->block, from->block,
           3 * (size_t)tableau->width * sizeof(double) + rows * sizeof(double *));
    memcpy(to->basic, from->basic, rows * sizeof(int));
    memcpy(to->nonbasic, from->nonbasic, (2 * columns + rows) * sizeof(int));
    to->values_stale = from->values_stale;
    to->costs_stale = from->costs_stale;
    to->went_far = from->went_far;
}

static void fit_scratch(Tableau *tableau) {
    size_t count = (size_t)tableau->data->rows.count + 1;
    tableau->touched = mem_resize(tableau->touched, count, sizeof(int));
    tableau->factors = mem_resize(tableau->factors, count, sizeof(double));
    tableau->targets = mem_resize(tableau->targets, count, sizeof(double *));
    tableau->sources = mem_resize(tableau->sources, count, sizeof(double *));
    tableau->scratch_rows = tableau->data->rows.count;
}

static void *create(const LpData *data, const LpContext *context) {
    int rows = data->rows.count, columns = data->columns.count, width = kernel_width(columns);
    Tableau *tableau = NEW(Tableau, 1);
    *tableau = (Tableau){.data = data,
                         .context = context,
                         .kernel = kernel_choose(context->simd),
                         .rows = rows,
                         .columns = columns,
                         .width = width,
                         .rise = kernel_vector((size_t)width),
                         .fall = kernel_vector((size_t)width)};
    fit_scratch(tableau);
    PUSH(tableau->frames, new_frame(tableau, rows));
    tableau->top = tableau->frames.at;
    memset(tableau->top->block, 0, block_bytes(rows, columns));
    tableau_load_slack_basis(tableau);
    return tableau;
}

static void release(void *engine) {
    Tableau *tableau = engine;
    for (int f = 0; f < tableau->frames.count; f++)
        free_frame(&tableau->frames.at[f]);
    free(tableau->frames.at);
    free(tableau->touched);
    free(tableau->factors);
    free(tableau->targets);
    free(tableau->sources);
    free(tableau->rise);
    free(tableau->fall);
    free(tableau);
}

static void push(void *engine) {
    Tableau *tableau = engine;
    if (++tableau->depth == tableau->frames.count)
        PUSH(tableau->frames, new_frame(tableau, tableau->rows));
    Frame *top = tableau->top = &tableau->frames.at[tableau->depth];
    if (top->capacity < tableau->rows) {
        free_frame(top);
        *top = new_frame(tableau, top[-1].capacity);
    }
    copy_frame(tableau, top, top - 1);
}

static bool pop(void *engine, const LpState *state) {
    (void)state;
    Tableau *tableau = engine;
    assert(tableau->depth > 0);
    tableau->top = &tableau->frames.at[--tableau->depth];
    tableau->rows = tableau->data->rows.count;
    tableau->inverted = false;
    return true;
}

static void costs_changed(void *engine) {
    ((Tableau *)engine)->top->costs_stale = true;
}

// The frame below still has the old row.
static void row_restored(void *engine, int row) {
    (void)engine, (void)row;
}

static void grow_top_frame(Tableau *tableau, int capacity) {
    Frame *top = tableau->top, grown = new_frame(tableau, capacity);
    size_t width = (size_t)tableau->width;
    copy_frame(tableau, &grown, top);
    for (size_t i = 0; i < (size_t)tableau->rows; i++)
        if (top->rows[i] == top->storage + i * width)
            grown.rows[i] = memcpy(grown.storage + i * width, top->rows[i], width * sizeof(double));
    free_frame(top);
    *top = grown;
}

static void rows_added(void *engine) {
    Tableau *tableau = engine;
    int rows = tableau->data->rows.count;
    if (rows > tableau->scratch_rows)
        fit_scratch(tableau);
    if (rows > tableau->top->capacity)
        grow_top_frame(tableau, rows + rows / 8);
    for (int i = tableau->rows; i < rows; i++) {
        tableau->top->basic[i] = tableau->columns + i;
        tableau->top->place[tableau->columns + i] = ~i;
        tableau_row_replaced(tableau, i);
    }
    tableau->rows = rows;
}

static void rows_removed(void *engine, const bool *doomed) {
    Tableau *tableau = engine;
    Frame *frame = tableau->top;
    assert(!tableau->depth);
    int *renamed = lp_renumbering(tableau->columns, tableau->rows, doomed), kept = 0;
    for (int i = 0; i < tableau->rows; i++) {
        int variable = renamed[frame->basic[i]];
        if (variable == NO_VARIABLE)
            continue;
        memmove(frame->rows[kept], frame->rows[i], (size_t)tableau->width * sizeof(double));
        frame->basic[kept] = variable;
        frame->place[variable] = ~kept++;
    }
    for (int j = 0; j < tableau->columns; j++) {
        frame->nonbasic[j] = renamed[frame->nonbasic[j]];
        frame->place[frame->nonbasic[j]] = j;
    }
    tableau->rows = kept;
    free(renamed);
}

static void multipliers(void *engine, DualStep dual, double *row_costs) {
    const Tableau *tableau = engine;
    const Frame *frame = tableau->top;
    bool stepped = dual.variable != NO_VARIABLE && frame->place[dual.variable] < 0;
    const double *reduced = frame->nonbasics.reduced;
    const double *row = stepped ? frame->rows[~frame->place[dual.variable]] : reduced;
    double step = stepped ? dual.step : 0;
    for (int i = 0; i < tableau->rows; i++) {
        int column = frame->place[tableau->columns + i];
        row_costs[i] = column < 0 ? 0 : dual.weight * reduced[column] - step * row[column];
    }
    if (stepped && dual.variable >= tableau->columns)
        row_costs[dual.variable - tableau->columns] = step;
}

static double rate(void *engine, const LpState *state, int variable, double direction) {
    (void)state;
    Tableau *tableau = engine;
    const Frame *frame = tableau->top;
    int place = frame->place[variable];
    if (place >= 0)
        return fabs(frame->nonbasics.reduced[place]);
    if (!tableau->inverted)
        tableau->kernel->invert_costs(&frame->nonbasics, tableau->rise, tableau->fall);
    tableau->inverted = true;
    double speed = tableau->kernel->steepest(frame->rows[~place], direction, tableau->rise,
                                             tableau->fall, tableau->width);
    return speed > 0 ? 1 / speed : INFINITY;
}

static void write_row(void *engine, int variable, double *entries) {
    const Tableau *tableau = engine;
    const Frame *frame = tableau->top;
    for (int j = 0; j < tableau->columns; j++)
        entries[frame->nonbasic[j]] = frame->rows[~frame->place[variable]][j];
}

static bool is_basic(const void *engine, int variable) {
    return ((const Tableau *)engine)->top->place[variable] < 0;
}

static double gain(const void *engine, int variable) {
    const Frame *frame = ((const Tableau *)engine)->top;
    int column = frame->place[variable];
    if (column < 0)
        return 0;
    double cost = frame->nonbasics.reduced[column];
    return greater(-cost * frame->nonbasics.may_rise[column],
                   cost * frame->nonbasics.may_fall[column]);
}

const EngineOperations TABLEAU_OPERATIONS = {
    .create = create,
    .release = release,
    .push_bytes = push_bytes,
    .push = push,
    .pop = pop,
    .bounds_changed = tableau_bounds_changed,
    .costs_changed = costs_changed,
    .row_replaced = tableau_row_replaced,
    .row_restored = row_restored,
    .rows_added = rows_added,
    .rows_removed = rows_removed,
    .solve = tableau_solve,
    .multipliers = multipliers,
    .rate = rate,
    .row = write_row,
    .is_basic = is_basic,
    .set_basis = tableau_set_basis,
    .update = tableau_update,
    .gain = gain,
    .step = tableau_step,
};
