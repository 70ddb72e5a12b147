// The LP in rationals, as rows - terms = 0: a row's own variable has the unit column.
#pragma once

#include "base/rational.h"
#include "lp/engine.h"

typedef struct {
    int row;
    int digits; // of the number in the model
    mpq_t value;
} RationalEntry;

typedef LIST(RationalEntry) RationalColumn;

typedef struct {
    bool finite;
    int digits;
    mpq_t value;
} RationalBound;

typedef struct {
    int rows, variables;
    RationalColumn *columns; // these four by variable
    RationalBound *lower, *upper;
    mpq_t *cost;
} RationalLp;

RationalLp rational_lp_new(const LpData *data, const LpState *state);
void rational_lp_free(RationalLp *lp);

// Appends an entry of 0.
RationalEntry *column_extend(RationalColumn *column, int row);
void column_free(RationalColumn *column);
