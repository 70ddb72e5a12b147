#include "relaxation/objective_step.h"

#include "presolve/divisor.h"

#include <math.h>

static bool is_whole(double value) {
    return value == floor(value);
}

static bool is_continuous(const Problem *problem, Term term) {
    return !problem->variables.at[term.variable].integer;
}

// Whether fixing the integer variables leaves whole sides and bounds, and entries of 1 and -1.
// Counts the rows of each continuous variable.
static bool has_unit_entries(const Problem *problem, int *uses) {
    for (int j = 0; j < problem->variables.count; j++) {
        const Variable *variable = &problem->variables.at[j];
        if (!variable->integer && !(is_whole(variable->lower) && is_whole(variable->upper)))
            return false;
    }
    for (int i = 0; i < problem->rows.count; i++) {
        const Row *row = &problem->rows.at[i];
        bool whole = is_whole(row->lower) && is_whole(row->upper), mixed = false;
        for (int t = 0; t < row->terms.count; t++) {
            Term term = row->terms.at[t];
            bool continuous = is_continuous(problem, term);
            whole &= continuous ? fabs(term.coefficient) == 1 : is_whole(term.coefficient);
            mixed |= continuous;
            uses[term.variable] += continuous;
        }
        if (mixed && !whole)
            return false;
    }
    return true;
}

// Potentials: a row has at most one 1 and one -1, besides variables that are in no other row.
static bool rows_are_arcs(const Problem *problem, const int *uses) {
    for (int i = 0; i < problem->rows.count; i++) {
        const TermList *terms = &problem->rows.at[i].terms;
        int ends[2] = {0, 0};
        for (int t = 0; t < terms->count; t++)
            if (uses[terms->at[t].variable] > 1 && ends[terms->at[t].coefficient > 0]++)
                return false;
    }
    return true;
}

// Flows: a column has at most one 1 and one -1, besides rows with no other continuous variable.
static bool columns_are_arcs(const Problem *problem) {
    int *ends = NEW(int, 2 * problem->variables.count);
    bool arcs = true;
    for (int i = 0; i < problem->rows.count && arcs; i++) {
        const TermList *terms = &problem->rows.at[i].terms;
        int continuous = 0;
        for (int t = 0; t < terms->count; t++)
            continuous += is_continuous(problem, terms->at[t]);
        for (int t = 0; t < terms->count && continuous > 1; t++)
            if (is_continuous(problem, terms->at[t]))
                arcs &= !ends[2 * terms->at[t].variable + (terms->at[t].coefficient > 0)]++;
    }
    free(ends);
    return arcs;
}

// The matrix of a network is totally unimodular.
static bool vertices_are_whole(const Problem *problem) {
    int *uses = NEW(int, problem->variables.count);
    bool whole = has_unit_entries(problem, uses) &&
                 (rows_are_arcs(problem, uses) || columns_are_arcs(problem));
    free(uses);
    return whole;
}

double objective_step(const Problem *problem, bool at_vertices) {
    Divisor divisor = {0};
    bool continuous = false;
    for (int j = 0; j < problem->variables.count; j++) {
        const Variable *variable = &problem->variables.at[j];
        divisor_add(&divisor, variable->cost[LEADER]);
        continuous |= !variable->integer && variable->cost[LEADER] != 0;
    }
    return !continuous || (at_vertices && vertices_are_whole(problem)) ? divisor_value(divisor) : 0;
}
