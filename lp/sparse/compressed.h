// Sparse vectors and matrices.
#pragma once

#include "base/tolerances.h"
#include "lp/data.h"

#include <math.h>
#include <stdint.h>

// The nonzero entries, in any order.
typedef struct {
    int *index, count;
    double *value;
} Packed;

static const Packed NO_ENTRIES = {NULL, 0, NULL};

// Forgets the entries.
void packed_resize(Packed *vector, int capacity);
void packed_free(Packed *vector);

static inline void packed_add(Packed *vector, int index, double value) {
    vector->index[vector->count] = index;
    vector->value[vector->count++] = value;
}

// Two vectors that go through a loop side by side, for little more than the price of one.
typedef double Lanes __attribute__((vector_size(2 * sizeof(double))));
typedef int64_t LaneMask __attribute__((vector_size(sizeof(Lanes))));

static inline bool lanes_matter(Lanes x) {
    return fabs(x[0]) + fabs(x[1]) > LP_ZERO;
}

// What comes out of such a loop.
typedef struct {
    Packed first;
    double *second; // at the same indices
} Solved;

void solved_resize(Solved *solved, int capacity);
void solved_free(Solved *solved);

// A matrix by lines, which are its rows or its columns. Line k is entries start[k] to start[k + 1].
// A zeroed one needs compressed_clear first.
typedef struct {
    int *start, *index;
    int *line; // by entry, so that a pass over all entries needs no inner loop
    double *value;
    int lines, entries, line_capacity, entry_capacity;
} Compressed;

// Empties the matrix, with room for so many lines.
void compressed_clear(Compressed *matrix, int lines);
void compressed_free(Compressed *matrix);
// Makes room for so many more entries.
void compressed_reserve(Compressed *matrix, int entries);
// `lines` is more than any index in `from`.
void compressed_transpose(Compressed *to, const Compressed *from, int lines);
// The column of each variable in "terms - activity = 0": the data's, and then minus the identity.
void compressed_load_columns(Compressed *columns, const LpData *data);

static inline void compressed_add(Compressed *matrix, int index, double value) {
    matrix->index[matrix->entries] = index;
    matrix->line[matrix->entries] = matrix->lines;
    matrix->value[matrix->entries++] = value;
}

static inline void compressed_end_line(Compressed *matrix) {
    matrix->start[++matrix->lines] = matrix->entries;
}

static inline void compressed_truncate(Compressed *matrix, int lines) {
    matrix->lines = lines;
    matrix->entries = matrix->start[lines];
}

static inline Packed compressed_line(const Compressed *matrix, int line) {
    int first = matrix->start[line];
    return (Packed){matrix->index + first, matrix->start[line + 1] - first, matrix->value + first};
}
