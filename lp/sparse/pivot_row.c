// A row of the tableau from its row of the basis inverse: by the data's rows while that is sparse,
// and otherwise by the movable columns.
#include "lp/sparse/sparse.h"

// Going by columns costs about this share of the matrix, as the basic and fixed ones are left out.
static const double SHARE_BY_COLUMNS = 0.35;

static inline void collect(Solved *row, int variable, Lanes sum, bool wanted) {
    row->first.index[row->first.count] = variable;
    row->first.value[row->first.count] = sum[0];
    row->second[row->first.count] = sum[1];
    row->first.count += (fabs(sum[0]) > LP_ZERO) & wanted;
}

static inline void collect_sum(Solved *row, Lanes *sums, const uint8_t *status, int column) {
    collect(row, column, sums[column], status[column] & MOVABLE);
    sums[column] = (Lanes){0};
}

static void multiply_by_rows(Sparse *sparse, int64_t entries) {
    const Solved inverse = sparse->inverse_row;
    const LpRow *rows = sparse->data->rows.at;
    const uint8_t *status = sparse->top->status;
    Solved row = sparse->row;
    Lanes *sums = sparse->sums;
    for (int e = 0; e < inverse.first.count; e++) {
        const TermList terms = rows[inverse.first.index[e]].terms;
        Lanes multiplier = {inverse.first.value[e], inverse.second[e]};
        for (int t = 0; t < terms.count; t++)
            sums[terms.at[t].variable] -= multiplier * terms.at[t].coefficient;
    }
    int columns = sparse->columns;
    bool full = 2 * entries >= columns;
    for (int j = 0; full && j < columns; j++)
        collect_sum(&row, sums, status, j);
    for (int e = 0; !full && e < inverse.first.count; e++) {
        const TermList terms = rows[inverse.first.index[e]].terms;
        for (int t = 0; t < terms.count; t++)
            collect_sum(&row, sums, status, terms.at[t].variable);
    }
    sparse->row.first.count = row.first.count;
}

static void multiply_by_columns(Sparse *sparse) {
    const Solved inverse = sparse->inverse_row;
    const Compressed matrix = sparse->matrix;
    const uint8_t *status = sparse->top->status;
    Solved row = sparse->row;
    Lanes *by_row = sparse->sums;
    int *movable = sparse->listed, count = 0;
    for (int j = 0, end = sparse->columns; j < end; j++) {
        movable[count] = j;
        count += (status[j] & MOVABLE) != 0;
    }
    for (int e = 0; e < inverse.first.count; e++)
        by_row[inverse.first.index[e]] = (Lanes){inverse.first.value[e], inverse.second[e]};
    for (int m = 0; m < count; m++) {
        Lanes sum = {0};
        for (int e = matrix.start[movable[m]], end = matrix.start[movable[m] + 1]; e < end; e++)
            sum -= by_row[matrix.index[e]] * matrix.value[e];
        collect(&row, movable[m], sum, true);
    }
    for (int e = 0; e < inverse.first.count; e++)
        by_row[inverse.first.index[e]] = (Lanes){0};
    sparse->row.first.count = row.first.count;
}

void sparse_row(Sparse *sparse) {
    if (sparse->row_of == sparse->inverse_row_of)
        return;
    const Solved inverse = sparse->inverse_row;
    const LpRow *rows = sparse->data->rows.at;
    const uint8_t *status = sparse->top->status;
    Solved row = sparse->row;
    int64_t entries = row.first.count = 0;
    for (int e = 0, columns = sparse->columns; e < inverse.first.count; e++) {
        int i = inverse.first.index[e];
        entries += rows[i].terms.count;
        collect(&row, columns + i, (Lanes){inverse.first.value[e], inverse.second[e]},
                status[columns + i] != BASIC);
    }
    sparse->row.first.count = row.first.count;
    if ((double)entries > SHARE_BY_COLUMNS * sparse->matrix.entries)
        multiply_by_columns(sparse);
    else
        multiply_by_rows(sparse, entries);
    sparse->row_of = sparse->inverse_row_of;
    sparse->work.done += 2 * entries;
}
