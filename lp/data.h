// A linear program: minimise cost'z subject to bounds on z = (columns, row activities).
// Variable k is column k, or row k - columns.
#pragma once

#include "model/expression.h"

typedef struct {
    double lower, upper, cost;
    bool integer; // only so that scaling keeps whole steps well above the tolerances
} LpColumn;

typedef struct {
    double lower, upper;
    TermList terms;
} LpRow;

// A zeroed LpData is empty.
typedef struct {
    LIST(LpColumn) columns;
    LIST(LpRow) rows;
    // The model's number is the LP's times its unit. Variables from `units` on have the unit 1.
    double *unit, cost_unit;
    int units;
    bool strict; // see lp_be_strict
} LpData;

static inline double lp_data_unit(const LpData *data, int variable) {
    return variable < data->units ? data->unit[variable] : 1;
}

static inline double lp_data_cost_unit(const LpData *data) {
    return data->units ? data->cost_unit : 1;
}

// Copies them, so that rational arithmetic can find the decimals behind the scaled numbers.
void lp_data_keep_units(LpData *data, const double *unit, double cost_unit);
// Of scaled data: the largest factor between 1 and an entry, a bound or a cost.
double lp_data_spread(const LpData *data);

// Copies the terms, and returns the row's index.
int lp_data_add_row(LpData *data, const Term *terms, int count, double lower, double upper);
void lp_data_free(LpData *data);
// Writes the row in full, zeros included.
void lp_row_spread(const LpRow *row, double *entries, int width);

// Scales the data in place by powers of two, so without rounding; the LP tolerances assume that
// this was done. Returns each variable's unit, original value / scaled value, and sets the
// objective's. `other_cost`, by column and possibly NULL, is a second objective to keep in balance.
double *lp_data_scale(LpData *data, const double *other_cost, double *cost_unit);

// A power of two at the small end of the values' magnitudes, outliers aside; 1 if all are 0.
double typical_magnitude(const double *values, int count);
