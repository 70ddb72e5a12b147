// Which factors belong to which frame. A frame shares those of the frame below, and adds its own
// updates, until it needs new ones.
#include "lp/sparse/sparse.h"

#include <assert.h>

enum { USUAL_FACTOR_BYTES = 64 << 20, WORK_PER_ENTRY = 3 };

// The top frame's own entry if it has one, and otherwise the next in the ring.
static int entry_to_fill(const Sparse *sparse) {
    if (sparse->top == sparse->frames.at)
        return 0;
    FactorsRef below = sparse->top[-1].factors;
    return (below.entry + (below.serial != 0)) % KEPT_FACTORS;
}

// Frees the factors that have been out of use longest, while they take too much memory.
static void limit_memory(Sparse *sparse, int newest) {
    double stack = sparse->context->stack_bytes, room = stack > 0 ? stack / 4 : USUAL_FACTOR_BYTES;
    for (int age = 1; age < KEPT_FACTORS; age++) {
        int entry = (newest + KEPT_FACTORS - age) % KEPT_FACTORS;
        room -= (double)lu_bytes(&sparse->factors[entry]);
        if (room < 0) {
            lu_free(&sparse->factors[entry]);
            sparse->serials[entry] = 0;
        }
    }
}

static void adopt_mended_basis(Sparse *sparse, int count) {
    SparseFrame *frame = sparse->top;
    for (int v = 0; v < count; v++)
        frame->status[sparse->listed[v]] = 0;
    for (int slot = 0; slot < sparse->rows; slot++) {
        int variable = sparse->lu->variable_of_slot[slot];
        frame->status[variable] = BASIC;
        frame->weight[variable] = 1;
    }
    frame->values_stale = frame->costs_stale = true;
}

void sparse_need_factors(Sparse *sparse) {
    if (sparse->matrix_stale)
        compressed_load_columns(&sparse->matrix, sparse->data);
    sparse->matrix_stale = false;
    if (sparse->lu)
        return;
    SparseFrame *frame = sparse->top;
    int count = 0, entry = entry_to_fill(sparse), *listed = sparse->listed;
    for (int k = 0, end = sparse->variables; k < end; k++) {
        listed[count] = k;
        count += frame->status[k] == BASIC;
    }
    sparse->lu = &sparse->factors[entry];
    if (!lu_factorise(sparse->lu, &sparse->work, &sparse->matrix, sparse->rows, listed, count))
        adopt_mended_basis(sparse, count);
    frame->factors = (FactorsRef){entry, 0, sparse->serials[entry] = ++sparse->last_serial};
    limit_memory(sparse, entry);
}

void sparse_drop_factors(Sparse *sparse) {
    sparse->lu = NULL;
    sparse->top->factors.serial = 0;
    sparse->inverse_row_of = sparse->row_of = NO_VARIABLE;
}

// The updates slow each solve more and more, so the mean cost of a pivot is least if new factors
// come when the time lost equals their own. New values and reduced costs come with them.
bool sparse_factors_worn(const Sparse *sparse) {
    const Lu *lu = sparse->lu;
    assert(lu);
    return lu->updates == LU_MOST_UPDATES ||
           (lu->updates && lu->wear > lu->cost + (int64_t)WORK_PER_ENTRY * sparse->matrix.entries);
}

// Otherwise each child of a frame with worn factors would make its own.
void sparse_save_factors(Sparse *sparse) {
    if (sparse->lu && sparse_factors_worn(sparse)) {
        sparse_drop_factors(sparse);
        sparse_need_factors(sparse);
    }
    if (sparse->lu)
        sparse->top->factors.updates = sparse->lu->updates;
}

void sparse_restore_factors(Sparse *sparse) {
    FactorsRef saved = sparse->top->factors;
    sparse_drop_factors(sparse);
    if (!saved.serial || sparse->serials[saved.entry] != saved.serial)
        return;
    sparse->top->factors = saved;
    sparse->lu = &sparse->factors[saved.entry];
    lu_rewind(sparse->lu, saved.updates);
}
