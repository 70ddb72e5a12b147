// What the stages of a factorisation share: singletons, then Markowitz's rule on the nucleus that
// they leave, then the inversion of its dense end.
#pragma once

#include "lp/sparse/lu.h"

typedef LIST(int) IntList;

// Doubly linked lists of the lines with each count of entries.
typedef struct {
    int *first, *next, *previous;
} Buckets;

// An entry of U from the nucleus, in the list of its column.
typedef struct {
    int slot, next;
    double value;
} UpperEntry;

// Its rows and columns have numbers of their own. A Term's variable is a row here.
typedef struct {
    int rows, columns;
    int *row_name, *variable;
    TermList *column;
    IntList *row;
    bool *row_done, *column_done;
    Buckets row_buckets, column_buckets;
    int64_t entries;
    double *multiplier; // by row: the pivot column's
    int *seen;          // by row
} Nucleus;

struct Elimination {
    Lu *lu;
    LuWork *work;
    const Compressed *columns;
    int slots; // given out so far
    int row_capacity, variable_capacity;

    IntList structurals;
    Compressed active, active_rows; // by place in `structurals`: the entries outside basic rows
    int *row_count, *column_count, *queue;

    Nucleus nucleus;
    Compressed lower; // by slot from the nucleus's first on, with the data's row numbers
    LIST(UpperEntry) upper;
    int *upper_first; // by variable
    double *dense;
    size_t dense_capacity;
};

static inline void give_slot(Elimination *elimination, int row, int variable, double pivot) {
    Lu *lu = elimination->lu;
    int slot = elimination->slots++;
    lu->slot_of_row[row] = lu->slot_of_variable[variable] = slot;
    lu->row_of_slot[slot] = row;
    lu->variable_of_slot[slot] = variable;
    lu->inverse_pivot[slot] = 1 / pivot;
}

void eliminate_singletons(Elimination *elimination, const int *variables, int count);
void eliminate_nucleus(Elimination *elimination);
// For the nucleus's rows and columns that are not done.
void invert_dense_end(Elimination *elimination);
