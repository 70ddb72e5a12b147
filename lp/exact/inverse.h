// A basis inverse in product form, and the count of the work that its arithmetic takes.
#pragma once

#include "lp/exact/matrix.h"

// One pivot: the entering column in terms of the basis before it. Its first entry is the pivot.
typedef RationalColumn Eta;

typedef struct {
    int rows;
    LIST(Eta) etas;
    int *head; // by row: its basic variable
    mpq_t scratch;
    int64_t work;
} Inverse;

// At the basis of all rows.
void inverse_init(Inverse *inverse, const RationalLp *lp);
void inverse_free(Inverse *inverse);

// sum -= a * b
void inverse_subtract_product(Inverse *inverse, mpq_t sum, const mpq_t a, const mpq_t b);
// In place, by row: the inverse times a column, and a row times the inverse.
void inverse_ftran(Inverse *inverse, mpq_t *vector);
void inverse_btran(Inverse *inverse, mpq_t *vector);
// Overwrites the vector with the variable's column times the inverse.
void inverse_column(Inverse *inverse, const RationalLp *lp, int variable, mpq_t *vector);
// Puts the variable, whose column that is, in the row's place.
void inverse_pivot(Inverse *inverse, int variable, int row, mpq_t *column);

// Brings in the flagged columns, sparse ones first, but for those that would make the basis
// singular. Ends early once `go_on` is false.
void inverse_reach(Inverse *inverse, const RationalLp *lp, const bool *basic, bool (*go_on)(void *),
                   void *self);
