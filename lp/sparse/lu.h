// The LU factors of a basis, with Forrest-Tomlin updates that can be taken back.
//
// Each pivot has a slot, and both factors are triangular in the order of the slots. The part that
// is still left when the elimination turns dense is inverted outright, and counts as part of L.
// An update only appends: the leaving variable's slot dies, and the entering one gets a new slot
// at the end. So going back to an earlier basis is a truncation.
#pragma once

#include "lp/kernel.h"
#include "lp/sparse/compressed.h"

#include <stdint.h>

enum { LU_MOST_UPDATES = 400, NO_SLOT = -1 };

typedef struct {
    int size, width;            // of the last slots before the updates
    double *by_column, *by_row; // the inverse, and its transpose
    size_t capacity;
} DenseBlock;

typedef struct {
    int slot;
    double inverse_pivot;
} DeadSlot;

// A zeroed Lu is ready for lu_factorise.
typedef struct {
    int rows, updates;
    int *slot_of_row, *row_of_slot, *slot_of_variable, *variable_of_slot;
    double *inverse_pivot; // by slot; 0 if it is dead, which makes the solves pass it by
    Compressed lower, lower_rows;
    Compressed upper, upper_rows; // without the diagonal; only `upper` has the updates' columns
    DenseBlock dense;
    Compressed etas; // by update: the combination of rows that makes its slot's row
    DeadSlot *dead;  // by update
    int row_capacity, variable_capacity;
    int64_t cost, wear; // the work of factorising, and what the updates have added to solves since
} Lu;

typedef struct Elimination Elimination;

// Scratch that any number of factors can share. A zeroed one needs its kernel and lu_work_fit.
typedef struct {
    const Kernel *kernel;
    bool full;      // the present solve has turned to full passes
    Lanes *value;   // by slot; 0 between solves
    uint64_t *mark; // a bit for each slot whose value may not be 0
    Packed spike, eta;
    double *dense_sum, *dense_factors;
    const double **dense_lines;
    Elimination *elimination;
    int64_t done; // a measure of all work so far
} LuWork;

void lu_work_fit(LuWork *work, int rows, int variables);
void lu_work_free(LuWork *work);
void lu_free(Lu *lu);
size_t lu_bytes(const Lu *lu);

// Factorises the columns of the listed variables, the last `rows` of `columns` being the rows' own.
// If they are too many, too few or dependent, it takes a regular basis that keeps most of them and
// returns false. Either way lu->variable_of_slot lists the basis.
bool lu_factorise(Lu *lu, LuWork *work, const Compressed *columns, int rows, const int *variables,
                  int count);

// Solves B x = b, with b by row and x by variable, and on the way for a second right side, which
// may be empty. Its solution is given where x is not 0. With `entering`, b is the column for the
// next update.
void lu_ftran(Lu *lu, LuWork *work, Packed b, Packed second, Solved *x, bool entering);
// Solves B'y = c likewise, with c by variable and y by row; the result lists the entries of both
// solutions. With `leaving`, c is 1 at the variable that the next update takes out.
void lu_btran(Lu *lu, LuWork *work, Packed c, Packed second, Solved *y, bool leaving);

// After those two solves; `pivot` is x at the leaving variable.
void lu_update(Lu *lu, const LuWork *work, int leaving, int entering, double pivot);
// Goes back to the basis after so many updates.
void lu_rewind(Lu *lu, int updates);
