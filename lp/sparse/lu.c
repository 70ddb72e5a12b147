// The memory of the factors, and a factorisation from start to end.
#include "lp/sparse/elimination.h"

#include <assert.h>

enum { MOST_REPAIRS = 3, WORK_PER_ROW = 20, WORK_PER_ENTRY = 8 };

static void free_buckets(Buckets *buckets) {
    free(buckets->first);
    free(buckets->next);
    free(buckets->previous);
}

static void free_nucleus(Nucleus *nucleus, int rows, int columns) {
    for (int i = 0; i < rows; i++)
        free(nucleus->row[i].at);
    for (int j = 0; j < columns; j++)
        free(nucleus->column[j].at);
    free(nucleus->row_name);
    free(nucleus->variable);
    free(nucleus->column);
    free(nucleus->row);
    free(nucleus->row_done);
    free(nucleus->column_done);
    free_buckets(&nucleus->row_buckets);
    free_buckets(&nucleus->column_buckets);
    free(nucleus->multiplier);
    free(nucleus->seen);
}

static void free_elimination(Elimination *elimination) {
    if (!elimination)
        return;
    free_nucleus(&elimination->nucleus, elimination->row_capacity, elimination->variable_capacity);
    free(elimination->structurals.at);
    compressed_free(&elimination->active);
    compressed_free(&elimination->active_rows);
    compressed_free(&elimination->lower);
    free(elimination->row_count);
    free(elimination->column_count);
    free(elimination->queue);
    free(elimination->upper.at);
    free(elimination->upper_first);
    free(elimination->dense);
    free(elimination);
}

static Buckets new_buckets(int lines) {
    return (Buckets){NEW(int, lines + 1), NEW(int, lines), NEW(int, lines)};
}

static Elimination *new_elimination(int rows, int variables) {
    Elimination *elimination = NEW(Elimination, 1);
    *elimination = (Elimination){.row_capacity = rows,
                                 .variable_capacity = variables,
                                 .row_count = NEW(int, rows),
                                 .column_count = NEW(int, variables),
                                 .queue = NEW(int, variables + 1),
                                 .upper_first = NEW(int, variables)};
    elimination->nucleus = (Nucleus){.row_name = NEW(int, rows),
                                     .variable = NEW(int, variables),
                                     .column = NEW(TermList, variables),
                                     .row = NEW(IntList, rows),
                                     .row_done = NEW(bool, rows),
                                     .column_done = NEW(bool, variables),
                                     .row_buckets = new_buckets(variables),
                                     .column_buckets = new_buckets(variables),
                                     .multiplier = NEW(double, rows),
                                     .seen = NEW(int, rows)};
    return elimination;
}

void lu_work_free(LuWork *work) {
    free(work->value);
    free(work->mark);
    packed_free(&work->spike);
    packed_free(&work->eta);
    free(work->dense_sum);
    free(work->dense_factors);
    free(work->dense_lines);
    free_elimination(work->elimination);
}

void lu_work_fit(LuWork *work, int rows, int variables) {
    int slots = rows + LU_MOST_UPDATES;
    lu_work_free(work);
    *work = (LuWork){.kernel = work->kernel,
                     .value = NEW(Lanes, slots),
                     .mark = NEW(uint64_t, slots / 64 + 1),
                     .dense_sum = kernel_vector(2 * (size_t)kernel_width(rows)),
                     .dense_factors = NEW(double, rows),
                     .dense_lines = NEW(const double *, rows),
                     .elimination = new_elimination(rows, variables),
                     .done = work->done};
    packed_resize(&work->spike, slots);
    packed_resize(&work->eta, slots);
}

void lu_free(Lu *lu) {
    free(lu->slot_of_row);
    free(lu->row_of_slot);
    free(lu->slot_of_variable);
    free(lu->variable_of_slot);
    free(lu->inverse_pivot);
    compressed_free(&lu->lower);
    compressed_free(&lu->lower_rows);
    compressed_free(&lu->upper);
    compressed_free(&lu->upper_rows);
    compressed_free(&lu->etas);
    free(lu->dense.by_column);
    free(lu->dead);
    *lu = (Lu){0};
}

size_t lu_bytes(const Lu *lu) {
    size_t entries = 2 * (size_t)lu->lower.entry_capacity + 2 * (size_t)lu->upper.entry_capacity +
                     (size_t)lu->etas.entry_capacity;
    return entries * (2 * sizeof(int) + sizeof(double)) + lu->dense.capacity * sizeof(double) +
           (9 * (size_t)lu->row_capacity + (size_t)lu->variable_capacity) * sizeof(int);
}

static void fit(Lu *lu, const Elimination *elimination) {
    int rows = elimination->row_capacity, variables = elimination->variable_capacity;
    if (lu->dead && lu->row_capacity >= rows && lu->variable_capacity >= variables)
        return;
    lu_free(lu);
    *lu = (Lu){.slot_of_row = NEW(int, rows),
               .row_of_slot = NEW(int, rows),
               .slot_of_variable = NEW(int, variables),
               .variable_of_slot = NEW(int, rows + LU_MOST_UPDATES),
               .inverse_pivot = NEW(double, rows + LU_MOST_UPDATES),
               .dead = NEW(DeadSlot, LU_MOST_UPDATES),
               .row_capacity = rows,
               .variable_capacity = variables};
}

// Nothing has changed a singleton's column, so its entries only need sorting into L and U.
static void write_singleton(const Elimination *elimination, int slot) {
    Lu *lu = elimination->lu;
    Packed column = compressed_line(elimination->columns, lu->variable_of_slot[slot]);
    compressed_reserve(&lu->upper, column.count);
    compressed_reserve(&lu->lower, column.count);
    for (int e = 0; e < column.count; e++) {
        int other = lu->slot_of_row[column.index[e]];
        if (other < slot)
            compressed_add(&lu->upper, other, column.value[e]);
        else if (other > slot)
            compressed_add(&lu->lower, other, column.value[e] * lu->inverse_pivot[slot]);
    }
}

static void write_nucleus_column(const Elimination *elimination, int slot, int singletons) {
    Lu *lu = elimination->lu;
    int variable = lu->variable_of_slot[slot];
    Packed column = compressed_line(elimination->columns, variable);
    compressed_reserve(&lu->upper, slot);
    for (int e = 0; e < column.count; e++)
        if (lu->slot_of_row[column.index[e]] < singletons)
            compressed_add(&lu->upper, lu->slot_of_row[column.index[e]], column.value[e]);
    for (int e = elimination->upper_first[variable]; e >= 0; e = elimination->upper.at[e].next)
        compressed_add(&lu->upper, elimination->upper.at[e].slot, elimination->upper.at[e].value);
    if (slot - singletons >= elimination->lower.lines)
        return;
    column = compressed_line(&elimination->lower, slot - singletons);
    compressed_reserve(&lu->lower, column.count);
    for (int e = 0; e < column.count; e++)
        compressed_add(&lu->lower, lu->slot_of_row[column.index[e]], column.value[e]);
}

static void write_factors(const Elimination *elimination, int singletons) {
    Lu *lu = elimination->lu;
    int basic_rows = lu->rows - elimination->structurals.count;
    compressed_clear(&lu->lower, lu->rows);
    compressed_clear(&lu->upper, lu->rows + LU_MOST_UPDATES);
    compressed_clear(&lu->etas, LU_MOST_UPDATES);
    for (int slot = 0; slot < lu->rows; slot++) {
        if (slot >= singletons)
            write_nucleus_column(elimination, slot, singletons);
        else if (slot >= basic_rows)
            write_singleton(elimination, slot);
        compressed_end_line(&lu->lower);
        compressed_end_line(&lu->upper);
    }
    compressed_truncate(&lu->lower, lu->rows - lu->dense.size);
    compressed_transpose(&lu->lower_rows, &lu->lower, lu->rows);
    compressed_transpose(&lu->upper_rows, &lu->upper, lu->rows);
    elimination->work->done += (int64_t)WORK_PER_ROW * lu->rows +
                               (int64_t)WORK_PER_ENTRY * (lu->lower.entries + lu->upper.entries);
}

// If it fails, the slots still list a basis: the pivots found, and the rows that got none.
static bool try_basis(Elimination *elimination, const int *variables, int count) {
    Lu *lu = elimination->lu;
    elimination->slots = lu->updates = lu->dense.size = 0;
    eliminate_singletons(elimination, variables, count);
    int singletons = elimination->slots;
    if (singletons < lu->rows)
        eliminate_nucleus(elimination);
    if (elimination->slots == lu->rows && count == lu->rows) {
        write_factors(elimination, singletons);
        return true;
    }
    for (int i = 0; i < lu->rows; i++)
        if (lu->slot_of_row[i] == NO_SLOT)
            give_slot(elimination, i, elimination->columns->lines - lu->rows + i, -1);
    return false;
}

bool lu_factorise(Lu *lu, LuWork *work, const Compressed *columns, int rows, const int *variables,
                  int count) {
    Elimination *elimination = work->elimination;
    assert(rows <= elimination->row_capacity && columns->lines <= elimination->variable_capacity);
    fit(lu, elimination);
    lu->rows = rows;
    elimination->lu = lu;
    elimination->work = work;
    elimination->columns = columns;
    int64_t before = work->done;
    bool regular = try_basis(elimination, variables, count);
    // The last resort lists nothing, and so gets the basis of all rows.
    for (int repairs = 0, done = regular; !done; repairs++) {
        int *repaired = COPY(int, lu->variable_of_slot, rows);
        done = try_basis(elimination, repaired, repairs == MOST_REPAIRS ? 0 : rows);
        free(repaired);
    }
    lu->cost = work->done - before;
    lu->wear = 0;
    return regular;
}
