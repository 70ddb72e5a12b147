#include "lp/certificate.h"

#include <math.h>

// A vector step costs about as much as one sparse entry.
enum { DENSE_FROM_ONE_IN = 6 };

void certifier_init(Certifier *certifier, const LpData *data, const Kernel *kernel) {
    size_t rows = (size_t)data->rows.count, nonzeros = 0;
    int width = kernel_width(data->columns.count);
    *certifier = (Certifier){.data = data,
                             .kernel = kernel,
                             .width = width,
                             .row_costs = NEW(double, rows),
                             .column_costs = kernel_vector((size_t)width),
                             .factors = NEW(double, rows),
                             .used_rows = NEW(const double *, rows)};
    for (size_t i = 0; i < rows; i++)
        nonzeros += (size_t)data->rows.at[i].terms.count;
    if (nonzeros * DENSE_FROM_ONE_IN < rows * (size_t)width)
        return;
    certifier->dense = kernel_vector(rows * (size_t)width);
    for (int i = 0; i < data->rows.count; i++)
        certifier_row_changed(certifier, i);
}

void certifier_row_changed(Certifier *certifier, int row) {
    if (certifier->dense)
        lp_row_spread(&certifier->data->rows.at[row],
                      certifier->dense + (size_t)row * (size_t)certifier->width, certifier->width);
}

void certifier_free(Certifier *certifier) {
    free(certifier->dense);
    free(certifier->row_costs);
    free(certifier->column_costs);
    free(certifier->factors);
    free(certifier->used_rows);
}

static void add_term(Lagrangian *sum, double term) {
    sum->bound += term;
    sum->magnitude += fabs(term);
}

static void subtract_sparse(double *costs, const TermList *terms, double multiplier) {
    for (int t = 0; t < terms->count; t++)
        costs[terms->at[t].variable] -= multiplier * terms->at[t].coefficient;
}

// Adds the rows' terms, leaves the columns' reduced costs, and returns the multipliers' sum.
static double price_rows(Certifier *certifier, const LpState *state, double weight,
                         Lagrangian *sum) {
    const LpData *data = certifier->data;
    int columns = data->columns.count, used = 0;
    double total = 0;
    for (int j = 0; j < columns; j++)
        certifier->column_costs[j] = weight * state->cost[j];
    for (int i = 0; i < data->rows.count; i++) {
        double cost = certifier->row_costs[i];
        if (cost == 0 && weight * state->cost[columns + i] == 0)
            continue;
        double bound = cost > 0 ? state->lower[columns + i] : state->upper[columns + i];
        if (isinf(bound))
            cost = bound = 0;
        double multiplier = cost - weight * state->cost[columns + i];
        add_term(sum, cost * bound);
        if (multiplier == 0)
            continue;
        total += fabs(multiplier);
        if (!certifier->dense) {
            subtract_sparse(certifier->column_costs, &data->rows.at[i].terms, multiplier);
            continue;
        }
        certifier->used_rows[used] = certifier->dense + (size_t)i * (size_t)certifier->width;
        certifier->factors[used++] = -multiplier;
    }
    if (used)
        certifier->kernel->accumulate(certifier->column_costs, certifier->used_rows,
                                      certifier->factors, used, certifier->width);
    return total;
}

// By column: the sum of the sizes of the terms of its reduced cost. The caller frees it.
static double *term_sizes(const Certifier *certifier, const LpState *state, double weight) {
    const LpData *data = certifier->data;
    double *sizes = NEW(double, data->columns.count);
    for (int j = 0; j < data->columns.count; j++)
        sizes[j] = fabs(weight * state->cost[j]);
    for (int i = 0; i < data->rows.count; i++) {
        const TermList *terms = &data->rows.at[i].terms;
        double size =
            fabs(certifier->row_costs[i]) + fabs(weight * state->cost[data->columns.count + i]);
        for (int t = 0; size != 0 && t < terms->count; t++)
            sizes[terms->at[t].variable] += size * fabs(terms->at[t].coefficient);
    }
    return sizes;
}

// Exact for data that differ from the LP's by PROOF_CANCELLATION, entry by entry.
static Lagrangian strict_lagrangian(Certifier *certifier, const LpState *state, double weight) {
    Lagrangian sum = {0};
    price_rows(certifier, state, weight, &sum);
    double *sizes = term_sizes(certifier, state, weight);
    for (int j = 0; j < certifier->data->columns.count; j++) {
        double *cost = &certifier->column_costs[j];
        double at = *cost > 0 ? state->lower[j] : state->upper[j];
        bool cancelled = fabs(*cost) <= PROOF_CANCELLATION * sizes[j];
        at = cancelled ? clamp(state->value[j], state->lower[j], state->upper[j]) : at;
        sum.bound += *cost * at;
        sum.magnitude += sizes[j] * fabs(at);
        *cost = cancelled ? 0 : *cost;
    }
    free(sizes);
    certifier->last_noise = 0;
    return sum;
}

// A multiplier that should be 0 and is not can be a column's only term. False if there is none.
static bool drop_tiny_multipliers(Certifier *certifier) {
    double largest = 0, *costs = certifier->row_costs;
    bool dropped = false;
    for (int i = 0; i < certifier->data->rows.count; i++)
        largest = greater(largest, fabs(costs[i]));
    for (int i = 0; i < certifier->data->rows.count; i++)
        if (costs[i] != 0 && fabs(costs[i]) <= PROOF_ROUNDING * largest) {
            costs[i] = 0;
            dropped = true;
        }
    return dropped;
}

static Lagrangian lagrangian(Certifier *certifier, const LpState *state, double weight) {
    if (certifier->data->strict) {
        Lagrangian sum = strict_lagrangian(certifier, state, weight);
        bool again = !isfinite(sum.bound) && drop_tiny_multipliers(certifier);
        return again ? strict_lagrangian(certifier, state, weight) : sum;
    }
    Lagrangian sum = {0};
    certifier->last_noise = PROOF_ROUNDING * price_rows(certifier, state, weight, &sum);
    certifier->kernel->price_bounds(certifier->column_costs, state->lower, state->upper,
                                    state->value, certifier->data->columns.count,
                                    certifier->last_noise, &sum);
    return sum;
}

double certify_bound(Certifier *certifier, const LpState *state) {
    Lagrangian sum = lagrangian(certifier, state, 1);
    bool holds = sum.doubt <= PROOF_DUAL_FEASIBILITY && isfinite(sum.bound);
    return certifier->last_value = holds ? sum.bound - SUM_ROUNDING * sum.magnitude : -INFINITY;
}

bool certify_infeasible(Certifier *certifier, const LpState *state) {
    Lagrangian sum = lagrangian(certifier, state, 0);
    double margin = sum.bound - PROOF_LEAST_MARGIN - PROOF_ROUNDING * sum.magnitude;
    bool holds = margin > 0 && sum.doubt <= PROOF_DUAL_FEASIBILITY * sum.bound;
    certifier->last_value = holds ? margin : -INFINITY;
    return holds;
}

bool certify_values(const Certifier *certifier, const LpState *state) {
    const LpData *data = certifier->data;
    for (int i = 0; i < data->rows.count; i++) {
        const TermList *terms = &data->rows.at[i].terms;
        Lagrangian sum = {0};
        for (int t = 0; t < terms->count; t++)
            add_term(&sum, terms->at[t].coefficient * state->value[terms->at[t].variable]);
        double residual = fabs(sum.bound - state->value[data->columns.count + i]);
        if (!(residual <= LP_FEASIBILITY * (1 + 0.01 * sum.magnitude)))
            return false;
    }
    return true;
}
