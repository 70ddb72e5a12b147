// The raw material of a cut: a combination of the LP's rows, written in the variables' distances
// from their bounds. It holds whatever the multipliers are, so no cut rests on an engine's word.
#pragma once

#include "enum/tree/cuts/pool.h"
#include "enum/tree/cuts/sparse_sum.h"
#include "enum/tree/domain.h"

// A continuous column is at most, or at least, constant + slope * an integer column.
typedef struct {
    int column, integer;
    bool upper;
    double constant, slope;
} VariableBound;

typedef LIST(VariableBound) VariableBounds;

// distance = sign * (variable - bound) / step, which is never negative; without the step for a
// continuous variable.
typedef struct {
    int variable;
    double sign, bound, step;
    const VariableBound *moving; // takes the place of `bound`, unless NULL
    double value, range;         // of the distance
    double coefficient;          // in the row
    double in_cut;
} Distance;

typedef struct {
    const Lp *lp;
    const Domain *domain;
    double *row_step;              // by row of the problem: as Domain.step
    const VariableBound **nearest; // by column and side: the tightest at the solution, or NULL
    int longest_cut;
    int64_t work; // entries read

    SparseSum sum; // of multiples of (a row's terms - its activity), by variable
    // The sum of the distances times their coefficients is `side`.
    LIST(Distance) distances;
    double side, magnitude;

    SparseSum scratch;
    TermList cut;
} BaseRow;

void base_row_init(BaseRow *base, const Domain *domain);
void base_row_free(BaseRow *base);
// For each new solution of the LP.
void base_row_meet_solution(BaseRow *base, const VariableBounds *bounds);
// How far a column's value is from its nearest bound of either kind.
double base_row_clearance(const BaseRow *base, int column);

void base_row_clear(BaseRow *base);
void base_row_add(BaseRow *base, int row, double multiplier);
// Writes the distances. False if some variable has no bound.
bool base_row_shift(BaseRow *base);
// Measures the distance from the variable's other bound, which must be finite.
void base_row_flip(BaseRow *base, Distance *distance);
// Pools sum(in_cut * distance) <= limit, in the columns and with a margin, if it is violated, short
// and well scaled. `gain` bounds how much it magnifies an error in the row.
bool base_row_pool_cut(BaseRow *base, double limit, double gain, CutPool *pool);
