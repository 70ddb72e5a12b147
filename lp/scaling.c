// Least-squares scaling of the entries' exponents, then rows to a largest entry near 1, then all
// values together so that the small bounds are near 1.
#include "base/numeric.h"
#include "lp/data.h"

#include <math.h>
#include <string.h>

enum {
    MOST_PASSES = 30,
    OUTLIER_EXPONENTS = 40, // this far below the rest, a value is taken for rounding noise
    SMALL_END_EXPONENTS = 7,
    LARGEST_INTEGER_UNIT = 16,
    EXPONENT_LIMIT = 200,
};

typedef struct {
    double *sum, *shift;
    int *count;
} Balance;

static int by_value(const void *a, const void *b) {
    return *(const int *)a - *(const int *)b;
}

static double power_of_two(double exponent) {
    return ldexp(1, (int)lround(clamp(exponent, -EXPONENT_LIMIT, EXPONENT_LIMIT)));
}

double typical_magnitude(const double *values, int count) {
    int *exponents = NEW(int, count), used = 0;
    for (int i = 0; i < count; i++)
        if (isnormal(values[i]))
            exponents[used++] = ilogb(values[i]);
    qsort(exponents, (size_t)used, sizeof(int), by_value);
    int first = 0;
    while (first < used && exponents[first] < exponents[used / 2] - OUTLIER_EXPONENTS)
        first++;
    int quartile = first + (used - first) / 4;
    double typical =
        !used ? 0 : lesser(exponents[quartile], exponents[first] + SMALL_END_EXPONENTS);
    free(exponents);
    return power_of_two(typical);
}

// Centres the row under the columns' present shifts, and tells each column what is left.
static void balance_row(const TermList *terms, Balance *balance) {
    double mean = 0;
    for (int t = 0; t < terms->count; t++)
        mean += ilogb(terms->at[t].coefficient) + balance->shift[terms->at[t].variable];
    for (int t = 0; t < terms->count; t++) {
        balance->sum[terms->at[t].variable] +=
            ilogb(terms->at[t].coefficient) - mean / terms->count;
        balance->count[terms->at[t].variable]++;
    }
}

static double shift_columns(Balance *balance, int columns) {
    double change = 0;
    for (int j = 0; j < columns; j++) {
        double shift = balance->count[j] ? -balance->sum[j] / balance->count[j] : 0;
        change = greater(change, fabs(shift - balance->shift[j]));
        balance->shift[j] = shift;
        balance->sum[j] = 0;
        balance->count[j] = 0;
    }
    return change;
}

static void find_column_units(const LpData *data, const double *other_cost, double *unit) {
    int columns = data->columns.count;
    TermList costs[2] = {{0}, {0}};
    for (int j = 0; j < columns; j++) {
        if (data->columns.at[j].cost != 0)
            PUSH(costs[0], (Term){j, data->columns.at[j].cost});
        if (other_cost && other_cost[j] != 0)
            PUSH(costs[1], (Term){j, other_cost[j]});
    }
    Balance balance = {NEW(double, columns), NEW(double, columns), NEW(int, columns)};
    for (int pass = 0; pass < MOST_PASSES; pass++) {
        for (int i = 0; i < data->rows.count; i++)
            balance_row(&data->rows.at[i].terms, &balance);
        balance_row(&costs[0], &balance);
        balance_row(&costs[1], &balance);
        if (shift_columns(&balance, columns) < 0.1)
            break;
    }
    for (int j = 0; j < columns; j++)
        unit[j] = power_of_two(balance.shift[j]);
    free(costs[0].at);
    free(costs[1].at);
    free(balance.sum);
    free(balance.shift);
    free(balance.count);
}

static void find_row_units(const LpData *data, double *unit) {
    for (int i = 0; i < data->rows.count; i++) {
        const TermList *terms = &data->rows.at[i].terms;
        double largest = 0;
        for (int t = 0; t < terms->count; t++)
            largest =
                greater(largest, fabs(terms->at[t].coefficient) * unit[terms->at[t].variable]);
        unit[data->columns.count + i] = largest > 0 ? power_of_two(ilogb(largest)) : 1;
    }
}

// Modellers write 1e10 and more for "no bound"; that says nothing about the size of the values.
static double telling(double bound) {
    return fabs(bound) < 1e10 ? bound : 0;
}

static double typical_bound(const LpData *data, const double *unit) {
    int columns = data->columns.count, used = 0;
    double *bounds = NEW(double, 2 * (columns + data->rows.count));
    for (int j = 0; j < columns; j++) {
        bounds[used++] = telling(data->columns.at[j].lower) / unit[j];
        bounds[used++] = telling(data->columns.at[j].upper) / unit[j];
    }
    for (int i = 0; i < data->rows.count; i++)
        if (data->rows.at[i].terms.count) {
            bounds[used++] = telling(data->rows.at[i].lower) / unit[columns + i];
            bounds[used++] = telling(data->rows.at[i].upper) / unit[columns + i];
        }
    double typical = typical_magnitude(bounds, used);
    free(bounds);
    return typical;
}

static double scale_columns(LpData *data, const double *unit) {
    int columns = data->columns.count;
    double *costs = NEW(double, columns);
    for (int j = 0; j < columns; j++)
        costs[j] = data->columns.at[j].cost * unit[j];
    double cost_unit = typical_magnitude(costs, columns);
    for (int j = 0; j < columns; j++) {
        LpColumn *column = &data->columns.at[j];
        column->lower /= unit[j];
        column->upper /= unit[j];
        column->cost = costs[j] / cost_unit;
    }
    free(costs);
    return cost_unit;
}

static void scale_rows(LpData *data, const double *unit) {
    for (int i = 0; i < data->rows.count; i++) {
        LpRow *row = &data->rows.at[i];
        double row_unit = unit[data->columns.count + i];
        row->lower /= row_unit;
        row->upper /= row_unit;
        for (int t = 0; t < row->terms.count; t++)
            row->terms.at[t].coefficient *= unit[row->terms.at[t].variable] / row_unit;
    }
}

double *lp_data_scale(LpData *data, const double *other_cost, double *cost_unit) {
    double *unit = NEW(double, data->columns.count + data->rows.count);
    find_column_units(data, other_cost, unit);
    find_row_units(data, unit);
    double gauge = typical_bound(data, unit);
    for (int j = 0; j < data->columns.count; j++)
        unit[j] =
            lesser(unit[j] * gauge, data->columns.at[j].integer ? LARGEST_INTEGER_UNIT : INFINITY);
    find_row_units(data, unit);
    *cost_unit = scale_columns(data, unit);
    scale_rows(data, unit);
    return unit;
}

static double spread_with(double spread, double number) {
    double size = fabs(number);
    bool within = size <= spread && size * spread >= 1;
    return within || !isnormal(size) ? spread : greater(size, 1 / size);
}

double lp_data_spread(const LpData *data) {
    double spread = 1;
    for (int j = 0; j < data->columns.count; j++) {
        const LpColumn *column = &data->columns.at[j];
        spread = spread_with(spread_with(spread, column->lower), column->upper);
        spread = spread_with(spread, column->cost);
    }
    for (int i = 0; i < data->rows.count; i++) {
        const LpRow *row = &data->rows.at[i];
        spread = spread_with(spread_with(spread, row->lower), row->upper);
        for (int t = 0; t < row->terms.count; t++)
            spread = spread_with(spread, row->terms.at[t].coefficient);
    }
    return spread;
}
