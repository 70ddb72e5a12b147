#include "lp/exact/inverse.h"

#include <assert.h>

// Passing over a zero is this many times cheaper than an operation.
enum { SKIPS_PER_OPERATION = 32 };

void inverse_init(Inverse *inverse, const RationalLp *lp) {
    *inverse = (Inverse){.rows = lp->rows, .head = NEW(int, lp->rows)};
    mpq_init(inverse->scratch);
    for (int i = 0; i < lp->rows; i++)
        inverse->head[i] = lp->variables - lp->rows + i;
}

void inverse_free(Inverse *inverse) {
    for (int e = 0; e < inverse->etas.count; e++)
        column_free(&inverse->etas.at[e]);
    free(inverse->etas.at);
    free(inverse->head);
    mpq_clear(inverse->scratch);
}

void inverse_subtract_product(Inverse *inverse, mpq_t sum, const mpq_t a, const mpq_t b) {
    if (!mpq_sgn(a) || !mpq_sgn(b))
        return;
    mpq_mul(inverse->scratch, a, b);
    mpq_sub(sum, sum, inverse->scratch);
    inverse->work +=
        (int64_t)(mpz_size(mpq_numref(inverse->scratch)) + mpz_size(mpq_denref(inverse->scratch)));
}

void inverse_ftran(Inverse *inverse, mpq_t *vector) {
    inverse->work += (inverse->etas.count + inverse->rows) / SKIPS_PER_OPERATION;
    for (int e = 0; e < inverse->etas.count; e++) {
        const Eta *eta = &inverse->etas.at[e];
        mpq_ptr own = vector[eta->at[0].row];
        if (!mpq_sgn(own))
            continue;
        mpq_div(own, own, eta->at[0].value);
        for (int t = 1; t < eta->count; t++)
            inverse_subtract_product(inverse, vector[eta->at[t].row], eta->at[t].value, own);
    }
}

void inverse_btran(Inverse *inverse, mpq_t *vector) {
    for (int e = inverse->etas.count - 1; e >= 0; e--) {
        const Eta *eta = &inverse->etas.at[e];
        mpq_ptr own = vector[eta->at[0].row];
        inverse->work += 1 + eta->count / SKIPS_PER_OPERATION;
        for (int t = 1; t < eta->count; t++)
            inverse_subtract_product(inverse, own, eta->at[t].value, vector[eta->at[t].row]);
        mpq_div(own, own, eta->at[0].value);
    }
}

void inverse_column(Inverse *inverse, const RationalLp *lp, int variable, mpq_t *vector) {
    const RationalColumn *column = &lp->columns[variable];
    for (int i = 0; i < inverse->rows; i++)
        if (mpq_sgn(vector[i]))
            mpq_set_si(vector[i], 0, 1);
    for (int e = 0; e < column->count; e++)
        mpq_set(vector[column->at[e].row], column->at[e].value);
    inverse_ftran(inverse, vector);
}

void inverse_pivot(Inverse *inverse, int variable, int row, mpq_t *column) {
    assert(mpq_sgn(column[row]));
    Eta eta = {0};
    mpq_set(column_extend(&eta, row)->value, column[row]);
    for (int i = 0; i < inverse->rows; i++)
        if (i != row && mpq_sgn(column[i]))
            mpq_set(column_extend(&eta, i)->value, column[i]);
    PUSH(inverse->etas, eta);
    inverse->head[row] = variable;
}

// The part of the wanted basis that has yet to be brought in.
typedef struct {
    const RationalLp *lp;
    LIST(int) columns;
    bool *row_open;
    int *row_count; // of those columns' entries
} Active;

static void count_column(Active *active, int variable, int change) {
    const RationalColumn *column = &active->lp->columns[variable];
    for (int e = 0; e < column->count; e++)
        active->row_count[column->at[e].row] += change;
}

// Markowitz's count, on the entries as the data have them.
static int take_sparsest(Active *active, Inverse *inverse) {
    int best = 0;
    int64_t least = INT64_MAX;
    for (int c = 0; c < active->columns.count && least > 0; c++) {
        const RationalColumn *column = &active->lp->columns[active->columns.at[c]];
        inverse->work += (c % SKIPS_PER_OPERATION == 0) * column->count;
        for (int e = 0; e < column->count; e++) {
            int row = column->at[e].row;
            int64_t fill = (int64_t)(active->row_count[row] - 1) * column->count;
            if (active->row_open[row] && fill < least) {
                least = fill;
                best = c;
            }
        }
    }
    int variable = active->columns.at[best];
    active->columns.at[best] = active->columns.at[--active->columns.count];
    count_column(active, variable, -1);
    return variable;
}

static int sparsest_row(const Active *active, mpq_t *column) {
    int best = -1;
    for (int i = 0; i < active->lp->rows; i++)
        if (active->row_open[i] && mpq_sgn(column[i]) &&
            (best < 0 || active->row_count[i] < active->row_count[best]))
            best = i;
    return best;
}

void inverse_reach(Inverse *inverse, const RationalLp *lp, const bool *basic, bool (*go_on)(void *),
                   void *self) {
    int columns = lp->variables - lp->rows;
    Active active = {lp, {0}, NEW(bool, lp->rows), NEW(int, lp->rows)};
    mpq_t *column = rationals_new((size_t)lp->rows);
    for (int i = 0; i < lp->rows; i++)
        active.row_open[i] = !basic[columns + i];
    for (int j = 0; j < columns; j++)
        if (basic[j]) {
            PUSH(active.columns, j);
            count_column(&active, j, 1);
        }
    while (active.columns.count && go_on(self)) {
        int variable = take_sparsest(&active, inverse);
        inverse_column(inverse, lp, variable, column);
        int row = sparsest_row(&active, column);
        if (row < 0)
            continue;
        inverse_pivot(inverse, variable, row, column);
        active.row_open[row] = false;
    }
    rationals_free(column, (size_t)lp->rows);
    free(active.columns.at);
    free(active.row_open);
    free(active.row_count);
}
