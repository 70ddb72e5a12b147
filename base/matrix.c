#include "base/matrix.h"

#include "base/memory.h"

Matrix matrix_new(int rows, int columns) {
    return (Matrix){rows, columns, rationals_new((size_t)rows * (size_t)columns)};
}

void matrix_free(Matrix *matrix) {
    rationals_free(matrix->entries, (size_t)matrix->rows * (size_t)matrix->columns);
}

void matrix_pivot(Matrix *matrix, int row, int column) {
    mpq_t factor;
    mpq_init(factor);
    mpq_inv(factor, matrix_at(matrix, row, column));
    for (int c = 0; c < matrix->columns; c++)
        mpq_mul(matrix_at(matrix, row, c), matrix_at(matrix, row, c), factor);
    for (int r = 0; r < matrix->rows; r++) {
        mpq_neg(factor, matrix_at(matrix, r, column));
        for (int c = 0; r != row && mpq_sgn(factor) && c < matrix->columns; c++)
            rational_add_product(matrix_at(matrix, r, c), factor, matrix_at(matrix, row, c));
    }
    mpq_clear(factor);
}

// The least ratio, and among equals the row whose basic variable has the least number.
static int blocking_row(const Matrix *matrix, int column, const int *basic) {
    int best = -1, last = matrix->columns - 1;
    mpq_t ratio, least;
    mpq_inits(ratio, least, NULL);
    for (int r = 0; r < matrix->rows - 1; r++) {
        if (mpq_sgn(matrix_at(matrix, r, column)) <= 0)
            continue;
        mpq_div(ratio, matrix_at(matrix, r, last), matrix_at(matrix, r, column));
        int order = best < 0 ? -1 : mpq_cmp(ratio, least);
        if (order < 0 || (order == 0 && basic[r] < basic[best])) {
            best = r;
            mpq_set(least, ratio);
        }
    }
    mpq_clears(ratio, least, NULL);
    return best;
}

// Phase 1 of the simplex method with Bland's rule. The last row holds the sum of the
// infeasibilities.
bool matrix_cone_holds(Matrix *matrix) {
    int sums = matrix->rows - 1, last = matrix->columns - 1, *basic = NEW(int, matrix->rows);
    for (int r = 0; r < sums; r++) {
        basic[r] = r - sums;
        for (int c = 0; c <= last; c++) {
            if (mpq_sgn(matrix_at(matrix, r, last)) < 0)
                mpq_neg(matrix_at(matrix, r, c), matrix_at(matrix, r, c));
            mpq_add(matrix_at(matrix, sums, c), matrix_at(matrix, sums, c),
                    matrix_at(matrix, r, c));
        }
    }
    for (int c = 0; c < last && mpq_sgn(matrix_at(matrix, sums, last)); c++) {
        int row = mpq_sgn(matrix_at(matrix, sums, c)) > 0 ? blocking_row(matrix, c, basic) : -1;
        if (row < 0)
            continue;
        matrix_pivot(matrix, row, c);
        basic[row] = c;
        c = -1;
    }
    free(basic);
    return mpq_sgn(matrix_at(matrix, sums, last)) == 0;
}
