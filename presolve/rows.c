// The leader's rows, made tighter or fewer without losing a point whose integer variables are
// whole.
#include "base/hash.h"
#include "base/numeric.h"
#include "base/tolerances_milp.h"
#include "presolve/divisor.h"
#include "presolve/rewriting.h"

#include <math.h>

static double divisor_of(const Problem *problem, const Row *row) {
    Divisor divisor = {0};
    for (int t = 0; t < row->terms.count; t++) {
        if (!problem->variables.at[row->terms.at[t].variable].integer)
            return 0;
        divisor_add(&divisor, row->terms.at[t].coefficient);
    }
    return divisor_value(divisor);
}

// Sides that cross prove that there is no point.
void round_sides(Rewriter *rewriter) {
    for (int i = 0; i < rewriter->problem->rows.count; i++) {
        Row *row = &rewriter->problem->rows.at[i];
        double divisor = row->level == LEADER ? divisor_of(rewriter->problem, row) : 0;
        for (int sign = -1; sign <= 1 && divisor > 0; sign += 2) {
            double *side = sign > 0 ? &row->upper : &row->lower, steps = sign * *side / divisor,
                   rounded;
            double whole = floor(steps + ROUNDING_MARGIN);
            if (fabs(steps) < LARGEST_IMPLIED_BOUND && whole < steps - ROUNDING_MARGIN &&
                is_exact(sum_times(sum_of(sign * whole), sum_of(divisor)), &rounded)) {
                *side = rounded;
                rewriter->changes++;
            }
        }
    }
}

static int by_variable(const void *a, const void *b) {
    return ((const Term *)a)->variable - ((const Term *)b)->variable;
}

// The same for most rows that are multiples of each other. Sorts the terms.
static uint64_t shape_of(Row *row) {
    uint64_t hash = 0;
    qsort(row->terms.at, (size_t)row->terms.count, sizeof(Term), by_variable);
    for (int t = 0; t < row->terms.count; t++) {
        float ratio = (float)(row->terms.at[t].coefficient / row->terms.at[0].coefficient);
        hash = (hash + (uint64_t)row->terms.at[t].variable) * 0x9e3779b97f4a7c15U ^
               hash_bytes(&ratio, sizeof ratio);
    }
    return hash;
}

static bool scales_exactly(DecimalSum factor, double *value) {
    if (isfinite(*value))
        return is_exact(sum_times(factor, sum_stated(*value)), value);
    *value *= factor.high;
    return true;
}

static bool absorb(Row *kept, Row *other) {
    DecimalSum factor = sum_over(sum_stated(kept->terms.at[0].coefficient),
                                 sum_stated(other->terms.at[0].coefficient));
    double sides[2] = {other->lower, other->upper};
    bool same = kept->terms.count == other->terms.count && scales_exactly(factor, &sides[0]) &&
                scales_exactly(factor, &sides[1]);
    for (int t = 0; t < kept->terms.count && same; t++) {
        Term term = other->terms.at[t];
        same = term.variable == kept->terms.at[t].variable &&
               scales_exactly(factor, &term.coefficient) &&
               term.coefficient == kept->terms.at[t].coefficient;
    }
    double lower = greater(kept->lower, sides[factor.high < 0]),
           upper = lesser(kept->upper, sides[factor.high > 0]);
    if (!same || lower > upper)
        return false;
    kept->lower = lower;
    kept->upper = upper;
    other->lower = -INFINITY;
    other->upper = INFINITY;
    return true;
}

// A row is compared with the latest of its shape.
void merge_duplicates(Rewriter *rewriter) {
    int rows = rewriter->problem->rows.count, size = 8 * rows + 1;
    struct {
        Row *row;
        uint64_t shape;
    } *table = mem_zeroed((size_t)size, sizeof *table);
    for (int i = 0; i < rows; i++) {
        Row *row = &rewriter->problem->rows.at[i];
        if (row->level != LEADER || row->terms.count < 2)
            continue;
        uint64_t shape = shape_of(row), place = shape % (uint64_t)size;
        while (table[place].row && table[place].shape != shape)
            place = (place + 1) % (uint64_t)size;
        if (table[place].row && absorb(table[place].row, row)) {
            rewriter->changes++;
            continue;
        }
        table[place].row = row;
        table[place].shape = shape;
    }
    free(table);
}

static bool has_large_coefficient(const Rewriter *rewriter, const Row *row, bool upper) {
    double excess = -(upper ? row->upper : row->lower), largest = 0;
    for (int t = 0; t < row->terms.count; t++) {
        Term term = row->terms.at[t];
        excess +=
            term.coefficient * rewriter->implied[(term.coefficient > 0) == upper][term.variable];
        if (rewriter->problem->variables.at[term.variable].integer)
            largest = greater(largest, fabs(term.coefficient));
    }
    return fabs(excess) < largest;
}

// The new row no longer implies the bounds that it rests on, so they are stated.
static void state_bounds(Rewriter *rewriter, const Row *row, bool upper) {
    for (int t = 0; t < row->terms.count; t++) {
        Term term = row->terms.at[t];
        bool side = (term.coefficient > 0) == upper;
        *bound_of(&rewriter->problem->variables.at[term.variable], side) =
            rewriter->implied[side][term.variable];
    }
}

// If the terms can pass the side by at most `excess`, one step of an integer variable with a larger
// coefficient already satisfies the row. A coefficient of `excess` does the same.
static void tighten_row(Rewriter *rewriter, Row *row, bool upper) {
    double *side = upper ? &row->upper : &row->lower, sign = upper ? 1 : -1, excess;
    if (!is_exact(sum_minus(extreme_activity(rewriter, row, upper, -1), sum_stated(*side)),
                  &excess) ||
        (excess *= sign) <= 0)
        return;
    bool changed = false;
    for (int t = 0; t < row->terms.count; t++) {
        Term *term = &row->terms.at[t];
        double coefficient = copysign(excess, term->coefficient), moved;
        double end = rewriter->implied[(coefficient > 0) == upper][term->variable];
        if (!rewriter->problem->variables.at[term->variable].integer ||
            fabs(term->coefficient) <= excess)
            continue;
        DecimalSum drop =
            sum_times(sum_minus(sum_stated(term->coefficient), sum_of(coefficient)), sum_of(end));
        if (!is_exact(sum_minus(sum_stated(*side), drop), &moved))
            continue;
        term->coefficient = coefficient;
        *side = moved;
        changed = true;
    }
    if (changed)
        state_bounds(rewriter, row, upper);
    rewriter->changes += changed;
}

void tighten_coefficients(Rewriter *rewriter) {
    for (int i = 0; i < rewriter->problem->rows.count; i++) {
        Row *row = &rewriter->problem->rows.at[i];
        bool upper = isfinite(row->upper);
        if (row->level == LEADER && upper != (bool)isfinite(row->lower) &&
            has_large_coefficient(rewriter, row, upper))
            tighten_row(rewriter, row, upper);
    }
}
