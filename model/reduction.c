// Only what leaves the follower's own problem the same for every x is done here. So a bound on y
// that follows from the leader's rows never becomes a bound of y.
#include "model/reduction.h"

#include "base/numeric.h"

#include <math.h>

enum { MOST_PASSES = 10 };

typedef struct {
    const Problem *problem;
    double *lower, *upper, *fixed; // by variable
    bool *dropped;                 // by row
    bool changed;
} Presolve;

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

static bool is_open(const Presolve *presolve, int j) {
    return isnan(presolve->fixed[j]);
}

static void fix(Presolve *presolve, int j, double value) {
    presolve->fixed[j] = presolve->lower[j] = presolve->upper[j] = value;
    presolve->changed = true;
}

// A row is left alone where rounding could make its bound cross the other, or an integer's slip.
static bool becomes_bound(Presolve *presolve, const Row *row, Term term, double rest) {
    const Variable *variable = &presolve->problem->variables.at[term.variable];
    if (variable->integer || (variable->level == FOLLOWER && row->level == LEADER))
        return false;
    double first = (row->lower - rest) / term.coefficient,
           second = (row->upper - rest) / term.coefficient;
    double lower = greater(presolve->lower[term.variable], term.coefficient > 0 ? first : second);
    double upper = lesser(presolve->upper[term.variable], term.coefficient > 0 ? second : first);
    if (lower > upper || lower == INFINITY || upper == -INFINITY)
        return false;
    presolve->lower[term.variable] = lower;
    presolve->upper[term.variable] = upper;
    return true;
}

static bool can_drop(Presolve *presolve, const Row *row) {
    double least = 0, most = 0, rest = 0;
    int open = 0;
    Term last = {0};
    for (int t = 0; t < row->terms.count; t++) {
        Term term = row->terms.at[t];
        double at_lower = term.coefficient * presolve->lower[term.variable];
        double at_upper = term.coefficient * presolve->upper[term.variable];
        least += lesser(at_lower, at_upper);
        most += greater(at_lower, at_upper);
        if (is_open(presolve, term.variable)) {
            open++;
            last = term;
        } else {
            rest += at_lower;
        }
    }
    return (least >= row->lower && most <= row->upper) ||
           (open == 1 && becomes_bound(presolve, row, last, rest));
}

// If the follower prefers y_j low and none of its rows minds, every response has it at its bound.
static void fix_monotone(Presolve *presolve) {
    const Problem *problem = presolve->problem;
    bool *held = NEW(bool, problem->variables.count);
    Sense sense = problem->objective[FOLLOWER].sense;
    for (int i = 0; i < problem->rows.count; i++) {
        const Row *row = &problem->rows.at[i];
        for (int t = 0; row->level == FOLLOWER && !presolve->dropped[i] && t < row->terms.count;
             t++) {
            Term term = row->terms.at[t];
            bool activity_falls = (sense * problem->variables.at[term.variable].cost[FOLLOWER] >
                                   0) == (term.coefficient > 0);
            held[term.variable] |= isfinite(activity_falls ? row->lower : row->upper);
        }
    }
    for (int j = 0; j < problem->variables.count; j++) {
        const Variable *variable = &problem->variables.at[j];
        double cost = sense * variable->cost[FOLLOWER],
               bound = cost > 0 ? presolve->lower[j] : presolve->upper[j];
        bool pinned = presolve->lower[j] == presolve->upper[j] &&
                      (!variable->integer || bound == floor(bound));
        bool monotone = variable->level == FOLLOWER && cost != 0 && !held[j] &&
                        presolve->lower[j] <= presolve->upper[j];
        if (is_open(presolve, j) && isfinite(bound) && (pinned || monotone))
            fix(presolve, j, bound);
    }
    free(held);
}

static Row part_of_row(const Row *row, const double *fixed, const int *place) {
    Row part = {.name = mem_string(row->name), .level = row->level, .line = row->line};
    long double rest = 0;
    for (int t = 0; t < row->terms.count; t++) {
        Term term = row->terms.at[t];
        if (place[term.variable] >= 0)
            PUSH(part.terms, (Term){place[term.variable], term.coefficient});
        else
            rest += (long double)term.coefficient * fixed[term.variable];
    }
    // What is left of a bound after cancellation is rounding.
    part.lower = fabsl(row->lower - rest) <= 1e-15L * fabsl(rest) ? 0 : (double)(row->lower - rest);
    part.upper = fabsl(row->upper - rest) <= 1e-15L * fabsl(rest) ? 0 : (double)(row->upper - rest);
    return part;
}

Problem *problem_part(const Problem *problem, const int *variables, int variable_count,
                      const int *rows, int row_count, const double *fixed, int *place) {
    Problem *part = problem_new(problem->path);
    part->name = mem_string(problem->name);
    for (Level level = LEADER; level < LEVEL_COUNT; level++)
        part->objective[level].sense = problem->objective[level].sense;
    for (int v = 0; v < variable_count; v++) {
        Variable variable = problem->variables.at[variables[v]];
        variable.name = mem_string(variable.name);
        PUSH(part->variables, variable);
        place[variables[v]] = v;
    }
    for (int r = 0; r < row_count; r++)
        PUSH(part->rows, part_of_row(&problem->rows.at[rows[r]], fixed, place));
    for (int v = 0; v < variable_count; v++)
        place[variables[v]] = -1;
    return part;
}

static Reduction *collect(const Presolve *presolve, double slack) {
    const Problem *problem = presolve->problem;
    Reduction *reduction = NEW(Reduction, 1);
    int *origin = NEW(int, problem->variables.count), *place = NEW(int, problem->variables.count);
    int *rows = NEW(int, problem->rows.count), variable_count = 0, row_count = 0;
    long double constant =
        problem->objective[LEADER].constant - problem->objective[LEADER].sense * slack;
    for (int j = 0; j < problem->variables.count; j++) {
        place[j] = -1;
        if (is_open(presolve, j))
            origin[variable_count++] = j;
        else
            constant += (long double)problem->variables.at[j].cost[LEADER] * presolve->fixed[j];
    }
    for (int i = 0; i < problem->rows.count; i++)
        if (!presolve->dropped[i])
            rows[row_count++] = i;
    *reduction = (Reduction){
        problem_part(problem, origin, variable_count, rows, row_count, presolve->fixed, place),
        origin, presolve->fixed};
    reduction->reduced->objective[LEADER].constant = (double)constant;
    for (int v = 0; v < variable_count; v++) {
        reduction->reduced->variables.at[v].lower = presolve->lower[origin[v]];
        reduction->reduced->variables.at[v].upper = presolve->upper[origin[v]];
    }
    free(place);
    free(rows);
    return reduction;
}

// A settled block's rows were verified with it, and are not tested again without a tolerance.
static void settle(Presolve *presolve, const double *values) {
    const Problem *problem = presolve->problem;
    for (int j = 0; j < problem->variables.count; j++)
        if (!isnan(values[j]))
            fix(presolve, j, values[j]);
    for (int i = 0; i < problem->rows.count; i++) {
        const TermList *terms = &problem->rows.at[i].terms;
        presolve->dropped[i] = terms->count && !isnan(values[terms->at[0].variable]);
    }
}

Reduction *reduction_new(const Problem *problem, const Settled *settled) {
    int variables = problem->variables.count;
    Presolve presolve = {problem,
                         NEW(double, variables),
                         NEW(double, variables),
                         NEW(double, variables),
                         NEW(bool, problem->rows.count),
                         true};
    for (int j = 0; j < variables; j++) {
        presolve.lower[j] = problem->variables.at[j].lower;
        presolve.upper[j] = problem->variables.at[j].upper;
        presolve.fixed[j] = NAN;
    }
    if (settled->values)
        settle(&presolve, settled->values);
    for (int pass = 0; pass < MOST_PASSES && presolve.changed; pass++) {
        presolve.changed = false;
        for (int i = 0; i < problem->rows.count; i++)
            if (!presolve.dropped[i] && can_drop(&presolve, &problem->rows.at[i]))
                presolve.changed = presolve.dropped[i] = true;
        fix_monotone(&presolve);
    }
    Reduction *reduction = collect(&presolve, settled->slack);
    free(presolve.lower);
    free(presolve.upper);
    free(presolve.dropped);
    return reduction;
}

void reduction_free(Reduction *reduction) {
    if (!reduction)
        return;
    problem_free(reduction->reduced);
    free(reduction->origin);
    free(reduction->fixed);
    free(reduction);
}

double *reduction_expand(const Reduction *reduction, const Problem *problem, const double *values,
                         bool is_ray) {
    int count = problem->variables.count;
    if (!reduction)
        return COPY(double, values, count);
    double *whole = is_ray ? NEW(double, count) : COPY(double, reduction->fixed, count);
    for (int v = 0; v < reduction->reduced->variables.count; v++)
        whole[reduction->origin[v]] = values[v];
    return whole;
}

double *reduction_restrict(const Reduction *reduction, const Problem *problem,
                           const double *values) {
    double *part = COPY(double, values, problem->variables.count);
    for (int v = 0; reduction && v < reduction->reduced->variables.count; v++)
        part[v] = values[reduction->origin[v]];
    return part;
}
