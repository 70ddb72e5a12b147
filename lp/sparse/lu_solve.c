// Solves with the factors, and their updates. Since the slots are in triangular order, a bit for
// each nonzero is all that a sparse solve needs: its cost follows the entries that it meets.
#include "lp/sparse/lu.h"

#include <assert.h>
#include <math.h>
#include <string.h>

enum { WORD = 64, WORK_PER_SLOT = 4, DENSE_ENTRIES_PER_WORK = 8 };

static inline void add_at(double *restrict value, uint64_t *restrict mark, int slot, double term) {
    value[slot] += term;
    mark[(unsigned)slot / WORD] |= (uint64_t)1 << (unsigned)slot % WORD;
}

static inline int add_line(double *restrict value, uint64_t *restrict mark, Packed line,
                           double factor) {
    for (int e = 0; e < line.count; e++)
        add_at(value, mark, line.index[e], factor * line.value[e]);
    return line.count + WORK_PER_SLOT;
}

static inline double dot(const double *value, Packed line) {
    double even = 0, odd = 0;
    int e = 0;
    for (; e + 1 < line.count; e += 2) {
        even += line.value[e] * value[line.index[e]];
        odd += line.value[e + 1] * value[line.index[e + 1]];
    }
    return even + odd + (e < line.count ? line.value[e] * value[line.index[e]] : 0);
}

static int words_for(int slots) {
    return (slots + WORD - 1) / WORD;
}

// Substitutes from the first slot on, and leaves the result in place. No pivots means ones.
static inline void ascend(LuWork *work, Compressed triangle, const double *inverse_pivot) {
    double *value = work->value;
    uint64_t *mark = work->mark;
    int64_t done = 0;
    for (int w = 0, words = words_for(triangle.lines); w < words; w++)
        for (uint64_t left = mark[w]; left;) {
            int bit = __builtin_ctzll(left), slot = w * WORD + bit;
            if (slot >= triangle.lines)
                break;
            double x = inverse_pivot ? value[slot] *= inverse_pivot[slot] : value[slot];
            if (fabs(x) > LP_ZERO)
                done += add_line(value, mark, compressed_line(&triangle, slot), -x);
            left = mark[w] & (~(uint64_t)1 << bit);
        }
    work->done += done;
}

// Substitutes from the last slot on, and moves the result out under the slots' names.
static inline void descend(LuWork *work, Compressed triangle, const double *inverse_pivot,
                           const int *names, Packed *result) {
    double *value = work->value;
    uint64_t *mark = work->mark;
    Packed found = {result->index, 0, result->value};
    int64_t done = words_for(triangle.lines);
    for (int w = words_for(triangle.lines) - 1; w >= 0; w--)
        while (mark[w]) {
            int bit = WORD - 1 - __builtin_clzll(mark[w]), slot = w * WORD + bit;
            mark[w] ^= (uint64_t)1 << bit;
            double x = inverse_pivot ? value[slot] * inverse_pivot[slot] : value[slot];
            value[slot] = 0;
            if (fabs(x) <= LP_ZERO)
                continue;
            packed_add(&found, names[slot], x);
            done += add_line(value, mark, compressed_line(&triangle, slot), -x);
        }
    result->count = found.count;
    work->done += done;
}

static void apply_dense(const Lu *lu, LuWork *work, const double *lines) {
    int size = lu->dense.size, width = lu->dense.width, first = lu->rows - size, used = 0;
    double *value = work->value + first;
    for (int k = 0; k < size; k++) {
        work->dense_lines[used] = lines + (size_t)k * (size_t)width;
        work->dense_factors[used] = value[k];
        used += fabs(value[k]) > LP_ZERO;
    }
    if (!used)
        return;
    memset(work->dense_sum, 0, (size_t)width * sizeof(double));
    work->kernel->accumulate(work->dense_sum, work->dense_lines, work->dense_factors, used, width);
    memcpy(value, work->dense_sum, (size_t)size * sizeof(double));
    for (int slot = first; slot < lu->rows; slot = (slot | (WORD - 1)) + 1) {
        uint64_t bits = ~(uint64_t)0 << slot % WORD;
        if (slot / WORD == lu->rows / WORD)
            bits &= ~(~(uint64_t)0 << lu->rows % WORD);
        work->mark[slot / WORD] |= bits;
    }
    work->done += (int64_t)used * width / DENSE_ENTRIES_PER_WORK;
}

static void keep_marked(const Lu *lu, const LuWork *work, Packed *kept) {
    int count = 0;
    for (int w = 0, words = words_for(lu->rows + lu->updates); w < words; w++)
        for (uint64_t left = work->mark[w]; left; left &= left - 1) {
            int slot = kept->index[count] = w * WORD + __builtin_ctzll(left);
            kept->value[count] = work->value[slot];
            count += fabs(work->value[slot]) > LP_ZERO;
        }
    kept->count = count;
}

static void wear(Lu *lu, LuWork *work, int entries) {
    lu->wear += entries + WORK_PER_SLOT * lu->updates;
    work->done += entries + WORK_PER_SLOT * lu->updates;
}

void lu_ftran(Lu *lu, LuWork *work, Packed b, Packed *x, bool entering) {
    for (int e = 0; e < b.count; e++)
        add_at(work->value, work->mark, lu->slot_of_row[b.index[e]], b.value[e]);
    ascend(work, lu->lower, NULL);
    apply_dense(lu, work, lu->dense.by_column);
    for (int u = 0; u < lu->updates; u++) {
        double sum = dot(work->value, compressed_line(&lu->etas, u));
        work->value[lu->dead[u].slot] = 0;
        if (fabs(sum) > LP_ZERO)
            add_at(work->value, work->mark, lu->rows + u, sum);
    }
    wear(lu, work, lu->etas.entries);
    if (entering)
        keep_marked(lu, work, &work->spike);
    descend(work, lu->upper, lu->inverse_pivot, lu->variable_of_slot, x);
}

void lu_btran(Lu *lu, LuWork *work, Packed c, Packed *y, bool leaving) {
    double *value = work->value;
    for (int e = 0; e < c.count; e++)
        add_at(value, work->mark, lu->slot_of_variable[c.index[e]], c.value[e]);
    ascend(work, lu->upper_rows, lu->inverse_pivot);
    for (int slot = lu->rows; slot < lu->rows + lu->updates; slot++) {
        double x =
            (value[slot] - dot(value, compressed_line(&lu->upper, slot))) * lu->inverse_pivot[slot];
        value[slot] = 0;
        if (fabs(x) > LP_ZERO)
            add_at(value, work->mark, slot, x);
    }
    wear(lu, work, lu->upper.entries - lu->upper_rows.entries);
    if (leaving)
        keep_marked(lu, work, &work->eta);
    for (int u = lu->updates - 1; u >= 0; u--) {
        int slot = lu->rows + u;
        if (value[slot] != 0)
            work->done += add_line(value, work->mark, compressed_line(&lu->etas, u), value[slot]);
        value[slot] = 0;
        work->mark[slot / WORD] &= ~((uint64_t)1 << slot % WORD);
    }
    apply_dense(lu, work, lu->dense.by_row);
    descend(work, lu->lower_rows, NULL, lu->row_of_slot, y);
}

static void append_line(Compressed *matrix, Packed line, double factor) {
    compressed_reserve(matrix, line.count);
    for (int e = 0; e < line.count; e++)
        compressed_add(matrix, line.index[e], factor * line.value[e]);
    compressed_end_line(matrix);
}

void lu_update(Lu *lu, const LuWork *work, int leaving, int entering, double pivot) {
    int old = lu->slot_of_variable[leaving], slot = lu->rows + lu->updates;
    double inverse = lu->inverse_pivot[old];
    assert(lu->updates < LU_MOST_UPDATES && lu->variable_of_slot[old] == leaving && inverse != 0);
    append_line(&lu->etas, work->eta, 1 / inverse);
    append_line(&lu->upper, work->spike, 1);
    lu->dead[lu->updates++] = (DeadSlot){old, inverse};
    lu->inverse_pivot[old] = 0;
    lu->inverse_pivot[slot] = inverse / pivot;
    lu->variable_of_slot[slot] = entering;
    lu->slot_of_variable[entering] = slot;
}

void lu_rewind(Lu *lu, int updates) {
    assert(updates <= lu->updates);
    while (lu->updates > updates) {
        DeadSlot dead = lu->dead[--lu->updates];
        lu->inverse_pivot[dead.slot] = dead.inverse_pivot;
        lu->slot_of_variable[lu->variable_of_slot[dead.slot]] = dead.slot;
    }
    compressed_truncate(&lu->etas, updates);
    compressed_truncate(&lu->upper, lu->rows + updates);
}
