// Lagrange's reduction with complete pivoting. For a direction e with e'Qe != 0, the form x'Qx is
// (e'Qx)^2 / e'Qe plus a form of lower rank.
#include "model/diagonalise.h"

#include "base/numeric.h"
#include "base/tolerances.h"

#include <math.h>

// Bunch and Parlett's threshold, which bounds the growth of the entries.
static const double DIAGONAL_PREFERENCE = 0.64;

typedef struct {
    const Problem *problem;
    const int *support;
    const double *scale; // by variable
    int size;
    Tally *entry; // the lower triangle
    double paid;
} Form;

// The direction e_first + sign * e_second; a sign of 0 leaves out the second.
typedef struct {
    int first, second;
    double sign;
} Pivot;

// A bound on the error would grow with every pivot, so only the largest share is kept.
void tally_add(Tally *tally, DecimalSum amount) {
    tally->magnitude += fabs(amount.high);
    if (amount.error > PAIR_ROUNDING * fabs(amount.high))
        tally->doubt += 4 * PRINTING_ERROR * fabs(amount.high);
    tally->value = sum_plus(tally->value, amount);
    tally->value.error =
        lesser(tally->value.error, PAIR_ROUNDING * PRINTING_ERROR * fabs(tally->value.high));
}

DecimalSum tally_settle(Tally *tally, double reach, double *paid) {
    double size = fabs(tally->value.high);
    bool doubtful = size <= tally->doubt;
    if (size <= PAIR_ROUNDING * tally->magnitude || (doubtful && isinf(reach))) {
        tally->value = sum_of(0);
    } else if (doubtful && *paid + size * reach <= MOST_PAID_FOR_ROUNDING) {
        *paid += size * reach;
        tally->value = sum_of(0);
    }
    DecimalSum value = tally->value;
    value.error += tally->doubt > 0 ? PRINTING_ERROR * fabs(value.high) : 0;
    return value;
}

double variable_reach(const Variable *variable) {
    return greater(greater(fabs(variable->lower), fabs(variable->upper)), LP_ZERO);
}

static Tally *at(const Form *form, int i, int j) {
    size_t row = (size_t)(i > j ? i : j), column = (size_t)(i > j ? j : i);
    return &form->entry[row * (row + 1) / 2 + column];
}

static DecimalSum settled(Form *form, int i, int j) {
    const Variable *variables = form->problem->variables.at;
    double reach =
        variable_reach(&variables[form->support[i]]) * variable_reach(&variables[form->support[j]]);
    return tally_settle(at(form, i, j), i == j ? reach : 2 * reach, &form->paid);
}

static double scaled(Form *form, int i, int j) {
    const Tally *entry = at(form, i, j);
    double value = entry->value.high;
    if (value != 0 && fabs(value) <= LP_ROW_ROUNDING * entry->magnitude)
        value = settled(form, i, j).high;
    return value * form->scale[form->support[i]] * form->scale[form->support[j]];
}

static bool choose_pivot(Form *form, Pivot *pivot) {
    Pivot diagonal = {0, 0, 0}, other = {0, 0, 0};
    double largest_diagonal = 0, largest_other = 0;
    for (int i = 0; i < form->size; i++)
        for (int j = 0; j <= i; j++) {
            double size = fabs(scaled(form, i, j)),
                   *largest = i == j ? &largest_diagonal : &largest_other;
            if (size > *largest) {
                *largest = size;
                *(i == j ? &diagonal : &other) = (Pivot){i, j, 0};
            }
        }
    *pivot = diagonal;
    if (largest_diagonal < DIAGONAL_PREFERENCE * largest_other) {
        int i = other.first, j = other.second;
        double sign = (scaled(form, i, i) + scaled(form, j, j)) * scaled(form, i, j) < 0 ? -1 : 1;
        *pivot =
            (Pivot){i, j, sign * form->scale[form->support[j]] / form->scale[form->support[i]]};
    }
    return largest_diagonal > 0 || largest_other > 0;
}

// A power of two, which must not be read as a decimal.
static DecimalSum times_exactly(DecimalSum sum, double power) {
    return (DecimalSum){sum.high * power, sum.low * power, sum.error * fabs(power)};
}

// The square is in the form's own numbering.
static PreciseSquare remove_square(Form *form, Pivot pivot) {
    PreciseSquare square = {.pivot = {{pivot.first, 1}, {pivot.second, pivot.sign}},
                            .pivot_count = pivot.sign == 0 ? 1 : 2};
    for (int j = 0; j < form->size; j++) {
        DecimalSum entry = sum_plus(settled(form, pivot.first, j),
                                    times_exactly(settled(form, pivot.second, j), pivot.sign));
        if (fabs(entry.high) > PAIR_ROUNDING * at(form, pivot.first, j)->magnitude)
            PUSH(square.direction, (PreciseTerm){j, entry});
        if (j == pivot.first || j == pivot.second)
            square.weight =
                sum_plus(square.weight, times_exactly(entry, j == pivot.first ? 1 : pivot.sign));
    }
    PreciseTerm *terms = square.direction.at;
    for (int t = square.direction.count - 1; t >= 0; t--) {
        DecimalSum share = sum_over(terms[t].coefficient, square.weight), less = sum_negated(share);
        for (int u = 0; u <= t; u++)
            tally_add(at(form, terms[t].variable, terms[u].variable),
                      sum_times(less, terms[u].coefficient));
        terms[t].coefficient = share;
    }
    return square;
}

static void add_product(Form *form, const Product *product, const int *place) {
    const TermList *left = &product->factor[0].terms, *right = &product->factor[1].terms;
    DecimalSum *factors = NEW(DecimalSum, right->count);
    for (int r = 0; r < right->count; r++)
        factors[r] = sum_times(sum_stated(product->weight), sum_stated(right->at[r].coefficient));
    for (int l = 0; l < left->count; l++) {
        DecimalSum half = sum_times(sum_of(0.5), sum_stated(left->at[l].coefficient));
        for (int r = 0; r < right->count; r++) {
            int i = place[left->at[l].variable], j = place[right->at[r].variable];
            tally_add(at(form, i, j), times_exactly(sum_times(half, factors[r]), i == j ? 2 : 1));
        }
    }
    free(factors);
}

double diagonalise(const Problem *problem, const Products *products, const double *scale,
                   const int *support, int size, PreciseSquares *squares) {
    Form form = {problem, support, scale, size, NEW(Tally, (size_t)size * (size_t)(size + 1) / 2),
                 0};
    int *place = NEW(int, problem->variables.count);
    for (int s = 0; s < size; s++)
        place[support[s]] = s;
    for (int p = 0; p < products->count; p++)
        add_product(&form, &products->at[p], place);
    Pivot pivot;
    for (int step = 0; step < 2 * size && choose_pivot(&form, &pivot); step++) {
        PreciseSquare square = remove_square(&form, pivot);
        for (int t = 0; t < square.direction.count; t++)
            square.direction.at[t].variable = support[square.direction.at[t].variable];
        for (int t = 0; t < square.pivot_count; t++)
            square.pivot[t].variable = support[square.pivot[t].variable];
        PUSH(*squares, square);
    }
    free(place);
    free(form.entry);
    return form.paid;
}
