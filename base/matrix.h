// Dense rational matrices, on GMP.
#pragma once

#include "base/rational.h"

#include <stdbool.h>

typedef struct {
    int rows, columns;
    mpq_t *entries;
} Matrix;

Matrix matrix_new(int rows, int columns);
void matrix_free(Matrix *matrix);

static inline mpq_ptr matrix_at(const Matrix *matrix, int row, int column) {
    return matrix->entries[(size_t)row * (size_t)matrix->columns + (size_t)column];
}

// Scales the row to 1 in the column, and clears that column in all other rows.
void matrix_pivot(Matrix *matrix, int row, int column);
// True if the last column is a nonnegative combination of the others. Overwrites the matrix, whose
// last row must be 0: it is the workspace.
bool matrix_cone_holds(Matrix *matrix);
