#include "verify/rational.h"

#include "base/memory.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { EXACT_DIGITS = 15, LARGEST_DENOMINATOR = 10000 };

Matrix matrix_new(int rows, int columns) {
    size_t count = (size_t)rows * (size_t)columns;
    Matrix matrix = {rows, columns, mem_zeroed(count, sizeof(mpq_t))};
    for (size_t e = 0; e < count; e++)
        mpq_init(matrix.entries[e]);
    return matrix;
}

void matrix_free(Matrix *matrix) {
    for (size_t e = 0; e < (size_t)matrix->rows * (size_t)matrix->columns; e++)
        mpq_clear(matrix->entries[e]);
    free(matrix->entries);
}

void rational_add_product(mpq_t sum, const mpq_t a, const mpq_t b) {
    if (!mpq_sgn(a) || !mpq_sgn(b))
        return;
    mpq_t product;
    mpq_init(product);
    mpq_mul(product, a, b);
    mpq_add(sum, sum, product);
    mpq_clear(product);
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

// A .blp file may say 25/9, which no decimal gives.
static bool set_small_fraction(mpq_t result, double value) {
    for (unsigned long denominator = 3; denominator <= LARGEST_DENOMINATOR && fabs(value) < 1e6;
         denominator++) {
        double numerator = round(value * (double)denominator);
        if (numerator / (double)denominator == value) {
            mpq_set_si(result, (long)numerator, denominator);
            mpq_canonicalize(result);
            return true;
        }
    }
    return false;
}

void rational_from(mpq_t result, double value) {
    char text[40];
    int digits = EXACT_DIGITS;
    for (; snprintf(text, sizeof text, "%.*e", digits - 1, value) && strtod(text, NULL) != value;
         digits++)
        if (digits == EXACT_DIGITS && set_small_fraction(result, value))
            return;
    char *mark = strchr(text, 'e'), *point = text + strspn(text, "-0123456789");
    long exponent = strtol(mark + 1, NULL, 10) - (digits - 1);
    *mark = 0;
    memmove(point, point + 1, strlen(point));
    mpz_set_str(mpq_numref(result), text, 10);
    mpz_ui_pow_ui(mpq_denref(result), 10, (unsigned long)labs(exponent));
    if (exponent > 0) {
        mpz_mul(mpq_numref(result), mpq_numref(result), mpq_denref(result));
        mpz_set_ui(mpq_denref(result), 1);
    }
    mpq_canonicalize(result);
}
