#include "enum/tree/domain.h"

#include "base/numeric.h"
#include "base/tolerances_milp.h"

#include <assert.h>

// Bounds can push each other along for ever.
enum { MOST_VISITS_PER_ROW = 8 };
// Of a continuous variable's range.
static const double LEAST_GAIN = 0.2;

static const TermList *terms_of(const Domain *domain, int row) {
    return row == domain->rows ? &domain->objective
                               : &lp_data(domain->relaxation->lp)->rows.at[row].terms;
}

static void index_uses(Domain *domain) {
    int *first = domain->first_use = NEW(int, domain->columns + 2);
    for (int i = 0; i <= domain->rows; i++)
        for (int t = 0; t < terms_of(domain, i)->count; t++)
            first[terms_of(domain, i)->at[t].variable + 2]++;
    for (int j = 0; j < domain->columns; j++)
        first[j + 2] += first[j + 1];
    domain->uses = NEW(Term, first[domain->columns + 1]);
    for (int i = 0; i <= domain->rows; i++)
        for (int t = 0; t < terms_of(domain, i)->count; t++) {
            Term term = terms_of(domain, i)->at[t];
            domain->uses[first[term.variable + 1]++] = (Term){i, term.coefficient};
        }
}

static void enqueue(Domain *domain, int row) {
    if (domain->queued[row])
        return;
    domain->queued[row] = true;
    PUSH(domain->queue, row);
}

Domain *domain_new(const Relaxation *relaxation) {
    int columns = relaxation->columns, rows = relaxation->problem->rows.count;
    Domain *domain = NEW(Domain, 1);
    *domain = (Domain){.relaxation = relaxation,
                       .columns = columns,
                       .rows = rows,
                       .lower = NEW(double, columns + rows + 1),
                       .upper = NEW(double, columns + rows + 1),
                       .step = NEW(double, columns),
                       .queued = NEW(bool, rows + 1)};
    for (int k = 0; k <= columns + rows; k++) {
        domain->lower[k] = -INFINITY;
        domain->upper[k] = INFINITY;
    }
    for (int j = 0; j < columns; j++) {
        const LpColumn *column = &lp_data(relaxation->lp)->columns.at[j];
        domain->step[j] = column->integer ? 1 / relaxation->unit[j] : 0;
        if (column->cost != 0)
            PUSH(domain->objective, (Term){j, column->cost});
    }
    index_uses(domain);
    return domain;
}

void domain_free(Domain *domain) {
    if (!domain)
        return;
    free(domain->objective.at);
    free(domain->first_use);
    free(domain->uses);
    free(domain->lower);
    free(domain->upper);
    free(domain->step);
    free(domain->trail.at);
    free(domain->marks.at);
    free(domain->queue.at);
    free(domain->queued);
    free(domain);
}

static double *cutoff_of(const Domain *domain) {
    return &domain->upper[domain->columns + domain->rows];
}

static void clear_queue(Domain *domain) {
    while (domain->queue.count)
        domain->queued[domain->queue.at[--domain->queue.count]] = false;
}

void domain_push(Domain *domain) {
    PUSH(domain->marks, (DomainMark){domain->trail.count, *cutoff_of(domain), domain->empty});
}

void domain_pop(Domain *domain) {
    assert(domain->marks.count > 0);
    DomainMark mark = domain->marks.at[--domain->marks.count];
    while (domain->trail.count > mark.trail) {
        DomainChange old = domain->trail.at[--domain->trail.count];
        domain->lower[old.variable] = old.lower;
        domain->upper[old.variable] = old.upper;
    }
    *cutoff_of(domain) = mark.cutoff;
    domain->empty = mark.empty;
    clear_queue(domain);
}

static void change(Domain *domain, int k, double lower, double upper) {
    PUSH(domain->trail, (DomainChange){k, domain->lower[k], domain->upper[k]});
    domain->lower[k] = lower;
    domain->upper[k] = upper;
}

// A row is woken only if the change brings its activity nearer to a side that it has.
void domain_tighten(Domain *domain, int column, double lower, double upper) {
    bool rises = lower > domain->lower[column], falls = upper < domain->upper[column];
    if (!rises && !falls)
        return;
    lower = greater(lower, domain->lower[column]);
    upper = lesser(upper, domain->upper[column]);
    if (lower > upper) {
        domain->empty = true;
        return;
    }
    change(domain, column, lower, upper);
    for (int u = domain->first_use[column]; u < domain->first_use[column + 1]; u++) {
        Term use = domain->uses[u];
        int k = domain->columns + use.variable;
        if (((use.coefficient > 0 ? rises : falls) && domain->upper[k] < INFINITY) ||
            ((use.coefficient > 0 ? falls : rises) && domain->lower[k] > -INFINITY))
            enqueue(domain, use.variable);
    }
}

void domain_follow(Domain *domain) {
    const double *lower = lp_lower(domain->relaxation->lp),
                 *upper = lp_upper(domain->relaxation->lp);
    const double *own_lower = domain->lower, *own_upper = domain->upper;
    for (int k = domain->columns + domain->rows - 1; k >= 0; k--) {
        if (lower[k] <= own_lower[k] && upper[k] >= own_upper[k])
            continue;
        if (k < domain->columns) {
            domain_tighten(domain, k, lower[k], upper[k]);
            continue;
        }
        change(domain, k, greater(lower[k], own_lower[k]), lesser(upper[k], own_upper[k]));
        enqueue(domain, k - domain->columns);
    }
    double cutoff = relaxation_cutoff(domain->relaxation);
    if (cutoff < *cutoff_of(domain)) {
        *cutoff_of(domain) = cutoff;
        enqueue(domain, domain->rows);
    }
}

void domain_imply(Domain *domain, int column, bool upper, double bound) {
    double sign = upper ? 1 : -1, step = domain->step[column];
    double near = sign * (upper ? domain->upper : domain->lower)[column];
    double far = sign * (upper ? domain->lower : domain->upper)[column];
    bound *= sign;
    if (!(fabs(bound) <= LARGEST_IMPLIED_BOUND))
        return;
    if (step > 0) {
        bound = step * floor(bound / step + ROUNDING_MARGIN);
    } else {
        double range = isfinite(far) ? near - far : 1 + fabs(bound);
        if (isfinite(near) && near - bound <= LEAST_GAIN * range + NEAR_BOUND)
            return;
    }
    domain_tighten(domain, column, upper ? -INFINITY : -bound, upper ? bound : INFINITY);
}

// For sign * terms <= limit.
static void propagate_side(Domain *domain, const TermList *terms, double sign, double limit) {
    const double *lower = domain->lower, *upper = domain->upper;
    double room = limit, magnitude = fabs(limit), widest = 0;
    int unbounded = -1;
    for (int t = 0; t < terms->count; t++) {
        int j = terms->at[t].variable;
        double coefficient = sign * terms->at[t].coefficient;
        double at_lower = coefficient * lower[j], at_upper = coefficient * upper[j];
        double least = lesser(at_lower, at_upper);
        if (least == -INFINITY) {
            if (unbounded >= 0)
                return;
            unbounded = t;
            continue;
        }
        room -= least;
        magnitude += fabs(least);
        widest = greater(widest, fabs(at_upper - at_lower));
    }
    room += PROPAGATION_SLACK + LP_ROW_ROUNDING * magnitude;
    if (unbounded >= 0) {
        double coefficient = sign * terms->at[unbounded].coefficient;
        domain_imply(domain, terms->at[unbounded].variable, coefficient > 0, room / coefficient);
        return;
    }
    domain->empty |= room < 0;
    for (int t = 0; t < terms->count && widest > room && !domain->empty; t++) {
        int j = terms->at[t].variable;
        double coefficient = sign * terms->at[t].coefficient;
        if (fabs(coefficient) * (upper[j] - lower[j]) > room)
            domain_imply(domain, j, coefficient > 0,
                         (coefficient > 0 ? lower : upper)[j] + room / coefficient);
    }
}

bool domain_propagate(Domain *domain) {
    int most = MOST_VISITS_PER_ROW * (domain->rows + 1);
    for (int q = 0; q < domain->queue.count && q < most && !domain->empty; q++) {
        int row = domain->queue.at[q], k = domain->columns + row, before = domain->trail.count;
        domain->queued[row] = false;
        if (domain->upper[k] < INFINITY)
            propagate_side(domain, terms_of(domain, row), 1, domain->upper[k]);
        if (domain->lower[k] > -INFINITY)
            propagate_side(domain, terms_of(domain, row), -1, -domain->lower[k]);
        domain->rests_on_cutoff |=
            row == domain->rows && (domain->empty || domain->trail.count > before);
    }
    clear_queue(domain);
    return !domain->empty;
}
