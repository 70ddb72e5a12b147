#include "lp/sparse/compressed.h"

#include <string.h>

void packed_resize(Packed *vector, int capacity) {
    packed_free(vector);
    // Loops without branches write one entry beyond the last.
    *vector = (Packed){NEW(int, capacity + 1), 0, NEW(double, capacity + 1)};
}

void packed_free(Packed *vector) {
    free(vector->index);
    free(vector->value);
    *vector = (Packed){0};
}

void solved_resize(Solved *solved, int capacity) {
    solved_free(solved);
    packed_resize(&solved->first, capacity);
    solved->second = NEW(double, capacity + 1);
}

void solved_free(Solved *solved) {
    packed_free(&solved->first);
    free(solved->second);
    solved->second = NULL;
}

void compressed_clear(Compressed *matrix, int lines) {
    if (lines + 2 > matrix->line_capacity) {
        matrix->line_capacity = lines + 2;
        matrix->start = mem_resize(matrix->start, (size_t)matrix->line_capacity, sizeof(int));
    }
    matrix->start[0] = matrix->lines = matrix->entries = 0;
    compressed_reserve(matrix, 1);
}

void compressed_free(Compressed *matrix) {
    free(matrix->start);
    free(matrix->line);
    free(matrix->index);
    free(matrix->value);
}

void compressed_reserve(Compressed *matrix, int entries) {
    if (entries <= matrix->entry_capacity - matrix->entries)
        return;
    while (entries > matrix->entry_capacity - matrix->entries)
        matrix->index = mem_grow(matrix->index, &matrix->entry_capacity, sizeof(int));
    matrix->line = mem_resize(matrix->line, (size_t)matrix->entry_capacity, sizeof(int));
    matrix->value = mem_resize(matrix->value, (size_t)matrix->entry_capacity, sizeof(double));
}

// A counting sort. The length of line k is counted in start[k + 2], so that start[k + 1] can then
// run through line k and end where it belongs.
static void begin_sort(Compressed *matrix, int lines) {
    compressed_clear(matrix, lines);
    memset(matrix->start, 0, (size_t)(lines + 2) * sizeof(int));
}

static void lay_out(Compressed *matrix, int lines) {
    for (int k = 2; k < lines + 2; k++)
        matrix->start[k] += matrix->start[k - 1];
    compressed_reserve(matrix, matrix->start[lines + 1]);
    matrix->lines = lines;
    matrix->entries = matrix->start[lines + 1];
}

static void place(Compressed *matrix, int line, int index, double value) {
    int at = matrix->start[line + 1]++;
    matrix->index[at] = index;
    matrix->line[at] = line;
    matrix->value[at] = value;
}

void compressed_transpose(Compressed *to, const Compressed *from, int lines) {
    begin_sort(to, lines);
    for (int e = 0, end = from->entries; e < end; e++)
        to->start[from->index[e] + 2]++;
    lay_out(to, lines);
    for (int e = 0, end = from->entries; e < end; e++)
        place(to, from->index[e], from->line[e], from->value[e]);
}

void compressed_load_columns(Compressed *columns, const LpData *data) {
    int first_row = data->columns.count, variables = first_row + data->rows.count;
    begin_sort(columns, variables);
    for (int i = 0; i < data->rows.count; i++) {
        const TermList *terms = &data->rows.at[i].terms;
        for (int t = 0; t < terms->count; t++)
            columns->start[terms->at[t].variable + 2]++;
        columns->start[first_row + i + 2] = 1;
    }
    lay_out(columns, variables);
    for (int i = 0; i < data->rows.count; i++) {
        const TermList *terms = &data->rows.at[i].terms;
        for (int t = 0; t < terms->count; t++)
            place(columns, terms->at[t].variable, i, terms->at[t].coefficient);
        place(columns, first_row + i, i, -1);
    }
}
