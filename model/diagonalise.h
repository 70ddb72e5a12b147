// A quadratic form as a sum of independent squares, in twice the precision of a double.
#pragma once

#include "base/sum.h"
#include "model/problem.h"
#include "model/products.h"

// A sum that knows how much went into it, and so what of it may be rounding.
typedef struct {
    DecimalSum value;
    double magnitude;
    double doubt; // from the model's long numbers
} Tally;

// The amount's error counts as doubt.
void tally_add(Tally *tally, DecimalSum amount);
// With its doubt as the error. What is within that doubt becomes 0, if `reach`, the most that it is
// multiplied by, is infinite, or if that is worth so little that it can be added to `paid`.
DecimalSum tally_settle(Tally *tally, double reach, double *paid);

typedef struct {
    int variable;
    DecimalSum coefficient;
} PreciseTerm;

// weight * (direction'z)^2
typedef struct {
    DecimalSum weight;
    LIST(PreciseTerm) direction;
    // A vector along which this square changes and no later one does; its count is 0 if none is
    // known
    Term pivot[2];
    int pivot_count;
    DecimalSum written_centre; // where the model's own constants put it
} PreciseSquare;

typedef LIST(PreciseSquare) PreciseSquares;

// The largest size that the variable's bounds allow.
double variable_reach(const Variable *variable);

// For the products' quadratic part in the listed variables. `scale`, by variable, steers the
// pivots. Returns the most that what was left out can be worth.
double diagonalise(const Problem *problem, const Products *products, const double *scale,
                   const int *support, int size, PreciseSquares *squares);
