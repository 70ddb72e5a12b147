// The kernel, written once in vector types. A file defines LANES, KERNEL_SYMBOL, KERNEL_NAME and
// perhaps VECTOR_MAX, and includes this; the compiler's flags decide the instructions.
#pragma once

#include "lp/kernel.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

typedef double Vector __attribute__((vector_size(LANES * sizeof(double)), may_alias));
typedef int64_t Mask __attribute__((vector_size(LANES * sizeof(double))));

static inline Vector load(const double *at) {
    return *(const Vector *)at;
}

static inline void store(double *at, Vector value) {
    *(Vector *)at = value;
}

static inline Vector splat(double value) {
    return value - (Vector){0};
}

static inline Vector keep(Mask where, Vector value) {
    return (Vector)(where & (Mask)value);
}

static inline Vector choose(Mask where, Vector yes, Vector no) {
    return (Vector)((where & (Mask)yes) | (~where & (Mask)no));
}

static inline Vector larger(Vector a, Vector b) {
#ifdef VECTOR_MAX
    return VECTOR_MAX(a, b);
#else
    return choose(a > b, a, b);
#endif
}

static inline double largest_lane(Vector value) {
    double largest = value[0];
    for (int lane = 1; lane < LANES; lane++)
        largest = value[lane] > largest ? value[lane] : largest;
    return largest;
}

// A running maximum, with the offset of the vector that gave each lane's.
typedef struct {
    Vector value, offset;
} Best;

static inline void consider(Best *best, Vector value, int offset) {
    best->offset = choose(value > best->value, splat(offset), best->offset);
    best->value = larger(value, best->value);
}

// Ties go to the lowest index, so that the lane count does not change the choice.
static inline int best_index(const Best *best, double floor) {
    double largest = largest_lane(best->value);
    int index = INT32_MAX;
    for (int lane = 0; lane < LANES; lane++) {
        int candidate = best->value[lane] == largest ? (int)best->offset[lane] + lane : INT32_MAX;
        index = candidate < index ? candidate : index;
    }
    return largest > floor ? index : -1;
}

// How fast each column can push a variable up, given the entries of its row.
static inline Vector useful(Vector entry, const Nonbasics *nonbasics, int j) {
    return larger(entry * load(nonbasics->may_rise + j), -entry * load(nonbasics->may_fall + j));
}

// Two rows at a time share each load of the pivot row.
static void eliminate(double *const *targets, const double *const *sources, const double *factors,
                      int count, const double *pivot, int width) {
    int i = 0;
    for (; i + 1 < count; i += 2) {
        double *first = targets[i], *second = targets[i + 1];
        const double *first_source = sources[i], *second_source = sources[i + 1];
        Vector first_factor = splat(factors[i]), second_factor = splat(factors[i + 1]);
        for (int j = 0; j < width; j += LANES) {
            Vector entry = load(pivot + j);
            store(first + j, load(first_source + j) + first_factor * entry);
            store(second + j, load(second_source + j) + second_factor * entry);
        }
    }
    if (i == count)
        return;
    double *last = targets[i];
    const double *last_source = sources[i];
    Vector factor = splat(factors[i]);
    for (int j = 0; j < width; j += LANES)
        store(last + j, load(last_source + j) + factor * load(pivot + j));
}

static void accumulate(double *sum, const double *const *rows, const double *factors, int count,
                       int width) {
    int i = 0;
    for (; i + 3 < count; i += 4) {
        const double *a = rows[i], *b = rows[i + 1], *c = rows[i + 2], *d = rows[i + 3];
        Vector fa = splat(factors[i]), fb = splat(factors[i + 1]);
        Vector fc = splat(factors[i + 2]), fd = splat(factors[i + 3]);
        for (int j = 0; j < width; j += LANES)
            store(sum + j, load(sum + j) + fa * load(a + j) + fb * load(b + j) + fc * load(c + j) +
                               fd * load(d + j));
    }
    for (; i < count; i++)
        eliminate(&sum, (const double *const *)&sum, factors + i, 1, rows[i], width);
}

static void scale(double *target, const double *source, double factor, int width) {
    for (int j = 0; j < width; j += LANES) {
        Vector entry = load(source + j);
        store(target + j, keep(larger(entry, -entry) > LP_ZERO, entry * factor));
    }
}

static double useful_norm(const double *row, double sign, const Nonbasics *nonbasics) {
    Vector squares = {0};
    for (int j = 0; j < nonbasics->width; j += LANES) {
        Vector entry = useful(sign * load(row + j), nonbasics, j);
        squares += entry * entry;
    }
    double sum = 0;
    for (int lane = 0; lane < LANES; lane++)
        sum += squares[lane];
    return sum;
}

// The reduced cost in the direction that the column would move.
static inline Vector cost_of_move(Vector entry, const Nonbasics *nonbasics, int j) {
    return (Vector)((Mask)load(nonbasics->reduced + j) ^ ((Mask)entry & INT64_MIN));
}

static int dual_entering(const double *row, double sign, const Nonbasics *nonbasics) {
    Vector speed = {0};
    for (int j = 0; j < nonbasics->width; j += LANES) {
        Vector entry = sign * load(row + j), size = useful(entry, nonbasics, j);
        Vector slack =
            larger(cost_of_move(entry, nonbasics, j) + LP_OPTIMALITY, splat(LP_OPTIMALITY / 8));
        speed = larger(speed, keep(size > LP_LEAST_PIVOT, size) / slack);
    }
    double fastest = largest_lane(speed) * (1 - 0x1p-50);
    Best best = {{0}, {0}};
    for (int j = 0; j < nonbasics->width; j += LANES) {
        Vector entry = sign * load(row + j), size = useful(entry, nonbasics, j);
        consider(&best, keep(cost_of_move(entry, nonbasics, j) * fastest <= size, size), j);
    }
    return best_index(&best, LP_LEAST_PIVOT);
}

static int primal_entering(const Nonbasics *nonbasics) {
    Best best = {{0}, {0}};
    for (int j = 0; j < nonbasics->width; j += LANES)
        consider(&best, useful(-load(nonbasics->reduced + j), nonbasics, j), j);
    return best_index(&best, 2 * LP_OPTIMALITY);
}

static void invert_costs(const Nonbasics *nonbasics, double *rise, double *fall) {
    for (int j = 0; j < nonbasics->width; j += LANES) {
        Vector cost = load(nonbasics->reduced + j);
        Vector inverse = 1 / larger(larger(cost, -cost), splat(LP_OPTIMALITY));
        store(rise + j, inverse * load(nonbasics->may_rise + j));
        store(fall + j, inverse * load(nonbasics->may_fall + j));
    }
}

static double steepest(const double *row, double sign, const double *rise, const double *fall,
                       int width) {
    const double *with = sign > 0 ? rise : fall, *against = sign > 0 ? fall : rise;
    Vector best = {0};
    for (int j = 0; j < width; j += LANES) {
        Vector entry = load(row + j), opposite = -entry;
        Vector speed = larger(entry * load(with + j), opposite * load(against + j));
        best = larger(best, keep(larger(entry, opposite) > LP_LEAST_ENTRY, speed));
    }
    return largest_lane(best);
}

static inline Vector load_some(const double *at, int count) {
    Vector value = {0};
    if (count >= LANES)
        memcpy(&value, at, sizeof value);
    for (int lane = 0; count < LANES && lane < count; lane++)
        value[lane] = at[lane];
    return value;
}

static void price_bounds(const double *costs, const double *lower, const double *upper,
                         const double *values, int count, double noise, Lagrangian *sum) {
    Vector total = {0}, magnitude = {0}, doubt = {0};
    for (int j = 0; j < count; j += LANES) {
        Vector cost = load_some(costs + j, count - j), size = larger(cost, -cost);
        Vector bound =
            choose(cost > 0, load_some(lower + j, count - j), load_some(upper + j, count - j));
        Mask real = size > noise, present = larger(bound, -bound) < INFINITY;
        Vector term = cost * choose(real & present, bound, load_some(values + j, count - j));
        doubt = larger(doubt, keep(real & ~present, size));
        total += term;
        magnitude += larger(term, -term);
    }
    for (int lane = 0; lane < LANES; lane++) {
        sum->bound += total[lane];
        sum->magnitude += magnitude[lane];
    }
    sum->doubt = largest_lane(doubt);
}

const Kernel KERNEL_SYMBOL = {KERNEL_NAME,   eliminate,       accumulate,   scale,    useful_norm,
                              dual_entering, primal_entering, invert_costs, steepest, price_bounds};
