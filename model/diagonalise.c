// Lagrange's reduction with complete pivoting. For a direction e with e'Qe != 0, the form x'Qx is
// (e'Qx)^2 / e'Qe plus a form of lower rank.
#include "model/diagonalise.h"

#include <math.h>

// An entry this small beside all that was added to it is rounding.
static const double ROUNDING = 1e-12;
// Bunch and Parlett's threshold, which bounds the growth of the entries.
static const double DIAGONAL_PREFERENCE = 0.64;

typedef struct {
    int size;
    double *entry, *magnitude;
} Form;

// The direction e_first + sign * e_second; a sign of 0 leaves out the second.
typedef struct {
    int first, second;
    double sign;
} Pivot;

static double *at(const Form *form, int i, int j) {
    return &form->entry[(size_t)i * (size_t)form->size + (size_t)j];
}

static void add_entry(Form *form, int i, int j, double amount) {
    double *entry = at(form, i, j), *magnitude = form->magnitude + (entry - form->entry);
    *entry += amount;
    *magnitude += fabs(amount);
    if (fabs(*entry) <= ROUNDING * *magnitude)
        *entry = 0;
}

static bool choose_pivot(const Form *form, Pivot *pivot) {
    Pivot diagonal = {0, 0, 0}, other = {0, 0, 0};
    double largest_diagonal = 0, largest_other = 0;
    for (int i = 0; i < form->size; i++) {
        if (fabs(*at(form, i, i)) > largest_diagonal) {
            largest_diagonal = fabs(*at(form, i, i));
            diagonal = (Pivot){i, i, 0};
        }
        for (int j = 0; j < i; j++)
            if (fabs(*at(form, i, j)) > largest_other) {
                largest_other = fabs(*at(form, i, j));
                other = (Pivot){i, j,
                                (*at(form, i, i) + *at(form, j, j)) * *at(form, i, j) < 0 ? -1 : 1};
            }
    }
    *pivot = largest_diagonal >= DIAGONAL_PREFERENCE * largest_other ? diagonal : other;
    return largest_diagonal > 0 || largest_other > 0;
}

// The square is in the form's own numbering.
static Square remove_square(Form *form, Pivot pivot) {
    Square square = {0};
    for (int j = 0; j < form->size; j++) {
        double first = *at(form, pivot.first, j), second = pivot.sign * *at(form, pivot.second, j);
        if (fabs(first + second) > ROUNDING * fabs(first))
            PUSH(square.direction, (Term){j, first + second});
        square.weight += (j == pivot.first    ? 1
                          : j == pivot.second ? pivot.sign
                                              : 0) *
                         (first + second);
    }
    Term *terms = square.direction.at;
    for (int t = 0; t < square.direction.count; t++)
        terms[t].coefficient /= square.weight;
    for (int t = 0; t < square.direction.count; t++)
        for (int u = 0; u < square.direction.count; u++)
            add_entry(form, terms[t].variable, terms[u].variable,
                      -square.weight * (terms[t].coefficient * terms[u].coefficient));
    return square;
}

void diagonalise(const Polynomial *polynomial, const double *scale, const int *support, int size,
                 int variables, Squares *squares) {
    size_t entries = (size_t)size * (size_t)size;
    Form form = {size, NEW(double, entries), NEW(double, entries)};
    int *place = NEW(int, variables);
    for (int s = 0; s < size; s++)
        place[support[s]] = s;
    for (int m = 0; m < polynomial->monomials.count; m++) {
        Monomial monomial = polynomial->monomials.at[m];
        double half = monomial.coefficient * scale[monomial.first] * scale[monomial.second] / 2;
        add_entry(&form, place[monomial.first], place[monomial.second], half);
        add_entry(&form, place[monomial.second], place[monomial.first], half);
    }
    Pivot pivot;
    for (int step = 0; step < 2 * size && choose_pivot(&form, &pivot); step++) {
        Square square = remove_square(&form, pivot);
        for (int t = 0; t < square.direction.count; t++) {
            Term *term = &square.direction.at[t];
            term->variable = support[term->variable];
            term->coefficient /= scale[term->variable];
        }
        PUSH(*squares, square);
    }
    free(place);
    free(form.entry);
    free(form.magnitude);
}
