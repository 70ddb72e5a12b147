#include "relaxation/witness.h"

#include <stdio.h>

void witness_init(Relaxation *relaxation) {
    const Problem *problem = relaxation->problem;
    const PointHooks *hooks = &relaxation->hooks;
    const double *known = relaxation->host->known_optimum;
    if (!known || (hooks->offer && !hooks->lift))
        return;
    double *point = hooks->lift ? hooks->lift(hooks->self, known)
                                : COPY(double, known, problem->variables.count);
    double *values = relaxation->witness = NEW(double, relaxation->columns);
    for (int j = 0; j < problem->variables.count; j++)
        values[j] = point[j] / relaxation->unit[j];
    for (int k = 0; k < relaxation->curves.count; k++) {
        const Curve *curve = &relaxation->curves.at[k];
        const LpRow *definition = &lp_data(relaxation->lp)->rows.at[curve->first_row - 1];
        double own = definition->terms.at[definition->terms.count - 1].coefficient;
        values[curve->base] = (definition->lower - terms_value(&definition->terms, values)) / own;
        values[curve->height] = values[curve->base] * values[curve->base];
    }
    relaxation->witness_value =
        problem->objective.sense * problem_objective(problem, LEADER, point);
    free(point);
}

static double value_of(const Relaxation *relaxation, int variable) {
    int row = variable - relaxation->columns;
    return row < 0 ? relaxation->witness[variable]
                   : terms_value(&lp_data(relaxation->lp)->rows.at[row].terms, relaxation->witness);
}

static bool is_within(double value, double lower, double upper) {
    double allowed = WITNESS_TOLERANCE * (1 + fabs(value));
    return value >= lower - allowed && value <= upper + allowed;
}

static bool meets(const Relaxation *relaxation, Decision decision) {
    if (decides_inequality(decision)) {
        const Slack *slack = &relaxation->inequalities.at[decision.index];
        return is_within(value_of(relaxation, slack->variable), slack->bound, slack->bound) ==
               (decision.kind == DECIDE_TIGHT);
    }
    TermList column = {&(Term){decision.index, 1}, 1, 1};
    const TermList *terms =
        decides_column(decision) ? &column : &relaxation->forms.at[decision.index];
    double value = 0;
    for (int t = 0; t < terms->count; t++)
        value += terms->at[t].coefficient * relaxation->witness[terms->at[t].variable] *
                 relaxation->unit[terms->at[t].variable];
    return decision.kind % 2 ? is_within(value, decision.value, INFINITY)
                             : is_within(value, -INFINITY, decision.value);
}

static bool is_in_node(const Relaxation *relaxation, const Path *path) {
    const Lp *lp = relaxation->lp;
    double value = relaxation->witness_value;
    if (!relaxation->witness || lp_bounds_cross(lp) ||
        value >= relaxation->host->cutoff - WITNESS_TOLERANCE * (1 + fabs(value)))
        return false;
    for (int k = 0; k < lp_variables(lp); k++)
        if (!is_within(value_of(relaxation, k), lp_lower(lp)[k], lp_upper(lp)[k]))
            return false;
    for (int d = 0; path && d < path->count; d++)
        if (!meets(relaxation, path->at[d]))
            return false;
    return true;
}

static _Noreturn void report_loss(const char *step, const char *detail) {
    char text[250];
    snprintf(text, sizeof text, "the known optimum is lost by %s%.150s", step, detail);
    fatal(text);
}

void witness_check_prune(const Relaxation *relaxation, const Path *path, const char *cause) {
    if (is_in_node(relaxation, path))
        report_loss("a prune: ", cause);
}

void witness_check_bound(const Relaxation *relaxation, const Path *path, double bound,
                         const char *cause) {
    if (is_in_node(relaxation, path) && !is_within(relaxation->witness_value, bound, INFINITY))
        report_loss("a bound: ", cause);
}

static const char *name_of(const Relaxation *relaxation, int variable) {
    const Problem *problem = relaxation->problem;
    if (variable >= relaxation->columns)
        return problem->rows.at[variable - relaxation->columns].name;
    return variable < problem->variables.count ? problem->variables.at[variable].name
                                               : "a square of the objective";
}

void witness_check_fixing(const Relaxation *relaxation, const Path *path, Decision decision) {
    if (!is_in_node(relaxation, path) || meets(relaxation, decision))
        return;
    if (decides_inequality(decision))
        report_loss(decision.kind == DECIDE_TIGHT ? "fixing the slack of "
                                                  : "fixing the multiplier of ",
                    name_of(relaxation, relaxation->inequalities.at[decision.index].variable));
    report_loss("a bound on ",
                decides_column(decision) ? name_of(relaxation, decision.index) : "a form");
}

void witness_check_cut(const Relaxation *relaxation, const LpRow *cut) {
    if (is_in_node(relaxation, NULL) &&
        !is_within(terms_value(&cut->terms, relaxation->witness), cut->lower, cut->upper))
        report_loss("a cut", "");
}
