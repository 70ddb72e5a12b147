#include "presolve/reduction.h"

#include "base/tolerances.h"
#include "presolve/elimination.h"
#include "presolve/plain_form.h"
#include "presolve/rewriting.h"

#include <assert.h>
#include <math.h>

enum { MOST_ROUNDS = 5 };

void settled_pack(const Settled *settled, const Problem *problem, Bytes *bytes) {
    bytes_put_int(bytes, settled->values != NULL);
    if (!settled->values)
        return;
    bytes_put_doubles(bytes, settled->values, problem->variables.count);
    bytes_put_double(bytes, settled->slack);
}

Settled settled_unpack(ByteReader *reader, const Problem *problem) {
    if (!bytes_get_int(reader))
        return (Settled){0};
    double *values = bytes_get_doubles(reader, problem->variables.count);
    return (Settled){values, bytes_get_double(reader)};
}

// Makes `next`, a reduction of the reduced problem, a part of this one.
static void append(Reduction *reduction, Reduction *next) {
    for (int v = 0; v < reduction->reduced->variables.count; v++)
        reduction->fixed[reduction->origin[v]] = next->fixed[v];
    for (int v = 0; v < next->reduced->variables.count; v++)
        reduction->origin[v] = reduction->origin[next->origin[v]];
    Problem *before = reduction->reduced;
    reduction->reduced = next->reduced;
    next->reduced = before;
    reduction_free(next);
}

// Rewriting pays where there is a tree on integer variables.
static Reduction *reduce_linear(const Problem *problem, const Settled *settled) {
    Reduction *reduction = eliminate(problem, settled);
    for (int round = 0;
         round < MOST_ROUNDS && problem_size(reduction->reduced).integers && rewrite(reduction);
         round++)
        append(reduction, eliminate(reduction->reduced, &(Settled){0}));
    return reduction;
}

Reduction *reduction_new(const Problem *problem, const Settled *settled) {
    if (!has_plain_form(problem))
        return reduce_linear(problem, settled);
    assert(!settled->values);
    Indices factors = {0};
    Problem *lifted = plain_form(problem, &factors);
    Reduction *reduction = reduce_linear(lifted, settled);
    reduction->factors = factors;
    problem_free(lifted);
    return reduction;
}

void reduction_free(Reduction *reduction) {
    if (!reduction)
        return;
    problem_free(reduction->reduced);
    free(reduction->origin);
    free(reduction->fixed);
    free(reduction->factors.at);
    for (int s = 0; s < reduction->substitutions.count; s++)
        free(reduction->substitutions.at[s].others.at);
    free(reduction->substitutions.at);
    free(reduction);
}

// A value that is only the rounding of its terms is 0.
static double substituted_value(const Substitution *substitution, const double *whole,
                                bool is_ray) {
    double value = is_ray ? 0 : substitution->side, magnitude = fabs(value);
    for (int t = 0; t < substitution->others.count; t++) {
        Term term = substitution->others.at[t];
        value -= term.coefficient * whole[term.variable];
        magnitude += fabs(term.coefficient * whole[term.variable]);
    }
    return fabs(value) <= SUM_ROUNDING * magnitude ? 0 : value / substitution->own.coefficient;
}

double *reduction_expand(const Reduction *reduction, const Problem *problem, const double *values,
                         bool is_ray) {
    int count = problem->variables.count;
    if (!reduction)
        return COPY(double, values, count);
    count += reduction->factors.count / 2;
    double *whole = is_ray ? NEW(double, count) : COPY(double, reduction->fixed, count);
    for (int v = 0; v < reduction->reduced->variables.count; v++)
        whole[reduction->origin[v]] = values[v];
    for (int s = reduction->substitutions.count - 1; s >= 0; s--) {
        const Substitution *substitution = &reduction->substitutions.at[s];
        whole[substitution->own.variable] = substituted_value(substitution, whole, is_ray);
    }
    return whole;
}

double *reduction_restrict(const Reduction *reduction, const Problem *problem,
                           const double *values) {
    int count = problem->variables.count;
    if (!reduction)
        return COPY(double, values, count);
    double *part = NEW(double, count + reduction->factors.count / 2);
    for (int v = 0; v < reduction->reduced->variables.count; v++) {
        int j = reduction->origin[v], pair = 2 * (j - count);
        const int *factors = reduction->factors.at;
        part[v] = j < count ? values[j] : values[factors[pair]] * values[factors[pair + 1]];
    }
    return part;
}
