#include "enum/tree/cuts/base_row.h"

#include "base/numeric.h"
#include "base/tolerances_milp.h"

// Scaling is by powers of two, so whole numbers come back exactly.
static double step_of_row(const Domain *domain, int i) {
    const TermList *terms = &lp_data(domain->relaxation->lp)->rows.at[i].terms;
    double unit = domain->relaxation->unit[domain->columns + i];
    for (int t = 0; t < terms->count; t++) {
        double whole = terms->at[t].coefficient * domain->step[terms->at[t].variable] * unit;
        if (whole == 0 || whole != floor(whole))
            return 0;
    }
    return 1 / unit;
}

void base_row_init(BaseRow *base, const Domain *domain) {
    *base = (BaseRow){.lp = domain->relaxation->lp,
                      .domain = domain,
                      .row_step = NEW(double, domain->rows),
                      .nearest = NEW(const VariableBound *, 2 * domain->columns)};
    for (int i = 0; i < domain->rows; i++)
        base->row_step[i] = step_of_row(domain, i);
}

void base_row_free(BaseRow *base) {
    free(base->row_step);
    free(base->nearest);
    sparse_sum_free(&base->sum);
    sparse_sum_free(&base->scratch);
    free(base->distances.at);
    free(base->cut.at);
}

static double slack_of(const VariableBound *bound, const double *values) {
    if (!bound)
        return INFINITY;
    double excess = values[bound->column] - bound->constant - bound->slope * values[bound->integer];
    return bound->upper ? -excess : excess;
}

void base_row_meet_solution(BaseRow *base, const VariableBounds *bounds) {
    const Domain *domain = base->domain;
    const double *values = lp_values(base->lp);
    for (int k = 0; k < 2 * domain->columns; k++)
        base->nearest[k] = NULL;
    for (int b = 0; b < bounds->count; b++) {
        const VariableBound *bound = &bounds->at[b];
        const VariableBound **nearest = &base->nearest[2 * bound->column + bound->upper];
        if (domain->step[bound->column] == 0 &&
            domain->lower[bound->integer] < domain->upper[bound->integer] &&
            slack_of(bound, values) < slack_of(*nearest, values))
            *nearest = bound;
    }
}

double base_row_clearance(const BaseRow *base, int column) {
    const double *values = lp_values(base->lp);
    return lesser(lesser(values[column] - base->domain->lower[column],
                         base->domain->upper[column] - values[column]),
                  lesser(slack_of(base->nearest[2 * column], values),
                         slack_of(base->nearest[2 * column + 1], values)));
}

void base_row_clear(BaseRow *base) {
    sparse_sum_reset(&base->sum, lp_variables(base->lp));
}

void base_row_add(BaseRow *base, int row, double multiplier) {
    const TermList *terms = &lp_data(base->lp)->rows.at[row].terms;
    sparse_sum_add_terms(&base->sum, terms, multiplier);
    sparse_sum_add(&base->sum, base->domain->columns + row, -multiplier);
    base->work += terms->count;
}

// From the nearer of the variable's own bounds.
static Distance simple_distance(const BaseRow *base, int k) {
    const Domain *domain = base->domain;
    int row = k - domain->columns;
    double lower = (row < 0 ? domain->lower : lp_lower(base->lp))[k];
    double upper = (row < 0 ? domain->upper : lp_upper(base->lp))[k];
    double step = row < 0 ? domain->step[k] : row < domain->rows ? base->row_step[row] : 0;
    double value = lp_values(base->lp)[k], unit = step > 0 ? step : 1;
    if (row >= 0 && step > 0) {
        lower = step * ceil(lower / step - ROUNDING_MARGIN);
        upper = step * floor(upper / step + ROUNDING_MARGIN);
    }
    bool up = upper - value < value - lower;
    return (Distance){.variable = k,
                      .sign = up ? -1 : 1,
                      .bound = up ? upper : lower,
                      .step = step,
                      .value = (up ? upper - value : value - lower) / unit,
                      .range = (upper - lower) / unit};
}

static void prefer_moving_bound(const BaseRow *base, Distance *distance, double coefficient) {
    for (int side = 0; side < 2 && distance->range > NEAR_BOUND; side++) {
        bool upper = (coefficient > 0) == side;
        const VariableBound *bound = base->nearest[2 * distance->variable + upper];
        double slack = slack_of(bound, lp_values(base->lp));
        if (bound && slack <= distance->value + NEAR_BOUND)
            *distance = (Distance){distance->variable,
                                   upper ? -1 : 1,
                                   bound->constant,
                                   0,
                                   bound,
                                   slack,
                                   INFINITY,
                                   0,
                                   0};
    }
}

static bool take(BaseRow *base, Distance distance, double coefficient) {
    if (isinf(distance.bound))
        return false;
    base->side -= coefficient * distance.bound;
    base->magnitude += fabs(coefficient) * (1 + fabs(distance.bound));
    distance.coefficient = coefficient * distance.sign * (distance.step > 0 ? distance.step : 1);
    if (distance.range != 0)
        PUSH(base->distances, distance);
    return true;
}

// Continuous variables go first, since their moving bounds add to the integer ones. What cancels to
// PROOF_CANCELLATION counts as 0, as it does in a strict proof.
bool base_row_shift(BaseRow *base) {
    const Domain *domain = base->domain;
    SparseSum *integers = &base->scratch;
    sparse_sum_reset(integers, domain->columns);
    base->distances.count = 0;
    base->side = base->magnitude = 0;
    base->work += 4 * base->sum.used.count;
    for (int u = 0; u < base->sum.used.count; u++) {
        int k = base->sum.used.at[u];
        double coefficient = base->sum.value[k];
        if (fabs(coefficient) <= PROOF_CANCELLATION * base->sum.size[k]) {
            base->magnitude += base->sum.size[k] * (1 + fabs(lp_values(base->lp)[k]));
            continue;
        }
        if (k < domain->columns && domain->step[k] > 0) {
            sparse_sum_add(integers, k, coefficient);
            continue;
        }
        Distance distance = simple_distance(base, k);
        if (k < domain->columns)
            prefer_moving_bound(base, &distance, coefficient);
        if (distance.moving)
            sparse_sum_add(integers, distance.moving->integer,
                           coefficient * distance.moving->slope);
        if (!take(base, distance, coefficient))
            return false;
    }
    for (int u = 0; u < integers->used.count; u++) {
        int j = integers->used.at[u];
        if (!take(base, simple_distance(base, j), integers->value[j]))
            return false;
    }
    return true;
}

void base_row_flip(BaseRow *base, Distance *distance) {
    base->side -= distance->coefficient * distance->range;
    base->magnitude += fabs(distance->coefficient * distance->range);
    distance->bound += distance->sign * distance->range * (distance->step > 0 ? distance->step : 1);
    distance->sign = -distance->sign;
    distance->coefficient = -distance->coefficient;
    distance->value = distance->range - distance->value;
}

// Returns the limit.
static double write_in_columns(BaseRow *base, double limit) {
    int columns = base->domain->columns;
    sparse_sum_reset(&base->scratch, columns);
    for (int d = 0; d < base->distances.count; d++) {
        const Distance *distance = &base->distances.at[d];
        if (distance->in_cut == 0)
            continue;
        double factor =
            distance->in_cut * distance->sign / (distance->step > 0 ? distance->step : 1);
        limit += factor * distance->bound + PROOF_CANCELLATION * fabs(factor * distance->bound);
        if (distance->moving)
            sparse_sum_add(&base->scratch, distance->moving->integer,
                           -factor * distance->moving->slope);
        if (distance->variable < columns) {
            sparse_sum_add(&base->scratch, distance->variable, factor);
            continue;
        }
        const TermList *terms = &lp_data(base->lp)->rows.at[distance->variable - columns].terms;
        sparse_sum_add_terms(&base->scratch, terms, factor);
        base->work += terms->count;
    }
    return limit;
}

// A small coefficient goes where its variable has the bound for that, and else grows, which takes
// the other bound. Returns what the limit gains; infinity for a free variable.
static double tidy(const Domain *domain, Term *term, double least) {
    int j = term->variable;
    double old = term->coefficient;
    if (fabs(old) >= least && domain->lower[j] < domain->upper[j])
        return 0;
    double end = old > 0 ? domain->lower[j] : domain->upper[j];
    term->coefficient = fabs(end) < LP_FAR || fabs(old) >= least ? 0 : copysign(least, old);
    if (term->coefficient != 0)
        end = old > 0 ? domain->upper[j] : domain->lower[j];
    return (term->coefficient - old) * end;
}

bool base_row_pool_cut(BaseRow *base, double limit, double gain, CutPool *pool) {
    const SparseSum *sum = &base->scratch;
    const double *values = lp_values(base->lp);
    limit = write_in_columns(base, limit + PROOF_CANCELLATION * gain * base->magnitude);
    double largest = 0, squares = 0;
    for (int u = 0; u < sum->used.count; u++)
        if (base->domain->lower[sum->used.at[u]] < base->domain->upper[sum->used.at[u]])
            largest = greater(largest, fabs(sum->value[sum->used.at[u]]));
    if (largest < CUT_LEAST_COEFFICIENT)
        return false;
    double scale = ldexp(1, -ilogb(largest));
    base->cut.count = 0;
    for (int u = 0; u < sum->used.count; u++) {
        Term term = {sum->used.at[u], sum->value[sum->used.at[u]]};
        double size = sum->size[term.variable];
        limit += (CUT_SAFETY * fabs(term.coefficient) + PROOF_CANCELLATION * size) *
                 (1 + fabs(values[term.variable]));
        if (fabs(term.coefficient) <= PROOF_CANCELLATION * size)
            continue;
        limit += tidy(base->domain, &term, CUT_LEAST_COEFFICIENT * largest);
        term.coefficient *= scale;
        squares += term.coefficient * term.coefficient;
        if (term.coefficient != 0)
            PUSH(base->cut, term);
    }
    limit = limit * scale + CUT_CLEARANCE;
    if (base->cut.count > base->longest_cut || !(fabs(limit) < LP_FAR) ||
        terms_value(&base->cut, values) - limit <= CUT_LEAST_EFFICACY * sqrt(squares))
        return false;
    cut_pool_add(pool, &base->cut, limit);
    return true;
}
