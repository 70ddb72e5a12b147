// The pivots that need no arithmetic: basic rows, and columns and rows with one entry left.
#include "lp/sparse/elimination.h"

#include <math.h>

static void take_basic_rows(Elimination *elimination, const int *variables, int count) {
    Lu *lu = elimination->lu;
    int first_row = elimination->columns->lines - lu->rows;
    for (int i = 0; i < lu->rows; i++)
        lu->slot_of_row[i] = NO_SLOT;
    elimination->structurals.count = 0;
    for (int v = 0; v < count; v++)
        if (variables[v] >= first_row)
            give_slot(elimination, variables[v] - first_row, variables[v], -1);
        else
            PUSH(elimination->structurals, variables[v]);
}

static void load_active(Elimination *elimination) {
    const Lu *lu = elimination->lu;
    Compressed *active = &elimination->active;
    compressed_clear(active, elimination->structurals.count);
    for (int c = 0; c < elimination->structurals.count; c++) {
        Packed column = compressed_line(elimination->columns, elimination->structurals.at[c]);
        compressed_reserve(active, column.count);
        int entries = active->entries;
        for (int e = 0; e < column.count; e++) {
            active->index[entries] = column.index[e];
            active->line[entries] = c;
            active->value[entries] = column.value[e];
            entries += lu->slot_of_row[column.index[e]] == NO_SLOT;
        }
        elimination->column_count[c] = entries - active->entries;
        active->entries = entries;
        compressed_end_line(active);
    }
    compressed_transpose(&elimination->active_rows, active, lu->rows);
    for (int i = 0; i < lu->rows; i++)
        elimination->row_count[i] = compressed_line(&elimination->active_rows, i).count;
}

// Columns and rows are alike here. A line's count is that of the entries whose crossing lines are
// open, and at most 0 once it is closed. Closing a line makes singletons only among those across.
static void take_singletons(Elimination *elimination, bool of_columns) {
    const Compressed *lines = of_columns ? &elimination->active : &elimination->active_rows;
    const Compressed *across = of_columns ? &elimination->active_rows : &elimination->active;
    int *count = of_columns ? elimination->column_count : elimination->row_count;
    int *count_across = of_columns ? elimination->row_count : elimination->column_count;
    int *queue = elimination->queue, queued = 0;
    for (int k = 0; k < lines->lines; k++) {
        queue[queued] = k;
        queued += count[k] == 1;
    }
    for (int q = 0; q < queued; q++) {
        int k = queue[q], e = lines->start[k];
        if (count[k] != 1)
            continue;
        while (count_across[lines->index[e]] <= 0)
            e++;
        if (fabs(lines->value[e]) < LP_SINGULAR)
            continue;
        int other = lines->index[e];
        give_slot(elimination, of_columns ? other : k,
                  elimination->structurals.at[of_columns ? k : other], lines->value[e]);
        count_across[other] = 0;
        Packed closed = compressed_line(across, other);
        for (int t = 0; t < closed.count; t++) {
            queue[queued] = closed.index[t];
            queued += --count[closed.index[t]] == 1;
        }
    }
}

void eliminate_singletons(Elimination *elimination, const int *variables, int count) {
    take_basic_rows(elimination, variables, count);
    load_active(elimination);
    take_singletons(elimination, true);
    take_singletons(elimination, false);
}
