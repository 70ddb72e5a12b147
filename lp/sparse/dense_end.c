// Gauss-Jordan inversion, with partial pivoting, of what is left when the nucleus turns dense.
#include "lp/sparse/elimination.h"

#include <math.h>
#include <string.h>

enum { DENSE_ENTRIES_PER_WORK = 6 };

typedef struct {
    int rows, columns, width, pivots;
    double **row;   // those that have been pivoted on come first, in that order
    int *row_name;  // in the same order
    int *column_of; // by column: the nucleus's
    double **targets;
} Inversion;

static double *reserve(double **memory, size_t *capacity, size_t length) {
    if (length > *capacity) {
        free(*memory);
        *capacity = length + length / 4;
        *memory = mem_aligned(*capacity, sizeof(double));
    }
    return memset(*memory, 0, length * sizeof(double));
}

static void load_entries(Elimination *elimination, Inversion *inversion) {
    const Nucleus *nucleus = &elimination->nucleus;
    int *own_row = nucleus->seen;
    for (int row = 0; row < nucleus->rows; row++)
        if (!nucleus->row_done[row]) {
            own_row[row] = inversion->rows;
            inversion->row_name[inversion->rows++] = nucleus->row_name[row];
        }
    for (int column = 0; column < nucleus->columns; column++)
        if (!nucleus->column_done[column])
            inversion->column_of[inversion->columns++] = column;
    inversion->width = kernel_width(inversion->columns);
    double *entries = reserve(&elimination->dense, &elimination->dense_capacity,
                              (size_t)inversion->rows * (size_t)inversion->width);
    for (int i = 0; i < inversion->rows; i++)
        inversion->row[i] = entries + (size_t)i * (size_t)inversion->width;
    for (int j = 0; j < inversion->columns; j++) {
        const TermList *column = &nucleus->column[inversion->column_of[j]];
        for (int e = 0; e < column->count; e++)
            inversion->row[own_row[column->at[e].variable]][j] = column->at[e].coefficient;
    }
}

// Brings the column's largest open entry to the next place; false if that is too small.
static bool choose_row(Inversion *inversion, int column) {
    int next = inversion->pivots, best = -1;
    double largest = LP_SINGULAR;
    for (int i = next; i < inversion->rows; i++)
        if (fabs(inversion->row[i][column]) > largest) {
            largest = fabs(inversion->row[i][column]);
            best = i;
        }
    if (best < 0)
        return false;
    double *row = inversion->row[best];
    int name = inversion->row_name[best];
    inversion->row[best] = inversion->row[next];
    inversion->row_name[best] = inversion->row_name[next];
    inversion->row[next] = row;
    inversion->row_name[next] = name;
    return true;
}

// Exchanges the roles of the next row and the column, as in a tableau.
static void exchange(LuWork *work, Inversion *inversion, int column) {
    double *pivot = inversion->row[inversion->pivots++], inverse = 1 / pivot[column];
    work->kernel->scale(pivot, pivot, -inverse, inversion->width);
    int count = 0;
    for (int i = 0; i < inversion->rows; i++) {
        inversion->targets[count] = inversion->row[i];
        work->dense_factors[count] = inversion->row[i][column];
        count += inversion->row[i] != pivot && fabs(inversion->row[i][column]) > LP_ZERO;
    }
    work->kernel->eliminate(inversion->targets, (const double *const *)inversion->targets,
                            work->dense_factors, count, pivot, inversion->width);
    for (int t = 0; t < count; t++)
        inversion->targets[t][column] = work->dense_factors[t] * inverse;
    pivot[column] = inverse;
    work->done += inversion->rows + (int64_t)count * inversion->width / DENSE_ENTRIES_PER_WORK;
}

static void store_inverse(DenseBlock *dense, const Inversion *inversion) {
    size_t size = (size_t)inversion->rows, width = (size_t)inversion->width;
    dense->size = inversion->rows;
    dense->width = inversion->width;
    dense->by_row = reserve(&dense->by_column, &dense->capacity, 2 * size * width) + size * width;
    for (size_t i = 0; i < size; i++) {
        memcpy(dense->by_row + i * width, inversion->row[i], size * sizeof(double));
        for (size_t j = 0; j < size; j++)
            dense->by_column[j * width + i] = inversion->row[i][j];
    }
}

void invert_dense_end(Elimination *elimination) {
    const Nucleus *nucleus = &elimination->nucleus;
    Inversion inversion = {.row = NEW(double *, nucleus->rows),
                           .row_name = NEW(int, nucleus->rows),
                           .column_of = NEW(int, nucleus->columns),
                           .targets = NEW(double *, nucleus->rows)};
    load_entries(elimination, &inversion);
    for (int j = 0; j < inversion.columns; j++) {
        if (!choose_row(&inversion, j))
            continue;
        give_slot(elimination, inversion.row_name[inversion.pivots],
                  nucleus->variable[inversion.column_of[j]], 1);
        exchange(elimination->work, &inversion, j);
    }
    if (inversion.pivots == inversion.rows && inversion.pivots == inversion.columns)
        store_inverse(&elimination->lu->dense, &inversion);
    free(inversion.row);
    free(inversion.row_name);
    free(inversion.column_of);
    free(inversion.targets);
}
