// A sum of sparse vectors, which remembers how much has cancelled in each entry.
#pragma once

#include "model/expression.h"

#include <math.h>

// A zeroed SparseSum has no room.
typedef struct {
    double *value, *size; // by index: the sum, and that of its terms' magnitudes
    LIST(int) used;
    int capacity;
} SparseSum;

static inline void sparse_sum_free(SparseSum *sum) {
    free(sum->value);
    free(sum->size);
    free(sum->used.at);
}

// Makes it 0, with room for so many indices.
static inline void sparse_sum_reset(SparseSum *sum, int capacity) {
    for (; sum->used.count > 0; sum->used.count--) {
        int k = sum->used.at[sum->used.count - 1];
        sum->value[k] = sum->size[k] = 0;
    }
    if (sum->value && capacity <= sum->capacity)
        return;
    sparse_sum_free(sum);
    *sum = (SparseSum){NEW(double, 2 * capacity), NEW(double, 2 * capacity), {0}, 2 * capacity};
}

static inline void sparse_sum_add(SparseSum *sum, int index, double value) {
    if (value == 0)
        return;
    if (sum->size[index] == 0)
        PUSH(sum->used, index);
    sum->value[index] += value;
    sum->size[index] += fabs(value);
}

static inline void sparse_sum_add_terms(SparseSum *sum, const TermList *terms, double factor) {
    for (int t = 0; t < terms->count; t++)
        sparse_sum_add(sum, terms->at[t].variable, factor * terms->at[t].coefficient);
}
