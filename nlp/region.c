#include "nlp/region.h"

#include "base/numeric.h"
#include "base/tolerances.h"

#include <math.h>

// Scaled equations in reduced row echelon form.
typedef struct {
    int width;
    LIST(double *) rows;
    int *row_of; // by variable: the equation solved for it, or -1
} Echelon;

static void subtract_multiple(double *row, const double *other, int pivot, int width) {
    double factor = row[pivot];
    for (int j = 0; factor != 0 && j < width; j++)
        row[j] -= factor * other[j];
}

static int largest_entry(const double *row, int width) {
    int best = 0;
    for (int j = 1; j < width; j++)
        best = fabs(row[j]) > fabs(row[best]) ? j : best;
    return best;
}

// Takes over the row.
static void add_equation(Echelon *echelon, double *row) {
    int width = echelon->width;
    double size = fabs(row[largest_entry(row, width)]);
    for (int j = 0; j < width; j++)
        if (echelon->row_of[j] >= 0)
            subtract_multiple(row, echelon->rows.at[echelon->row_of[j]], j, width);
    int pivot = largest_entry(row, width);
    double entry = row[pivot];
    if (fabs(entry) <= NLP_REGION_TOLERANCE * size) {
        free(row);
        return;
    }
    for (int j = 0; j < width; j++)
        row[j] /= entry;
    for (int r = 0; r < echelon->rows.count; r++)
        subtract_multiple(echelon->rows.at[r], row, pivot, width);
    echelon->row_of[pivot] = echelon->rows.count;
    PUSH(echelon->rows, row);
}

static bool is_equation(const Problem *problem, Limits limits, int row) {
    int k = problem->variables.count + row;
    return !problem->rows.at[row].nonlinear.count && limits.lower[k] >= limits.upper[k];
}

static Echelon solve_equations(const Problem *problem, Limits limits, const double *scale) {
    int variables = problem->variables.count;
    Echelon echelon = {.width = variables, .row_of = NEW(int, variables)};
    for (int j = 0; j < variables; j++)
        echelon.row_of[j] = -1;
    for (int i = 0; i < problem->rows.count && variables; i++) {
        if (!is_equation(problem, limits, i))
            continue;
        const TermList *terms = &problem->rows.at[i].terms;
        double *row = NEW(double, variables);
        for (int t = 0; t < terms->count; t++) {
            int j = terms->at[t].variable;
            row[j] = limits.lower[j] < limits.upper[j] ? terms->at[t].coefficient * scale[j] : 0;
        }
        add_equation(&echelon, row);
    }
    return echelon;
}

static double *basis_row(const Region *region, int variable) {
    return region->basis + (size_t)variable * (size_t)region->dimension;
}

static void fill_basis(Region *region, const Echelon *echelon, Limits limits, const double *scale) {
    for (int j = 0, d = 0; j < region->variables; j++) {
        if (echelon->row_of[j] >= 0 || limits.lower[j] >= limits.upper[j])
            continue;
        basis_row(region, j)[d] = scale[j];
        region->variable_of[d] = j;
        region->lower[d] = lesser(limits.lower[j] - region->origin[j], 0) / scale[j];
        region->upper[d] = greater(limits.upper[j] - region->origin[j], 0) / scale[j];
        for (int k = 0; k < region->variables; k++) {
            double entry = echelon->row_of[k] < 0 || !echelon->rows.at
                               ? 0
                               : echelon->rows.at[echelon->row_of[k]][j];
            if (fabs(entry) > NLP_REGION_TOLERANCE / 1000)
                basis_row(region, k)[d] = -entry * scale[k];
        }
        d++;
    }
}

// Adds lower <= terms <= upper, unless no step can change the terms' value.
static void add_range(Region *region, const TermList *terms, double lower, double upper,
                      const double *scale) {
    double *normal = NEW(double, region->dimension + 1), size = 0;
    for (int t = 0; t < terms->count; t++) {
        size = greater(size, fabs(terms->at[t].coefficient) * scale[terms->at[t].variable]);
        for (int d = 0; d < region->dimension; d++)
            normal[d] += terms->at[t].coefficient * basis_row(region, terms->at[t].variable)[d];
    }
    double length = fabs(normal[largest_entry(normal, region->dimension)]);
    double value = terms_value(terms, region->origin);
    for (int side = -1; side <= 1 && length > NLP_REGION_TOLERANCE * size; side += 2) {
        double room = side > 0 ? upper - value : value - lower;
        if (isinf(room))
            continue;
        PUSH(region->levels, greater(room, 0) / length);
        for (int d = 0; d < region->dimension; d++)
            PUSH(region->normals, side * normal[d] / length);
    }
    free(normal);
}

bool region_init(Region *region, const Problem *problem, Limits limits, const double *origin,
                 const double *scale, int most_dimensions) {
    int variables = problem->variables.count, dimension = 0, equations = 0;
    for (int j = 0; j < variables; j++)
        dimension += limits.lower[j] < limits.upper[j];
    for (int i = 0; i < problem->rows.count; i++)
        equations += is_equation(problem, limits, i);
    if (dimension > most_dimensions + lesser(equations, most_dimensions))
        return false;
    Echelon echelon = solve_equations(problem, limits, scale);
    dimension -= echelon.rows.count;
    *region = (Region){.variables = variables,
                       .dimension = dimension,
                       .origin = COPY(double, origin, variables),
                       .basis = NEW(double, (size_t)variables *(size_t)dimension),
                       .lower = NEW(double, dimension),
                       .upper = NEW(double, dimension),
                       .variable_of = NEW(int, dimension)};
    fill_basis(region, &echelon, limits, scale);
    for (int j = 0; j < variables; j++)
        if (echelon.row_of[j] >= 0)
            add_range(region, &(TermList){&(Term){j, 1}, 1, 1}, limits.lower[j], limits.upper[j],
                      scale);
    for (int i = 0; i < problem->rows.count; i++)
        if (!problem->rows.at[i].nonlinear.count && !is_equation(problem, limits, i))
            add_range(region, &problem->rows.at[i].terms, limits.lower[variables + i],
                      limits.upper[variables + i], scale);
    for (int r = 0; r < echelon.rows.count; r++)
        free(echelon.rows.at[r]);
    free(echelon.rows.at);
    free(echelon.row_of);
    return true;
}

void region_free(Region *region) {
    free(region->origin);
    free(region->basis);
    free(region->lower);
    free(region->upper);
    free(region->variable_of);
    free(region->normals.at);
    free(region->levels.at);
}

void region_point(const Region *region, const double *step, double *point) {
    for (int j = 0; j < region->variables; j++) {
        double move = 0;
        for (int d = 0; d < region->dimension; d++)
            move += basis_row(region, j)[d] * step[d];
        point[j] = region->origin[j] + move;
    }
}

void region_pull_back(const Region *region, const double *gradient, double *reduced) {
    for (int d = 0; d < region->dimension; d++)
        reduced[d] = 0;
    for (int j = 0; j < region->variables; j++)
        for (int d = 0; gradient[j] != 0 && d < region->dimension; d++)
            reduced[d] += gradient[j] * basis_row(region, j)[d];
}
