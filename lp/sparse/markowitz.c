// Gaussian elimination of the nucleus, with Markowitz's rule under a threshold.
#include "base/numeric.h"
#include "lp/sparse/elimination.h"

#include <math.h>

enum {
    NONE = -1,
    LINES_SEARCHED = 4,
    // Vector arithmetic on all entries beats index work on this share of them.
    DENSE_FROM_ONE_IN = 6,
    LEAST_DENSE_ROWS = 12,
    WORK_PER_ENTRY = 2,
    WORK_PER_PIVOT = 60,
};

typedef struct {
    int row, column;
    int64_t fill;
    double size; // relative to its column
} Pivot;

static void link_line(Buckets *buckets, int line, int count) {
    int next = buckets->next[line] = buckets->first[count];
    buckets->previous[line] = NONE;
    if (next != NONE)
        buckets->previous[next] = line;
    buckets->first[count] = line;
}

static void unlink_line(Buckets *buckets, int line, int count) {
    int next = buckets->next[line], previous = buckets->previous[line];
    *(previous == NONE ? &buckets->first[count] : &buckets->next[previous]) = next;
    if (next != NONE)
        buckets->previous[next] = previous;
}

static void load_column(Elimination *elimination, int c, const int *own_row) {
    Nucleus *nucleus = &elimination->nucleus;
    Packed entries = compressed_line(&elimination->active, c);
    int column = nucleus->columns++;
    nucleus->variable[column] = elimination->structurals.at[c];
    nucleus->column[column].count = 0;
    nucleus->column_done[column] = false;
    elimination->upper_first[nucleus->variable[column]] = NONE;
    for (int e = 0; e < entries.count; e++) {
        int row = own_row[entries.index[e]];
        if (row == NONE)
            continue;
        PUSH(nucleus->column[column], (Term){row, entries.value[e]});
        PUSH(nucleus->row[row], column);
        nucleus->entries++;
    }
}

static void load_nucleus(Elimination *elimination) {
    Nucleus *nucleus = &elimination->nucleus;
    int *own_row = elimination->queue;
    nucleus->rows = nucleus->columns = 0;
    nucleus->entries = 0;
    for (int i = 0; i < elimination->lu->rows; i++) {
        int row = own_row[i] = elimination->row_count[i] > 0 ? nucleus->rows++ : NONE;
        if (row == NONE)
            continue;
        nucleus->row_name[row] = i;
        nucleus->row[row].count = 0;
        nucleus->row_done[row] = false;
        nucleus->seen[row] = NONE;
    }
    for (int c = 0; c < elimination->structurals.count; c++)
        if (elimination->column_count[c] > 0)
            load_column(elimination, c, own_row);
    for (int count = 0; count <= nucleus->rows || count <= nucleus->columns; count++)
        nucleus->row_buckets.first[count] = nucleus->column_buckets.first[count] = NONE;
    for (int row = 0; row < nucleus->rows; row++)
        link_line(&nucleus->row_buckets, row, nucleus->row[row].count);
    for (int column = 0; column < nucleus->columns; column++)
        link_line(&nucleus->column_buckets, column, nucleus->column[column].count);
}

// Considers the column's entries, or only the one in `row`.
static void search_column(const Nucleus *nucleus, int column, int row, Pivot *best) {
    const TermList *entries = &nucleus->column[column];
    double largest = 0;
    for (int e = 0; e < entries->count; e++)
        largest = greater(largest, fabs(entries->at[e].coefficient));
    for (int e = 0; e < entries->count && largest >= LP_SINGULAR; e++) {
        int own = entries->at[e].variable;
        if (row != NONE && own != row)
            continue;
        int64_t fill = (int64_t)(entries->count - 1) * (nucleus->row[own].count - 1);
        double size = fabs(entries->at[e].coefficient) / largest;
        if (size >= LP_PIVOT_THRESHOLD &&
            (fill < best->fill || (fill == best->fill && size > best->size)))
            *best = (Pivot){own, column, fill, size};
    }
}

static void search_row(const Nucleus *nucleus, int row, Pivot *best) {
    const IntList *columns = &nucleus->row[row];
    for (int e = 0; e < columns->count; e++)
        if ((int64_t)(columns->count - 1) * (nucleus->column[columns->at[e]].count - 1) <
            best->fill)
            search_column(nucleus, columns->at[e], row, best);
}

static Pivot find_pivot(const Nucleus *nucleus) {
    Pivot best = {NONE, NONE, INT64_MAX, 0};
    const Buckets *rows = &nucleus->row_buckets, *columns = &nucleus->column_buckets;
    for (int count = 1, searched = 0; count <= nucleus->rows; count++) {
        int64_t least = (int64_t)(count - 1) * (count - 1);
        for (int column = columns->first[count]; column != NONE; column = columns->next[column]) {
            search_column(nucleus, column, NONE, &best);
            if (best.row != NONE && (++searched >= LINES_SEARCHED || best.fill <= least))
                return best;
        }
        for (int row = rows->first[count]; row != NONE; row = rows->next[row]) {
            search_row(nucleus, row, &best);
            if (best.row != NONE &&
                (++searched >= LINES_SEARCHED || best.fill <= least + count - 1))
                return best;
        }
    }
    return best;
}

static double take_entry(TermList *entries, int row) {
    int e = 0;
    while (entries->at[e].variable != row)
        e++;
    double value = entries->at[e].coefficient;
    entries->at[e] = entries->at[--entries->count];
    return value;
}

static void take_column(IntList *columns, int column) {
    int e = 0;
    while (columns->at[e] != column)
        e++;
    columns->at[e] = columns->at[--columns->count];
}

// Writes L's column, and takes its rows out of their buckets.
static void detach_pivot_column(Elimination *elimination, int column, double pivot) {
    Nucleus *nucleus = &elimination->nucleus;
    const TermList *entries = &nucleus->column[column];
    compressed_reserve(&elimination->lower, entries->count);
    for (int e = 0; e < entries->count; e++) {
        int row = entries->at[e].variable;
        double multiplier = nucleus->multiplier[row] = entries->at[e].coefficient / pivot;
        if (fabs(multiplier) > LP_ZERO)
            compressed_add(&elimination->lower, nucleus->row_name[row], multiplier);
        unlink_line(&nucleus->row_buckets, row, nucleus->row[row].count);
        take_column(&nucleus->row[row], column);
    }
    compressed_end_line(&elimination->lower);
}

static void subtract_pivot_column(Nucleus *nucleus, int column, const TermList *pivot_column,
                                  double factor) {
    TermList *entries = &nucleus->column[column];
    for (int e = 0; e < entries->count; e++) {
        int row = entries->at[e].variable;
        entries->at[e].coefficient -= factor * nucleus->multiplier[row];
        nucleus->seen[row] = column;
    }
    // A mark from an earlier pivot is still true, since an open row never leaves a column.
    for (int e = 0; e < pivot_column->count; e++) {
        int row = pivot_column->at[e].variable;
        if (nucleus->seen[row] == column)
            continue;
        PUSH(*entries, (Term){row, -factor * nucleus->multiplier[row]});
        PUSH(nucleus->row[row], column);
        nucleus->entries++;
    }
}

static void update_column(Elimination *elimination, int column, Pivot pivot) {
    Nucleus *nucleus = &elimination->nucleus;
    TermList *entries = &nucleus->column[column];
    unlink_line(&nucleus->column_buckets, column, entries->count);
    double value = take_entry(entries, pivot.row);
    if (fabs(value) > LP_ZERO) {
        int *first = &elimination->upper_first[nucleus->variable[column]];
        PUSH(elimination->upper, (UpperEntry){elimination->slots, *first, value});
        *first = elimination->upper.count - 1;
        subtract_pivot_column(nucleus, column, &nucleus->column[pivot.column], value);
    }
    link_line(&nucleus->column_buckets, column, entries->count);
    elimination->work->done += (int64_t)WORK_PER_ENTRY * (2 * entries->count + WORK_PER_PIVOT / 4);
}

static void eliminate(Elimination *elimination, Pivot pivot) {
    Nucleus *nucleus = &elimination->nucleus;
    TermList *entries = &nucleus->column[pivot.column];
    IntList *columns = &nucleus->row[pivot.row];
    unlink_line(&nucleus->column_buckets, pivot.column, entries->count);
    unlink_line(&nucleus->row_buckets, pivot.row, columns->count);
    nucleus->entries -= entries->count + columns->count - 1;
    nucleus->row_done[pivot.row] = nucleus->column_done[pivot.column] = true;
    double value = take_entry(entries, pivot.row);
    detach_pivot_column(elimination, pivot.column, value);
    for (int e = 0; e < columns->count; e++)
        if (columns->at[e] != pivot.column)
            update_column(elimination, columns->at[e], pivot);
    for (int e = 0; e < entries->count; e++) {
        int row = entries->at[e].variable;
        nucleus->multiplier[row] = 0;
        link_line(&nucleus->row_buckets, row, nucleus->row[row].count);
    }
    give_slot(elimination, nucleus->row_name[pivot.row], nucleus->variable[pivot.column], value);
    elimination->work->done += (int64_t)WORK_PER_ENTRY * WORK_PER_PIVOT;
}

void eliminate_nucleus(Elimination *elimination) {
    const Nucleus *nucleus = &elimination->nucleus;
    load_nucleus(elimination);
    compressed_clear(&elimination->lower, nucleus->rows);
    elimination->upper.count = 0;
    for (int64_t rows = nucleus->rows, columns = nucleus->columns; rows && columns;
         rows--, columns--) {
        if (rows >= LEAST_DENSE_ROWS && nucleus->entries * DENSE_FROM_ONE_IN >= rows * columns) {
            invert_dense_end(elimination);
            return;
        }
        Pivot pivot = find_pivot(nucleus);
        if (pivot.row == NONE)
            return;
        eliminate(elimination, pivot);
    }
}
