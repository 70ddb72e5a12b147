// Solves with the factors, and their updates. Since the slots are in triangular order, a bit for
// each nonzero is all that a sparse solve needs: its cost follows the entries that it meets. Once
// those are many, it runs through all the rest without a test, which is several times as fast.
#include "lp/sparse/lu.h"

#include <assert.h>
#include <math.h>
#include <string.h>

enum {
    WORD = 64,
    WORK_PER_SLOT = 4,
    DENSE_ENTRIES_PER_WORK = 8,
    DENSE_LINES_AT_ONCE = 32,
    FULL_FROM_ONE_IN = 4, // of the work of a full pass
};

static inline void add_at(Lanes *restrict value, uint64_t *restrict mark, int slot, Lanes term) {
    value[slot] += term;
    mark[(unsigned)slot / WORD] |= (uint64_t)1 << (unsigned)slot % WORD;
}

static inline int add_line(Lanes *restrict value, uint64_t *restrict mark, Packed line,
                           Lanes factor) {
    for (int e = 0; e < line.count; e++)
        add_at(value, mark, line.index[e], factor * line.value[e]);
    return line.count + WORK_PER_SLOT;
}

static inline Lanes dot(const Lanes *value, Packed line) {
    Lanes even = {0}, odd = {0};
    int e = 0;
    for (; e + 1 < line.count; e += 2) {
        even += line.value[e] * value[line.index[e]];
        odd += line.value[e + 1] * value[line.index[e + 1]];
    }
    return e < line.count ? even + odd + line.value[e] * value[line.index[e]] : even + odd;
}

static int words_for(int slots) {
    return (slots + WORD - 1) / WORD;
}

static void mark_range(uint64_t *mark, int first, int end) {
    for (int slot = first; slot < end; slot = (slot | (WORD - 1)) + 1) {
        uint64_t bits = ~(uint64_t)0 << slot % WORD;
        if (slot / WORD == end / WORD)
            bits &= ~(~(uint64_t)0 << end % WORD);
        mark[slot / WORD] |= bits;
    }
}

static int patience(const LuWork *work, const Compressed *triangle) {
    return work->full ? 0 : 1 + (triangle->entries + triangle->lines) / FULL_FROM_ONE_IN;
}

static inline void ascend_fully(LuWork *work, Compressed triangle, const double *inverse_pivot,
                                int first) {
    Lanes *value = work->value;
    for (int e = triangle.start[first]; e < triangle.entries; e++) {
        int slot = triangle.line[e];
        value[triangle.index[e]] -=
            value[slot] *
            (inverse_pivot ? triangle.value[e] * inverse_pivot[slot] : triangle.value[e]);
    }
    for (int slot = first; inverse_pivot && slot < triangle.lines; slot++)
        value[slot] *= inverse_pivot[slot];
    work->done += triangle.entries - triangle.start[first] + triangle.lines - first;
    work->full = true;
}

// Substitutes from the first slot on, and leaves the result in place. No pivots means ones.
static inline void ascend(LuWork *work, Compressed triangle, const double *inverse_pivot,
                          int slots) {
    Lanes *value = work->value;
    uint64_t *mark = work->mark;
    int done = 0, limit = 1 + (triangle.entries + slots) / FULL_FROM_ONE_IN;
    for (int w = 0, words = words_for(triangle.lines); w < words; w++) {
        if (!mark[w])
            continue;
        if (done >= limit) {
            ascend_fully(work, triangle, inverse_pivot, w * WORD);
            mark_range(mark, w * WORD, slots);
            break;
        }
        for (uint64_t left = mark[w]; left;) {
            int bit = __builtin_ctzll(left), slot = w * WORD + bit;
            if (slot >= triangle.lines)
                break;
            Lanes x = inverse_pivot ? value[slot] *= inverse_pivot[slot] : value[slot];
            if (lanes_matter(x))
                done += add_line(value, mark, compressed_line(&triangle, slot), -x);
            left = mark[w] & (~(uint64_t)1 << bit);
        }
    }
    work->done += done;
}

static inline void put_out(Solved *result, int name, Lanes x, bool wanted) {
    result->first.index[result->first.count] = name;
    result->first.value[result->first.count] = x[0];
    result->second[result->first.count] = x[1];
    result->first.count += wanted;
}

static inline void descend_fully(LuWork *work, Compressed triangle, const double *inverse_pivot,
                                 const int *names, int end, Solved *result) {
    Lanes *value = work->value;
    for (int e = triangle.start[end] - 1; e >= 0; e--) {
        int slot = triangle.line[e];
        value[triangle.index[e]] -=
            value[slot] *
            (inverse_pivot ? triangle.value[e] * inverse_pivot[slot] : triangle.value[e]);
    }
    for (int slot = end - 1; slot >= 0; slot--) {
        Lanes x = inverse_pivot ? value[slot] * inverse_pivot[slot] : value[slot];
        put_out(result, names[slot], x, inverse_pivot ? fabs(x[0]) > LP_ZERO : lanes_matter(x));
    }
    memset(value, 0, (size_t)end * sizeof(Lanes));
    memset(work->mark, 0, (size_t)words_for(end) * sizeof(uint64_t));
    work->done += triangle.start[end] + end;
}

// Substitutes from the last slot on, and moves the result out under the slots' names.
static inline void descend(LuWork *work, Compressed triangle, const double *inverse_pivot,
                           const int *names, Solved *result) {
    Lanes *value = work->value;
    uint64_t *mark = work->mark;
    Solved found = {{result->first.index, 0, result->first.value}, result->second};
    int done = 0, limit = patience(work, &triangle);
    for (int w = words_for(triangle.lines) - 1; w >= 0; w--) {
        if (mark[w] && done >= limit) {
            int end = (w + 1) * WORD < triangle.lines ? (w + 1) * WORD : triangle.lines;
            descend_fully(work, triangle, inverse_pivot, names, end, &found);
            break;
        }
        while (mark[w]) {
            int bit = WORD - 1 - __builtin_clzll(mark[w]), slot = w * WORD + bit;
            mark[w] ^= (uint64_t)1 << bit;
            Lanes x = inverse_pivot ? value[slot] * inverse_pivot[slot] : value[slot];
            value[slot] = (Lanes){0};
            if (!lanes_matter(x))
                continue;
            put_out(&found, names[slot], x, !inverse_pivot || fabs(x[0]) > LP_ZERO);
            done += add_line(value, mark, compressed_line(&triangle, slot), -x);
        }
    }
    result->first.count = found.first.count;
    work->done += done + words_for(triangle.lines);
    work->full = false;
}

// Adds the lines first..end, times their values in one lane, to that lane's sum. Returns how many
// it used.
static int add_dense_lines(const Lu *lu, LuWork *work, const double *lines, int first, int end,
                           int lane) {
    const Lanes *value = work->value + lu->rows - lu->dense.size;
    int width = lu->dense.width, used = 0;
    for (int k = first; k < end; k++) {
        work->dense_lines[used] = lines + (size_t)k * (size_t)width;
        work->dense_factors[used] = value[k][lane];
        used += fabs(value[k][lane]) > LP_ZERO;
    }
    work->kernel->accumulate(work->dense_sum + (size_t)lane * (size_t)width, work->dense_lines,
                             work->dense_factors, used, width);
    return used;
}

// A few lines at a time, so that the second lane finds them in the cache.
static void apply_dense(const Lu *lu, LuWork *work, const double *lines, int lanes) {
    int size = lu->dense.size, width = lu->dense.width, used = 0;
    if (!size)
        return;
    memset(work->dense_sum, 0, 2 * (size_t)width * sizeof(double));
    for (int first = 0; first < size; first += DENSE_LINES_AT_ONCE) {
        int end = first + DENSE_LINES_AT_ONCE < size ? first + DENSE_LINES_AT_ONCE : size;
        for (int lane = 0; lane < lanes; lane++)
            used += add_dense_lines(lu, work, lines, first, end, lane);
    }
    if (!used)
        return;
    for (int k = 0; k < size; k++)
        work->value[lu->rows - size + k] = (Lanes){work->dense_sum[k], work->dense_sum[width + k]};
    mark_range(work->mark, lu->rows - size, lu->rows);
    work->done += (int64_t)used * width / DENSE_ENTRIES_PER_WORK;
}

static void keep_first_lane(const Lu *lu, const LuWork *work, Packed *kept) {
    const Lanes *value = work->value;
    int count = 0, *index = kept->index;
    double *entries = kept->value;
    for (int w = 0, words = words_for(lu->rows + lu->updates); w < words; w++)
        for (uint64_t left = work->mark[w]; left; left &= left - 1) {
            int slot = index[count] = w * WORD + __builtin_ctzll(left);
            entries[count] = value[slot][0];
            count += fabs(value[slot][0]) > LP_ZERO;
        }
    kept->count = count;
}

static void wear(Lu *lu, LuWork *work, int entries) {
    lu->wear += entries + WORK_PER_SLOT * lu->updates;
    work->done += entries + WORK_PER_SLOT * lu->updates;
}

static void load(LuWork *work, const int *slot_of, Packed first, Packed second) {
    for (int e = 0; e < first.count; e++)
        add_at(work->value, work->mark, slot_of[first.index[e]], (Lanes){first.value[e], 0});
    for (int e = 0; e < second.count; e++)
        add_at(work->value, work->mark, slot_of[second.index[e]], (Lanes){0, second.value[e]});
}

void lu_ftran(Lu *lu, LuWork *work, Packed b, Packed second, Solved *x, bool entering) {
    load(work, lu->slot_of_row, b, second);
    ascend(work, lu->lower, NULL, lu->rows);
    apply_dense(lu, work, lu->dense.by_column, second.count ? 2 : 1);
    for (int u = 0; u < lu->updates; u++) {
        Lanes sum = dot(work->value, compressed_line(&lu->etas, u));
        work->value[lu->dead[u].slot] = (Lanes){0};
        if (lanes_matter(sum))
            add_at(work->value, work->mark, lu->rows + u, sum);
    }
    wear(lu, work, lu->etas.entries);
    if (entering)
        keep_first_lane(lu, work, &work->spike);
    descend(work, lu->upper, lu->inverse_pivot, lu->variable_of_slot, x);
}

void lu_btran(Lu *lu, LuWork *work, Packed c, Packed second, Solved *y, bool leaving) {
    Lanes *value = work->value;
    load(work, lu->slot_of_variable, c, second);
    ascend(work, lu->upper_rows, lu->inverse_pivot, lu->rows);
    for (int slot = lu->rows; slot < lu->rows + lu->updates; slot++) {
        Lanes x = value[slot] - dot(value, compressed_line(&lu->upper, slot));
        x *= lu->inverse_pivot[slot];
        value[slot] = (Lanes){0};
        if (lanes_matter(x))
            add_at(value, work->mark, slot, x);
    }
    wear(lu, work, lu->upper.entries - lu->upper_rows.entries);
    if (leaving)
        keep_first_lane(lu, work, &work->eta);
    for (int u = lu->updates - 1; u >= 0; u--) {
        int slot = lu->rows + u;
        if (lanes_matter(value[slot]))
            work->done += add_line(value, work->mark, compressed_line(&lu->etas, u), value[slot]);
        value[slot] = (Lanes){0};
        work->mark[slot / WORD] &= ~((uint64_t)1 << slot % WORD);
    }
    apply_dense(lu, work, lu->dense.by_row, second.count ? 2 : 1);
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
    // The wear that the later updates have caused goes with them.
    lu->wear = lu->updates ? lu->wear * updates / lu->updates : 0;
    while (lu->updates > updates) {
        DeadSlot dead = lu->dead[--lu->updates];
        lu->inverse_pivot[dead.slot] = dead.inverse_pivot;
        lu->slot_of_variable[lu->variable_of_slot[dead.slot]] = dead.slot;
    }
    compressed_truncate(&lu->etas, updates);
    compressed_truncate(&lu->upper, lu->rows + updates);
}
