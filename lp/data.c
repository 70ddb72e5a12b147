#include "lp/data.h"

int lp_data_add_row(LpData *data, const Term *terms, int count, double lower, double upper) {
    PUSH(data->rows, (LpRow){lower, upper, {COPY(Term, terms, count), count, count}});
    return data->rows.count - 1;
}

void lp_data_free(LpData *data) {
    for (int i = 0; i < data->rows.count; i++)
        free(data->rows.at[i].terms.at);
    free(data->rows.at);
    free(data->columns.at);
    free(data->unit);
    *data = (LpData){0};
}

void lp_row_spread(const LpRow *row, double *entries, int width) {
    for (int j = 0; j < width; j++)
        entries[j] = 0;
    for (int t = 0; t < row->terms.count; t++)
        entries[row->terms.at[t].variable] = row->terms.at[t].coefficient;
}

void lp_data_keep_units(LpData *data, const double *unit, double cost_unit) {
    data->units = data->columns.count + data->rows.count;
    data->unit = COPY(double, unit, data->units);
    data->cost_unit = cost_unit;
}
