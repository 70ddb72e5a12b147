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
    *data = (LpData){0};
}
