// The tableau's memory, its stack of frames, and what can be read off a solved one.
#include "lp/tableau.h"

#include <math.h>
#include <string.h>

static size_t block_bytes(int rows, int columns) {
    return 3 * (size_t)kernel_width(columns) * sizeof(double) + (size_t)rows * sizeof(double *) +
           2 * (size_t)(rows + columns) * sizeof(int);
}

size_t tableau_frame_bytes(int rows, int columns) {
    return block_bytes(rows, columns) +
           (size_t)rows * (size_t)kernel_width(columns) * sizeof(double);
}

static void add_frame(Tableau *tableau) {
    size_t width = (size_t)tableau->width;
    Frame frame = {.block = mem_aligned(tableau->block_bytes, 1),
                   .storage = mem_aligned((size_t)tableau->rows * width, sizeof(double))};
    frame.nonbasics =
        (Nonbasics){frame.block, frame.block + width, frame.block + 2 * width, tableau->width};
    frame.rows = (double **)(frame.block + 3 * width);
    frame.basic = (int *)(frame.rows + tableau->rows);
    frame.nonbasic = frame.basic + tableau->rows;
    frame.place = frame.nonbasic + tableau->columns;
    PUSH(tableau->frames, frame);
}

Tableau *tableau_new(const LpData *data, const LpContext *context, const Kernel *kernel) {
    int rows = data->rows.count, columns = data->columns.count, width = kernel_width(columns);
    Tableau *tableau = NEW(Tableau, 1);
    *tableau = (Tableau){.data = data,
                         .context = context,
                         .kernel = kernel,
                         .rows = rows,
                         .columns = columns,
                         .width = width,
                         .block_bytes = block_bytes(rows, columns),
                         .touched = NEW(int, rows + 1),
                         .factors = NEW(double, rows + 1),
                         .targets = NEW(double *, rows + 1),
                         .sources = NEW(const double *, rows + 1),
                         .rise = kernel_vector((size_t)width),
                         .fall = kernel_vector((size_t)width)};
    add_frame(tableau);
    tableau->top = tableau->frames.at;
    memset(tableau->top->block, 0, tableau->block_bytes);
    tableau_rebuild(tableau, NULL);
    return tableau;
}

static void release(void *engine) {
    Tableau *tableau = engine;
    for (int f = 0; f < tableau->frames.count; f++) {
        free(tableau->frames.at[f].block);
        free(tableau->frames.at[f].storage);
    }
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
        add_frame(tableau);
    Frame *top = tableau->top = &tableau->frames.at[tableau->depth];
    memcpy(top->block, top[-1].block, tableau->block_bytes);
    top->values_stale = top[-1].values_stale;
    top->costs_stale = top[-1].costs_stale;
    top->went_far = top[-1].went_far;
}

static bool pop(void *engine, const LpState *state) {
    (void)state;
    Tableau *tableau = engine;
    tableau->top = &tableau->frames.at[--tableau->depth];
    tableau->inverted = false;
    return true;
}

static void multipliers(void *engine, Mix mix, double *row_costs) {
    const Tableau *tableau = engine;
    const Frame *frame = tableau->top;
    bool mixed = mix.variable != NO_VARIABLE && frame->place[mix.variable] < 0;
    const double *reduced = frame->nonbasics.reduced;
    const double *row = mixed ? frame->rows[~frame->place[mix.variable]] : reduced;
    double step = mixed ? mix.step : 0;
    for (int i = 0; i < tableau->rows; i++) {
        int column = frame->place[tableau->columns + i];
        row_costs[i] = column < 0 ? 0 : mix.weight * reduced[column] - step * row[column];
    }
    if (mixed && mix.variable >= tableau->columns)
        row_costs[mix.variable - tableau->columns] = step;
}

static double rate(void *engine, int variable, double direction) {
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

const EngineOperations TABLEAU_OPERATIONS = {tableau_solve, multipliers, rate,   write_row,
                                             push,          pop,         release};
