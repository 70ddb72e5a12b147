#include "formulation/integer/narrow.h"

enum { WIDEST = 10000 };

// The variable's range, if a row with finite least terms narrows it.
static void narrow_by_side(const Problem *problem, const Row *row, double sign, double *width) {
    double room = sign > 0 ? row->upper : -row->lower;
    for (int t = 0; t < row->terms.count; t++) {
        const Variable *variable = &problem->variables.at[row->terms.at[t].variable];
        double coefficient = sign * row->terms.at[t].coefficient;
        room -= coefficient * (coefficient > 0 ? variable->lower : variable->upper);
    }
    for (int t = 0; t < row->terms.count; t++) {
        Term term = row->terms.at[t];
        width[term.variable] = fmin(width[term.variable], room / fabs(term.coefficient));
    }
}

void branch_on_variables_if_narrow(Search *search) {
    const Problem *problem = search->relaxation->problem;
    double *width = NEW(double, problem->variables.count);
    for (int j = 0; j < problem->variables.count; j++)
        width[j] = problem->variables.at[j].upper - problem->variables.at[j].lower;
    for (int i = 0; i < problem->rows.count; i++) {
        narrow_by_side(problem, &problem->rows.at[i], 1, width);
        narrow_by_side(problem, &problem->rows.at[i], -1, width);
    }
    bool narrow = true;
    for (int j = 0; j < problem->variables.count; j++)
        narrow = narrow && (!problem->variables.at[j].integer || width[j] <= WIDEST);
    free(width);
    if (narrow)
        search->next_lattice_try = INT64_MAX;
}
