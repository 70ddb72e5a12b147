// The leader's variables that no follower's row holds: fixed where nothing speaks against it, or
// solved for.
#include "base/tolerances_milp.h"
#include "presolve/rewriting.h"

#include <math.h>

enum { LONGEST_SUBSTITUTED_COLUMN = 20 };

void fix_unopposed(Rewriter *rewriter) {
    Problem *problem = rewriter->problem;
    bool *held[2] = {NEW(bool, problem->variables.count), NEW(bool, problem->variables.count)};
    for (int i = 0; i < problem->rows.count; i++) {
        const Row *row = &problem->rows.at[i];
        for (int t = 0; t < row->terms.count; t++) {
            Term term = row->terms.at[t];
            held[term.coefficient < 0][term.variable] |=
                row->level == FOLLOWER || isfinite(row->lower);
            held[term.coefficient > 0][term.variable] |=
                row->level == FOLLOWER || isfinite(row->upper);
        }
    }
    for (int j = 0; j < problem->variables.count; j++) {
        Variable *variable = &problem->variables.at[j];
        double cost = problem->objective.sense * variable->cost[LEADER];
        for (int up = 0; up < 2 && variable->level == LEADER && variable->lower < variable->upper;
             up++) {
            double end = *bound_of(variable, up);
            if (held[up][j] || (up ? cost > 0 : cost < 0) || !(fabs(end) < LARGEST_IMPLIED_BOUND) ||
                (variable->integer && end != floor(end)))
                continue;
            variable->lower = variable->upper = end;
            rewriter->changes++;
        }
    }
    free(held[0]);
    free(held[1]);
}

typedef LIST(int) Rows;

typedef struct {
    Rewriter *rewriter;
    Rows *rows;   // by variable; may list a row that has lost it
    bool *barred; // by variable
    int *place;   // by variable: scratch, all 0
} Substituter;

static double coefficient_in(const Row *row, int j) {
    for (int t = 0; t < row->terms.count; t++)
        if (row->terms.at[t].variable == j)
            return row->terms.at[t].coefficient;
    return 0;
}

// value - factor * other; an infinite value stays.
static bool subtract(double *value, DecimalSum factor, double other) {
    return isinf(*value) ||
           is_exact(sum_minus(sum_stated(*value), sum_times(factor, sum_stated(other))), value);
}

// The row less the multiple of the equation that takes the pivot's variable out of it.
static bool combine(const Substituter *substituter, const Row *row, const Row *equation, Term pivot,
                    Row *result) {
    DecimalSum factor =
        sum_over(sum_stated(coefficient_in(row, pivot.variable)), sum_stated(pivot.coefficient));
    TermList terms = {COPY(Term, row->terms.at, row->terms.count), row->terms.count,
                      row->terms.count};
    *result = (Row){.lower = row->lower, .upper = row->upper};
    bool exact = subtract(&result->lower, factor, equation->lower) &&
                 subtract(&result->upper, factor, equation->lower);
    for (int t = 0; t < terms.count; t++)
        substituter->place[terms.at[t].variable] = t + 1;
    for (int t = 0; t < equation->terms.count && exact; t++) {
        Term term = equation->terms.at[t];
        int place = substituter->place[term.variable];
        if (!place)
            PUSH(terms, (Term){term.variable, 0});
        exact = subtract(&terms.at[(place ? place : terms.count) - 1].coefficient, factor,
                         term.coefficient);
    }
    for (int t = 0; t < terms.count; t++) {
        substituter->place[terms.at[t].variable] = 0;
        if (terms.at[t].coefficient != 0 && terms.at[t].variable != pivot.variable)
            PUSH(result->terms, terms.at[t]);
    }
    free(terms.at);
    return exact;
}

// With `commit` false it only says whether the new costs would be exact.
static bool move_cost(Problem *problem, const Row *equation, Term pivot, bool commit) {
    double own = problem->variables.at[pivot.variable].cost[LEADER],
           constant = problem->objective.constant;
    DecimalSum factor = sum_over(sum_stated(own), sum_stated(pivot.coefficient));
    bool exact = own == 0 || subtract(&constant, factor, -equation->lower);
    for (int t = 0; t < equation->terms.count && own != 0 && exact; t++) {
        double *cost = &problem->variables.at[equation->terms.at[t].variable].cost[LEADER],
               moved = *cost;
        exact = subtract(&moved, factor, equation->terms.at[t].coefficient);
        *cost = commit ? moved : *cost;
    }
    problem->objective.constant = commit ? constant : problem->objective.constant;
    return exact;
}

// What is left of the equation says that the variable is within its bounds.
static bool sides_without(const Problem *problem, const Row *equation, Term pivot, double *sides) {
    bool exact = true;
    for (int upper = 0; upper < 2 && exact; upper++) {
        double end =
            *bound_of(&problem->variables.at[pivot.variable], (pivot.coefficient > 0) != upper);
        sides[upper] = isinf(end) ? (upper ? INFINITY : -INFINITY) : equation->lower;
        exact = subtract(&sides[upper], sum_stated(pivot.coefficient), end);
    }
    return exact;
}

static void retire(Substituter *substituter, Row *equation, Term pivot, const double *sides) {
    Reduction *reduction = substituter->rewriter->reduction;
    Substitution record = {
        {reduction->origin[pivot.variable], pivot.coefficient}, {0}, equation->lower};
    int kept = 0;
    for (int t = 0; t < equation->terms.count; t++) {
        Term term = equation->terms.at[t];
        if (term.variable == pivot.variable)
            continue;
        PUSH(record.others, (Term){reduction->origin[term.variable], term.coefficient});
        equation->terms.at[kept++] = term;
    }
    PUSH(reduction->substitutions, record);
    equation->terms.count = kept;
    equation->lower = sides[0];
    equation->upper = sides[1];
    Variable *variable = &reduction->reduced->variables.at[pivot.variable];
    variable->lower = variable->upper = 0;
    substituter->rewriter->changes++;
}

static void replace_row(Substituter *substituter, int i, const Row *equation, Row *result) {
    Row *row = &substituter->rewriter->problem->rows.at[i];
    for (int t = 0; t < equation->terms.count; t++) {
        Rows *rows = &substituter->rows[equation->terms.at[t].variable];
        int r = 0;
        while (r < rows->count && rows->at[r] != i)
            r++;
        if (r == rows->count)
            PUSH(*rows, i);
    }
    TermList old = row->terms;
    row->terms = result->terms;
    row->lower = result->lower;
    row->upper = result->upper;
    result->terms = old;
}

static bool substitute(Substituter *substituter, int e, Term pivot) {
    Problem *problem = substituter->rewriter->problem;
    Row *equation = &problem->rows.at[e], results[LONGEST_SUBSTITUTED_COLUMN] = {{0}};
    const Rows *rows = &substituter->rows[pivot.variable];
    double sides[2];
    bool exact = sides_without(problem, equation, pivot, sides) &&
                 move_cost(problem, equation, pivot, false);
    for (int r = 0; r < rows->count && exact; r++)
        exact = rows->at[r] == e ||
                combine(substituter, &problem->rows.at[rows->at[r]], equation, pivot, &results[r]);
    for (int r = 0; r < rows->count; r++) {
        if (exact && rows->at[r] != e)
            replace_row(substituter, rows->at[r], equation, &results[r]);
        free(results[r].terms.at);
    }
    if (exact) {
        move_cost(problem, equation, pivot, true);
        retire(substituter, equation, pivot, sides);
    }
    return exact;
}

// It must not add to the nonzeros. The equation goes too if the variable is free.
static bool may_substitute(const Substituter *substituter, const Row *equation, Term pivot,
                           double largest) {
    const Variable *variable = &substituter->rewriter->problem->variables.at[pivot.variable];
    int uses = substituter->rows[pivot.variable].count, length = equation->terms.count;
    bool is_free = isinf(variable->lower) && isinf(variable->upper);
    return !substituter->barred[pivot.variable] && variable->lower < variable->upper &&
           uses <= LONGEST_SUBSTITUTED_COLUMN &&
           LARGEST_SUBSTITUTION_RATIO * fabs(pivot.coefficient) >= largest &&
           (uses == 1 || length == 2 || (is_free && (uses - 1) * (length - 2) <= length));
}

static void try_equation(Substituter *substituter, int e) {
    const Row *equation = &substituter->rewriter->problem->rows.at[e];
    double largest = 0;
    for (int t = 0; t < equation->terms.count; t++)
        largest = fmax(largest, fabs(equation->terms.at[t].coefficient));
    for (int t = equation->terms.count - 1; t >= 0; t--)
        if (may_substitute(substituter, equation, equation->terms.at[t], largest) &&
            substitute(substituter, e, equation->terms.at[t]))
            return;
}

void substitute_equations(Rewriter *rewriter) {
    const Problem *problem = rewriter->problem;
    int variables = problem->variables.count;
    Substituter substituter = {rewriter, NEW(Rows, variables), NEW(bool, variables),
                               NEW(int, variables)};
    for (int j = 0; j < variables; j++)
        substituter.barred[j] =
            problem->variables.at[j].integer || problem->variables.at[j].level != LEADER;
    for (int i = 0; i < problem->rows.count; i++)
        for (int t = 0; t < problem->rows.at[i].terms.count; t++) {
            int j = problem->rows.at[i].terms.at[t].variable;
            substituter.barred[j] |= problem->rows.at[i].level != LEADER;
            PUSH(substituter.rows[j], i);
        }
    for (int i = 0; i < problem->rows.count; i++)
        if (problem->rows.at[i].level == LEADER &&
            problem->rows.at[i].lower == problem->rows.at[i].upper)
            try_equation(&substituter, i);
    for (int j = 0; j < variables; j++)
        free(substituter.rows[j].at);
    free(substituter.rows);
    free(substituter.barred);
    free(substituter.place);
}
