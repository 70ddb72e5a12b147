// McCormick's rows for a product of two columns.
#include "base/tolerances.h"
#include "formulation/prices/single.h"
#include "formulation/prices/tolerances.h"
#include "model/origin.h"
#include "model/squares.h"

#include <math.h>

enum { SPARE_ROWS = 20 };

// (first - a)(second - b) has a known sign at each corner (a, b) of the ranges.
bool envelope_row(const ProductColumn *product, Interval first, Interval second, int corner,
                  Term terms[3], Interval *bounds) {
    double a = corner & 1 ? first.upper : first.lower, b = corner & 2 ? second.upper : second.lower;
    if (!(fabs(a) <= LARGEST_FACTOR && fabs(b) <= LARGEST_FACTOR))
        return false;
    terms[0] = (Term){product->first, -b};
    terms[1] = (Term){product->second, -a};
    terms[2] = (Term){product->column, 1};
    double level = -decimal_product(a, b);
    *bounds =
        corner == 0 || corner == 3 ? (Interval){level, INFINITY} : (Interval){-INFINITY, level};
    return true;
}

static bool is_endless(const Single *single, int j) {
    return !(fmax(-single->box[j].lower, single->box[j].upper) <= LARGEST_FACTOR);
}

static int bounded_factors(const Single *single, Monomial monomial) {
    return !is_endless(single, monomial.first) + !is_endless(single, monomial.second);
}

// An implied bound next to 0 may be rounding, which as a coefficient would ruin the LP's scaling.
// It moves outwards, to 0 or to a harmless size.
static Interval coarse_range(const Single *single, int j) {
    const Variable *stated = &single->problem->variables.at[j];
    Interval range = single->box[j];
    double reach = fmax(isinf(range.lower) ? 1 : fabs(range.lower),
                        isinf(range.upper) ? 1 : fabs(range.upper));
    double least = LEAST_IMPLIED_BOUND * (reach < LP_FEASIBILITY ? 1 : reach);
    if (range.lower != stated->lower && fabs(range.lower) < least)
        range.lower = range.lower < 0 ? -least : 0;
    if (range.upper != stated->upper && fabs(range.upper) < least)
        range.upper = range.upper > 0 ? least : 0;
    return range;
}

static int product_column(Single *single, Monomial monomial, bool in_objective) {
    for (int p = 0; p < single->products.count; p++)
        if (single->products.at[p].first == monomial.first &&
            single->products.at[p].second == monomial.second)
            return single->products.at[p].column;
    Interval a = coarse_range(single, monomial.first), b = coarse_range(single, monomial.second);
    ProductColumn product = {monomial.first, monomial.second,
                             single_add_column(single, -INFINITY, INFINITY), in_objective};
    for (int corner = 0; corner < CORNERS; corner++) {
        Term terms[3];
        Interval bounds;
        if (!envelope_row(&product, a, b, corner, terms, &bounds))
            continue;
        Variable *column = &single->problem->variables.at[product.column];
        if (terms[0].coefficient != 0 || terms[1].coefficient != 0)
            single_add_row(single, (TermList){COPY(Term, terms, 3), 3, 3}, bounds.lower,
                           bounds.upper);
        else
            *(isfinite(bounds.lower) ? &column->lower : &column->upper) = 0;
    }
    PUSH(single->products, product);
    return product.column;
}

// A task can hold a decision only about a column with an origin.
static bool can_be_named(const Single *single, Monomial monomial) {
    return variable_origin(single->problem, monomial.first) != NO_ORIGIN &&
           variable_origin(single->problem, monomial.second) != NO_ORIGIN;
}

// The sum takes its origin from the endless factor, beyond those of the source's variables.
static Monomial times_sum(Single *single, int endless, TermList sum) {
    if (sum.count == 1) {
        Term only = sum.at[0];
        free(sum.at);
        return (Monomial){only.variable < endless ? only.variable : endless,
                          only.variable < endless ? endless : only.variable, only.coefficient};
    }
    int column = single_add_column(single, -INFINITY, INFINITY);
    single->problem->variables.at[column].origin =
        origin_stored(single->source->variables.count + variable_origin(single->problem, endless));
    PUSH(sum, (Term){column, -1});
    single_add_row(single, sum, 0, 0);
    return (Monomial){endless, column, 1};
}

// Far out, the errors of several envelopes would outweigh products that cancel.
void gather_endless_factors(Single *single) {
    Polynomial *objective = &single->objective;
    int columns = single->problem->variables.count, count = objective->monomials.count;
    for (int m = 0; m < count; m++)
        if (objective->monomials.at[m].first == objective->monomials.at[m].second ||
            !bounded_factors(single, objective->monomials.at[m]) ||
            !can_be_named(single, objective->monomials.at[m]))
            return;
    TermList *sums = NEW(TermList, columns);
    objective->monomials.count = 0;
    for (int m = 0; m < count; m++) {
        Monomial at = objective->monomials.at[m];
        if (is_endless(single, at.first))
            PUSH(sums[at.first], (Term){at.second, at.coefficient});
        else if (is_endless(single, at.second))
            PUSH(sums[at.second], (Term){at.first, at.coefficient});
        else
            PUSH(objective->monomials, at);
    }
    for (int j = 0; j < columns; j++)
        if (sums[j].count)
            PUSH(objective->monomials, times_sum(single, j, sums[j]));
    free(sums);
    free(single->box);
    single->box = implied_box(single->problem);
}

// A product of two variables that both have squares is better left to the objective's squares.
// Squares have their own way with rays, so beside them a product must not make any.
void add_objective_products(Single *single) {
    Polynomial *objective = &single->objective;
    int columns = single->problem->variables.count, kept = 0;
    bool *squared = NEW(bool, columns), suits = !monomials_are_convex(objective, columns);
    bool has_squares = false;
    for (int m = 0; m < objective->monomials.count; m++)
        if (objective->monomials.at[m].first == objective->monomials.at[m].second)
            has_squares = squared[objective->monomials.at[m].first] = true;
    for (int m = 0; m < objective->monomials.count; m++) {
        Monomial at = objective->monomials.at[m];
        if (at.first != at.second)
            suits = suits && bounded_factors(single, at) >= (has_squares ? 2 : 1) &&
                    can_be_named(single, at) && !(squared[at.first] && squared[at.second]);
    }
    for (int m = 0; m < objective->monomials.count; m++) {
        Monomial at = objective->monomials.at[m];
        if (suits && at.first != at.second)
            PUSH(objective->terms, (Term){product_column(single, at, true), at.coefficient});
        else
            objective->monomials.at[kept++] = at;
    }
    objective->monomials.count = kept;
    free(squared);
}

// Empty if one of its products has no envelope.
static Polynomial gap_of(const Single *single, int follower) {
    Polynomial gap = {0};
    for (int k = single->first_identity.at[follower]; k < single->first_identity.at[follower + 1];
         k++)
        polynomial_add(&gap, &single->identities.at[k], 1);
    polynomial_merge_monomials(&gap);
    for (int m = 0; m < gap.monomials.count; m++)
        if (gap.monomials.at[m].first == gap.monomials.at[m].second ||
            bounded_factors(single, gap.monomials.at[m]) < 2)
            gap.monomials.count = gap.terms.count = 0;
    return gap;
}

// Envelopes that would more than double a large LP cost more at each node than they save.
void add_duality_rows(Single *single) {
    int followers = single->source->followers.count, products = 0;
    Polynomial *gaps = NEW(Polynomial, followers);
    for (int f = 0; f < followers; f++) {
        gaps[f] = gap_of(single, f);
        products += gaps[f].monomials.count;
    }
    bool affordable = CORNERS * products <= single->problem->rows.count + SPARE_ROWS;
    for (int f = 0; f < followers; f++) {
        Polynomial *gap = &gaps[f];
        if (gap->terms.count && (affordable || !gap->monomials.count)) {
            for (int m = 0; m < gap->monomials.count; m++)
                PUSH(gap->terms, (Term){product_column(single, gap->monomials.at[m], false),
                                        gap->monomials.at[m].coefficient});
            single_add_row(single, gap->terms, -gap->constant, -gap->constant);
            gap->terms = (TermList){0};
        }
        polynomial_free(gap);
    }
    free(gaps);
}
