#include "follower/parametric.h"

#include "base/numeric.h"
#include "base/sum.h"
#include "base/tolerances.h"

#include <assert.h>
#include <math.h>

// A side that has lost this much to cancellation is computed again in decimals.
static const double CANCELLED = 1e-3;

// A row's part in the columns, in their order.
typedef struct {
    int row;
    TermList terms;
} Entry;

static double end_of(const Side *side, Term term, const double *lower, const double *upper) {
    return (side_tightens_with(side, term) ? upper : lower)[term.variable];
}

double side_value(const Side *side, const double *lower, const double *upper) {
    double rest = side->level, magnitude = fabs(rest);
    bool whole = rest == rint(rest);
    for (int t = 0; t < side->terms.count; t++) {
        double amount =
            side->terms.at[t].coefficient * end_of(side, side->terms.at[t], lower, upper);
        rest -= amount;
        magnitude += fabs(amount);
        whole = whole && amount == rint(amount);
    }
    if (whole || !isfinite(rest) || fabs(rest) > CANCELLED * magnitude)
        return rest / side->factor;
    DecimalSum sum = sum_stated(side->level);
    for (int t = 0; t < side->terms.count; t++)
        sum = sum_minus(sum, sum_times(sum_stated(side->terms.at[t].coefficient),
                                       sum_of(end_of(side, side->terms.at[t], lower, upper))));
    return sum_value(sum) / side->factor;
}

double *parametric_bound(const ParametricLp *form, int variable, bool upper) {
    int row = variable - form->data.columns.count;
    if (row >= 0)
        return upper ? &form->data.rows.at[row].upper : &form->data.rows.at[row].lower;
    return upper ? &form->data.columns.at[variable].upper : &form->data.columns.at[variable].lower;
}

// The row reads factor * target + its other terms.
static void add_sides(ParametricLp *form, const Row *row, const int *place, int target,
                      double factor) {
    for (int upper = 0; upper < 2; upper++) {
        Side side = {target,
                     upper == (factor > 0),
                     row->level == LEADER,
                     upper ? row->upper : row->lower,
                     factor,
                     {0}};
        if (isinf(side.level))
            continue;
        for (int t = 0; t < row->terms.count; t++)
            if (place[row->terms.at[t].variable] < 0)
                PUSH(side.terms, row->terms.at[t]);
        double *bound = parametric_bound(form, target, side.upper);
        if (side.terms.count || side.leaders)
            PUSH(form->sides, side);
        else
            *bound = (side.upper ? lesser : greater)(*bound, side.level / factor);
    }
}

static int by_variable(const void *a, const void *b) {
    return ((const Term *)a)->variable - ((const Term *)b)->variable;
}

// 0 for parallel ones.
static int compare_shapes(const TermList *a, const TermList *b) {
    if (a->count != b->count)
        return a->count - b->count;
    for (int t = 0; t < a->count; t++)
        if (a->at[t].variable != b->at[t].variable)
            return a->at[t].variable - b->at[t].variable;
    for (int t = 1; t < a->count; t++) {
        double first = a->at[t].coefficient / a->at[0].coefficient,
               second = b->at[t].coefficient / b->at[0].coefficient;
        if (fabs(first - second) > SUM_ROUNDING * fabs(first))
            return first < second ? -1 : 1;
    }
    return 0;
}

static int by_shape(const void *first, const void *second) {
    const Entry *a = first, *b = second;
    int order = compare_shapes(&a->terms, &b->terms);
    return order ? order : a->row - b->row;
}

static int by_target(const void *first, const void *second) {
    const Side *a = first, *b = second;
    if (a->target != b->target || a->upper != b->upper)
        return a->target != b->target ? a->target - b->target : a->upper - b->upper;
    return (a->terms.count ? a->terms.at->variable : -1) -
           (b->terms.count ? b->terms.at->variable : -1);
}

static void add_rows(ParametricLp *form, const Indices *rows, const int *place) {
    const Problem *problem = form->problem;
    Entry *entries = NEW(Entry, rows->count);
    for (int r = 0; r < rows->count; r++) {
        const TermList *terms = &problem->rows.at[rows->at[r]].terms;
        entries[r].row = rows->at[r];
        for (int t = 0; t < terms->count; t++)
            if (place[terms->at[t].variable] >= 0)
                PUSH(entries[r].terms,
                     (Term){place[terms->at[t].variable], terms->at[t].coefficient});
        if (entries[r].terms.count > 1)
            qsort(entries[r].terms.at, (size_t)entries[r].terms.count, sizeof(Term), by_variable);
    }
    qsort(entries, (size_t)rows->count, sizeof(Entry), by_shape);
    for (int r = 0; r < rows->count; r++) {
        const TermList *terms = &entries[r].terms;
        const Row *row = &problem->rows.at[entries[r].row];
        int last = form->data.rows.count - 1;
        if (terms->count > 1 &&
            (last < 0 || compare_shapes(terms, &form->data.rows.at[last].terms)))
            last = lp_data_add_row(&form->data, terms->at, terms->count, -INFINITY, INFINITY);
        if (terms->count > 1)
            add_sides(form, row, place, form->data.columns.count + last,
                      terms->at->coefficient / form->data.rows.at[last].terms.at->coefficient);
        else if (terms->count)
            add_sides(form, row, place, terms->at->variable, terms->at->coefficient);
        free(terms->at);
    }
    free(entries);
}

// Bounds that cross only by the rounding of a quotient are equal.
static void uncross(ParametricLp *form) {
    for (int k = 0; k < parametric_variables(form); k++) {
        double *lower = parametric_bound(form, k, false), upper = *parametric_bound(form, k, true);
        if (*lower > upper && *lower - upper <= PRINTING_ERROR * fabs(upper))
            *lower = upper;
    }
}

ParametricLp parametric_new(const Problem *problem, const Indices *variables, const Indices *rows) {
    ParametricLp form = {.problem = problem,
                         .columns = {COPY(int, variables->at, variables->count), variables->count,
                                     variables->count}};
    int *place = NEW(int, problem->variables.count);
    for (int j = 0; j < problem->variables.count; j++)
        place[j] = -1;
    for (int c = 0; c < variables->count; c++) {
        const Variable *variable = &problem->variables.at[variables->at[c]];
        assert(!variable->integer);
        place[variables->at[c]] = c;
        PUSH(form.data.columns,
             (LpColumn){variable->lower, variable->upper,
                        variable->level == FOLLOWER ? follower_cost(problem, variables->at[c]) : 0,
                        false});
    }
    add_rows(&form, rows, place);
    uncross(&form);
    if (form.sides.count)
        qsort(form.sides.at, (size_t)form.sides.count, sizeof(Side), by_target);
    free(place);
    return form;
}

void parametric_free(ParametricLp *form) {
    for (int s = 0; s < form->sides.count; s++)
        free(form->sides.at[s].terms.at);
    free(form->sides.at);
    free(form->columns.at);
    lp_data_free(&form->data);
}
