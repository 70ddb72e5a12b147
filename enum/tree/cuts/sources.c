#include "enum/tree/cuts/sources.h"

#include "base/numeric.h"
#include "base/tolerances_milp.h"
#include "enum/tree/cuts/rounding.h"

enum { MOST_AGGREGATED = 6, NONE = -1 };

void find_variable_bounds(const Domain *domain, VariableBounds *bounds) {
    for (int i = 0; i < domain->rows; i++) {
        const LpRow *row = &lp_data(domain->relaxation->lp)->rows.at[i];
        if (row->terms.count != 2)
            continue;
        bool swapped = domain->step[row->terms.at[0].variable] > 0;
        Term own = row->terms.at[swapped], other = row->terms.at[!swapped];
        if (domain->step[own.variable] > 0 || domain->step[other.variable] == 0)
            continue;
        for (int upper = 0; upper < 2; upper++) {
            double side = upper ? row->upper : row->lower;
            if (isfinite(side))
                PUSH(*bounds,
                     (VariableBound){own.variable, other.variable, upper == (own.coefficient > 0),
                                     side / own.coefficient, -other.coefficient / own.coefficient});
        }
    }
}

static double fraction_of(const BaseRow *base, int j) {
    double step = base->domain->step[j], value = step > 0 ? lp_values(base->lp)[j] / step : 0;
    return fabs(value - rint(value));
}

static int by_coefficient(const void *a, const void *b) {
    const Term *first = a, *second = b;
    if (first->coefficient != second->coefficient)
        return first->coefficient < second->coefficient ? 1 : -1;
    return first->variable - second->variable;
}

static void load_tableau_row(BaseRow *base, const double *multipliers, double step) {
    int rows = lp_data(base->lp)->rows.count;
    base_row_clear(base);
    base->work += rows / 4;
    for (int i = 0; i < rows; i++)
        if (fabs(multipliers[i]) > LP_LEAST_ENTRY)
            base_row_add(base, i, multipliers[i] / step);
}

void separate_gomory(BaseRow *base, int most, int64_t last_work, CutPool *pool) {
    const Relaxation *relaxation = base->domain->relaxation;
    TermList fractional = {0};
    for (int n = 0; n < relaxation->integers.count; n++) {
        int j = relaxation->integers.at[n];
        if (fraction_of(base, j) > CUT_LEAST_FRACTION)
            PUSH(fractional, (Term){j, fraction_of(base, j)});
    }
    if (fractional.count)
        qsort(fractional.at, (size_t)fractional.count, sizeof(Term), by_coefficient);
    double *multipliers = NEW(double, lp_data(base->lp)->rows.count);
    for (int f = 0; f < fractional.count && f < most && base->work < last_work; f++) {
        int j = fractional.at[f].variable;
        if (!lp_row_multipliers(relaxation->lp, j, multipliers))
            continue;
        load_tableau_row(base, multipliers, base->domain->step[j]);
        if (base_row_shift(base))
            round_as_it_is(base, pool);
    }
    free(multipliers);
    free(fractional.at);
}

static double slack_of_row(const BaseRow *base, int row) {
    int k = base->domain->columns + row;
    double value = lp_values(base->lp)[k];
    return lesser(value - lp_lower(base->lp)[k], lp_upper(base->lp)[k] - value);
}

// The shortest tight row that has the column and is not in the sum yet.
static Term cancelling_row(BaseRow *base, int column) {
    const Domain *domain = base->domain;
    Term best = {NONE, 0};
    int shortest = INT32_MAX;
    for (int u = domain->first_use[column]; u < domain->first_use[column + 1]; u++) {
        Term use = domain->uses[u];
        if (use.variable == domain->rows || base->sum.size[domain->columns + use.variable] > 0 ||
            slack_of_row(base, use.variable) > NEAR_BOUND)
            continue;
        int length = lp_data(base->lp)->rows.at[use.variable].terms.count;
        if (length < shortest) {
            shortest = length;
            best = use;
        }
    }
    base->work += domain->first_use[column + 1] - domain->first_use[column];
    return best;
}

// Cancels the continuous column that weakens a cut most.
static bool aggregate(BaseRow *base) {
    double worst = NEAR_BOUND, multiplier = 0;
    int row = NONE;
    for (int u = 0; u < base->sum.used.count; u++) {
        int j = base->sum.used.at[u];
        if (j >= base->domain->columns || base->domain->step[j] > 0 ||
            fabs(base->sum.value[j]) <= NEAR_BOUND)
            continue;
        double harm = base_row_clearance(base, j) * fabs(base->sum.value[j]);
        Term use = harm > worst ? cancelling_row(base, j) : (Term){NONE, 0};
        if (use.variable == NONE)
            continue;
        worst = harm;
        row = use.variable;
        multiplier = -base->sum.value[j] / use.coefficient;
    }
    if (row != NONE)
        base_row_add(base, row, multiplier);
    return row != NONE;
}

// Whether a column of the row is fractional, or rests on a bound that moves with a fractional one.
static bool touches_fraction(const BaseRow *base, int row) {
    const TermList *terms = &lp_data(base->lp)->rows.at[row].terms;
    for (int t = 0; t < terms->count; t++) {
        int j = terms->at[t].variable;
        if (fraction_of(base, j) > NEAR_BOUND)
            return true;
        for (int side = 0; side < 2; side++)
            if (base->nearest[2 * j + side] &&
                fraction_of(base, base->nearest[2 * j + side]->integer) > NEAR_BOUND)
                return true;
    }
    return false;
}

void separate_mir(BaseRow *base, int first_row, int64_t last_work, CutPool *pool) {
    int rows = base->domain->rows;
    for (int r = 0; r < rows && base->work < last_work; r++) {
        int row = (first_row + r) % rows;
        if (slack_of_row(base, row) > NEAR_BOUND || !touches_fraction(base, row))
            continue;
        base_row_clear(base);
        base_row_add(base, row, 1);
        for (int count = 1; !(base_row_shift(base) && round_at_best(base, pool)); count++)
            if (count == MOST_AGGREGATED || !aggregate(base))
                break;
    }
}

void separate_covers(BaseRow *base, CutPool *pool) {
    for (int row = 0; row < base->domain->rows; row++) {
        const LpRow *own = &lp_data(base->lp)->rows.at[row];
        if (own->terms.count < 3 || !touches_fraction(base, row))
            continue;
        base_row_clear(base);
        base_row_add(base, row, 1);
        if (!base_row_shift(base))
            continue;
        if (isfinite(own->upper))
            lift_cover(base, 1, pool);
        if (isfinite(own->lower))
            lift_cover(base, -1, pool);
    }
}
