#include "lp/exact/matrix.h"

#include "base/decimal.h"

#include <assert.h>

RationalEntry *column_extend(RationalColumn *column, int row) {
    PUSH(*column, (RationalEntry){.row = row});
    RationalEntry *entry = &column->at[column->count - 1];
    mpq_init(entry->value);
    return entry;
}

void column_free(RationalColumn *column) {
    for (int e = 0; e < column->count; e++)
        mpq_clear(column->at[e].value);
    free(column->at);
}

// The model's number is value * factor. Returns its count of digits.
static int read_scaled(mpq_t result, double value, double factor) {
    int exponent = ilogb(factor);
    assert(factor == ldexp(1, exponent));
    rational_from(result, value * factor);
    if (exponent > 0)
        mpq_div_2exp(result, result, (mp_bitcnt_t)exponent);
    else
        mpq_mul_2exp(result, result, (mp_bitcnt_t)-exponent);
    return decimal_of(value * factor).length;
}

static void read_bound(RationalBound *bound, double value, double unit) {
    mpq_init(bound->value);
    bound->finite = isfinite(value);
    bound->digits = bound->finite ? read_scaled(bound->value, value, unit) : 0;
}

static void read_row(RationalLp *lp, const LpData *data, int row) {
    int own = data->columns.count + row;
    const TermList *terms = &data->rows.at[row].terms;
    mpq_set_si(column_extend(&lp->columns[own], row)->value, 1, 1);
    for (int t = 0; t < terms->count; t++) {
        Term term = terms->at[t];
        RationalEntry *entry = column_extend(&lp->columns[term.variable], row);
        entry->digits = read_scaled(entry->value, -term.coefficient,
                                    lp_data_unit(data, own) / lp_data_unit(data, term.variable));
    }
}

RationalLp rational_lp_new(const LpData *data, const LpState *state) {
    int variables = data->columns.count + data->rows.count;
    RationalLp lp = {data->rows.count,
                     variables,
                     NEW(RationalColumn, variables),
                     NEW(RationalBound, variables),
                     NEW(RationalBound, variables),
                     rationals_new((size_t)variables)};
    for (int k = 0; k < variables; k++) {
        double unit = lp_data_unit(data, k);
        read_bound(&lp.lower[k], state->lower[k], unit);
        read_bound(&lp.upper[k], state->upper[k], unit);
        read_scaled(lp.cost[k], state->cost[k], lp_data_cost_unit(data) / unit);
    }
    for (int i = 0; i < lp.rows; i++)
        read_row(&lp, data, i);
    return lp;
}

void rational_lp_free(RationalLp *lp) {
    for (int k = 0; k < lp->variables; k++) {
        column_free(&lp->columns[k]);
        mpq_clears(lp->lower[k].value, lp->upper[k].value, NULL);
    }
    rationals_free(lp->cost, (size_t)lp->variables);
    free(lp->columns);
    free(lp->lower);
    free(lp->upper);
}
